export interface QueuedItem<Item, Outcome> {
  readonly index: number;
  readonly item: Item;
  done?: { readonly outcome: Outcome };
  /** What the main thread found before it gave the item up, in case the run is interrupted before a worker starts. */
  partial?: () => Outcome;
}

/** Items drawn from the source before any thread wants them. */
const LEAST_LOOKAHEAD = 512;
/** Items that may be under way or finished behind the oldest unfinished one. This bounds the pool's memory. */
const WINDOW = 8192;

/** Hands items out in any order, and gives their outcomes back in the order of the source. */
export class Queue<Item, Outcome> {
  private readonly source: Iterator<Item>;
  private readonly window: QueuedItem<Item, Outcome>[] = [];
  private waiting: QueuedItem<Item, Outcome>[] = [];
  private drawn = 0;
  private exhausted = false;

  constructor(items: Iterable<Item>) {
    this.source = items[Symbol.iterator]();
  }

  get waitingCount(): number {
    return this.waiting.length;
  }

  /** Items whose outcomes have been taken. */
  get finishedCount(): number {
    return this.drawn - this.window.length;
  }

  get isFinished(): boolean {
    return this.exhausted && this.window.length === 0;
  }

  /** How many items there are, once the source has ended. */
  get total(): number | undefined {
    return this.exhausted ? this.drawn : undefined;
  }

  /** Stops at the deadline once there is something to do, since the source may be slow. */
  refill(lookahead: number, deadline: number): void {
    const wanted = Math.max(lookahead, LEAST_LOOKAHEAD);
    while (!this.exhausted && this.waiting.length < wanted && this.window.length < WINDOW) {
      if (this.waiting.length > 0 && Date.now() > deadline) return;
      const next = this.source.next();
      if (next.done) {
        this.exhausted = true;
      } else {
        const entry = { index: this.drawn++, item: next.value, done: undefined, partial: undefined };
        this.window.push(entry);
        this.waiting.push(entry);
      }
    }
  }

  take(count: number): QueuedItem<Item, Outcome>[] {
    return this.waiting.splice(0, count);
  }

  /** Unlike `take`, this does not move the rest. */
  takeOne(): QueuedItem<Item, Outcome> | undefined {
    return this.waiting.shift();
  }

  giveBack(entries: readonly QueuedItem<Item, Outcome>[]): void {
    if (entries.length > 0) this.waiting = [...entries, ...this.waiting].sort((a, b) => a.index - b.index);
  }

  /** Removes the finished entries that no unfinished one precedes. */
  takeFinished(): QueuedItem<Item, Outcome>[] {
    const unfinished = this.window.findIndex((entry) => entry.done === undefined);
    return this.window.splice(0, unfinished < 0 ? this.window.length : unfinished);
  }

  /** Removes every entry, finished or not. */
  takeAll(): QueuedItem<Item, Outcome>[] {
    return this.window.splice(0);
  }
}
