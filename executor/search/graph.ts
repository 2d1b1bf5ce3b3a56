import type { CheckedEvent, Checker } from "../../model/check/checker.js";
import type { LocalEvent } from "../../model/check/local-event.js";
import { NONE } from "../../model/events.js";
import type { AddressSpace } from "../layout.js";
import type { Cell } from "../paths/cells.js";
import { type Code, type Numbers, UNKNOWN } from "../paths/numbers.js";
import type { Path, PathEvent } from "../paths/path.js";
import { constantTerm, type ValueTerm } from "../paths/terms.js";
import type { PathTree } from "../paths/tree.js";

/** The events of an execution on one cell. */
export class CellEvents {
  /** The writes that have a place in co, led by the initial one. Empty until the execution touches the cell. */
  readonly coherence: GraphEvent[] = [];
  readonly readers: GraphEvent[] = [];
  /** All the writes that the cores have issued, with a place or not. */
  readonly writes: GraphEvent[] = [];
  hasPairs = false;

  constructor(
    readonly cell: Cell,
    readonly initial: ValueTerm,
    readonly isPublished = false,
  ) {}
}

export class GraphEvent implements CheckedEvent {
  source: GraphEvent | undefined = undefined;
  position = NONE;
  /**
   * Counts the writes that the cell had in co: when this write joined them, or when this read last chose to wait.
   * So a waiting read has yet to be offered the writes whose age is no less than its own.
   */
  age = 0;
  /** Whether a read that chose a write could have waited for a later one. */
  couldWait = false;
  /**
   * Whether, since the read was last offered writes, there has been reason to think that waiting would find more: a
   * later write that is not ordered after it, or a last write that it could not go on with. It outlives `undo`.
   */
  hasRival = false;
  /** Whether, since then, one of those writes has been left for a hang to take, which only a wait can lead to. */
  mayHang = false;
  /** When the read last chose, as `Rivals` counts: a later choice has a higher number. */
  decidedAt = 0;

  constructor(
    readonly id: number,
    /** Absent from an initial write, as is `origin`. */
    readonly thread: Thread | undefined,
    readonly origin: PathEvent | undefined,
    readonly siblings: readonly GraphEvent[],
    readonly local: LocalEvent,
    readonly cell: CellEvents,
    readonly term: ValueTerm,
    readonly isRead: boolean,
  ) {}
}

export class Thread {
  readonly events: GraphEvent[] = [];
  /** By slot, the values of its terms. */
  readonly values: Code[] = [];
  /** The last stretch that it has issued. */
  path: Path;
  /** Its first event that has had no choice made for it. */
  cursor = 0;
  /** How many of its reads are waiting. */
  waiting = 0;
  /** Whether it and the previous thread of its class have so far made the same choices, and placed no write. */
  mirrorsPrevious = false;
  /** A read that has stopped waiting in the hope of a hang. It must turn out to be in a spin iteration. */
  lastChance: GraphEvent | undefined = undefined;
  /** The threads before and after it in its class of symmetric threads. */
  previous: Thread | undefined = undefined;
  next: Thread | undefined = undefined;

  constructor(
    readonly core: number,
    readonly tree: PathTree,
  ) {
    this.path = tree.root;
  }
}

/** Stands in for the cell of an event that has none. */
export const NO_CELL = new CellEvents({ id: NONE, address: 0, size: 0 }, constantTerm(0));

enum Change {
  Path,
  Event,
  Initial,
  Cursor,
  Mirror,
  LastChance,
  Waiting,
  Age,
  Source,
  Position,
  Value,
  Version,
}

/**
 * One execution, as far as it has grown: the events that each thread has issued, rf, and co. Every change goes through
 * here, is shown to the checker, and can be undone. A change that returns false has broken the model.
 */
export class ExecutionGraph {
  /** By cell. */
  readonly cells: (CellEvents | undefined)[] = [];
  /** The reads that will take their value from a write that has no place in co yet. */
  waiting: readonly GraphEvent[] = [];
  size = 0;
  /** Equal at two moments only if the events are the same. */
  version = 0;
  private versions = 0;
  // What to undo: each entry is a kind of change, what it changed, and what was there.
  private readonly changes: Change[] = [];
  private readonly targets: unknown[] = [];
  private readonly olds: unknown[] = [];
  private logged = 0;

  constructor(
    readonly threads: readonly Thread[],
    readonly checker: Checker,
    readonly numbers: Numbers,
    private readonly layout: AddressSpace,
  ) {
    checker.clear();
  }

  /** Adds the events of the thread's next stretch. */
  extend(thread: Thread, path: Path): boolean {
    const { checker } = this;
    const { events, values } = thread;
    this.log(Change.Path, thread, thread.path);
    thread.path = path;
    while (values.length < path.slots) values.push(UNKNOWN);
    if (path.events.length === 0) return true;
    this.log(Change.Version, undefined, this.version);
    this.version = ++this.versions;
    const first = events.length;
    for (const origin of path.events) {
      const cell = origin.cell ? this.touch(origin.cell) : NO_CELL;
      const isRead = origin.access.kind === "read";
      const event = new GraphEvent(checker.add(), thread, origin, events, origin.local, cell, origin.term, isRead);
      events.push(event);
      if (origin.cell && !isRead) cell.writes.push(event);
      if (origin.cell && origin.local.isPaired) cell.hasPairs = true;
      this.size++;
      this.log(Change.Event, event, undefined);
      if (events.length < origin.local.accessEnd) continue;
      for (let i = origin.local.accessStart; i < events.length; i++) if (!checker.orderLocally(events[i])) return false;
    }
    if (thread.cursor === first) this.moveCursor(thread, first);
    return true;
  }

  /** The caller shows this one change to the checker, so that it can first look for a cheaper reason to give up. */
  readFrom(read: GraphEvent, write: GraphEvent): void {
    if (read.age > 0) this.setWaiting(read, false);
    else this.pass(read);
    read.source = write;
    read.cell.readers.push(read);
    this.log(Change.Source, read, undefined);
  }

  /** Has the read turn down every write that has a place in co now. */
  wait(read: GraphEvent): void {
    if (read.age === 0) {
      this.pass(read);
      this.setWaiting(read, true);
    }
    this.log(Change.Age, read, read.age);
    read.age = read.cell.coherence.length;
  }

  place(write: GraphEvent, position: number): boolean {
    const { coherence } = write.cell;
    this.pass(write);
    write.age = coherence.length;
    for (let i = coherence.length; i > position; i--) {
      coherence[i] = coherence[i - 1];
      coherence[i].position = i;
    }
    coherence[position] = write;
    write.position = position;
    this.log(Change.Position, write, undefined);
    return this.checker.write(write);
  }

  setValue(thread: Thread, slot: number, code: Code): void {
    thread.values[slot] = code;
    this.log(Change.Value, thread, slot);
  }

  breakSymmetry(thread: Thread): void {
    if (thread.mirrorsPrevious) this.log(Change.Mirror, thread, undefined);
    thread.mirrorsPrevious = false;
  }

  setLastChance(thread: Thread, read: GraphEvent): void {
    this.log(Change.LastChance, thread, thread.lastChance);
    thread.lastChance = read;
  }

  /** Writes what `undo` needs from `at` on, and returns where that ends. */
  mark(marks: number[], at: number): number {
    marks[at] = this.logged;
    return this.checker.mark(marks, at + 1);
  }

  undo(marks: readonly number[], at: number): void {
    const { changes, targets, olds } = this;
    for (let i = this.logged - 1; i >= marks[at]; i--) this.revert(changes[i], targets[i], olds[i]);
    this.logged = marks[at];
    this.checker.undo(marks, at + 1);
  }

  private revert(change: Change, target: unknown, old: unknown): void {
    const thread = target as Thread;
    const event = target as GraphEvent;
    switch (change) {
      case Change.Value:
        thread.values[old as number] = UNKNOWN;
        break;
      case Change.Cursor:
        thread.cursor = old as number;
        break;
      case Change.Source:
        event.source = undefined;
        event.cell.readers.pop();
        break;
      case Change.Position:
        unplace(event);
        break;
      case Change.Event:
        event.thread?.events.pop();
        if (event.cell !== NO_CELL && !event.isRead) event.cell.writes.pop();
        this.size--;
        break;
      case Change.Initial:
        event.cell.coherence.pop();
        this.size--;
        break;
      case Change.Path:
        thread.path = old as Path;
        break;
      case Change.Version:
        this.version = old as number;
        break;
      case Change.Waiting:
        thread.waiting += (old as GraphEvent[]).length - this.waiting.length;
        this.waiting = old as GraphEvent[];
        break;
      case Change.Age:
        event.age = old as number;
        break;
      case Change.Mirror:
        thread.mirrorsPrevious = true;
        break;
      case Change.LastChance:
        thread.lastChance = old as GraphEvent | undefined;
    }
  }

  private log(change: Change, target: unknown, old: unknown): void {
    this.changes[this.logged] = change;
    this.targets[this.logged] = target;
    this.olds[this.logged++] = old;
  }

  private touch(cell: Cell): CellEvents {
    let events = this.cells[cell.id];
    if (!events) {
      const initial = constantTerm(this.numbers.encode(this.layout.initialBytes(cell.address, cell.size)));
      events = new CellEvents(cell, initial, this.layout.isPublished?.(cell.address));
      this.cells[cell.id] = events;
    }
    if (events.coherence.length > 0) return events;
    const { checker } = this;
    const alone: GraphEvent[] = [];
    const local = checker.localOrder.initialWrite;
    const write = new GraphEvent(checker.add(), undefined, undefined, alone, local, events, events.initial, false);
    alone.push(write);
    write.position = 0;
    events.coherence.push(write);
    this.size++;
    this.log(Change.Initial, write, undefined);
    return events;
  }

  private setWaiting(read: GraphEvent, waits: boolean): void {
    const thread = read.thread as Thread;
    this.log(Change.Waiting, thread, this.waiting);
    this.waiting = waits ? [...this.waiting, read] : this.waiting.filter((other) => other !== read);
    thread.waiting += waits ? 1 : -1;
  }

  private pass({ thread, local }: GraphEvent): void {
    this.moveCursor(thread as Thread, local.index + 1);
  }

  /** To the first event from `index` on that has something to choose. */
  private moveCursor(thread: Thread, index: number): void {
    const { events } = thread;
    this.log(Change.Cursor, thread, thread.cursor);
    thread.cursor = index;
    while (thread.cursor < events.length && events[thread.cursor].cell === NO_CELL) thread.cursor++;
  }
}

function unplace(write: GraphEvent): void {
  const { coherence } = write.cell;
  for (let i = write.position; i < coherence.length - 1; i++) {
    coherence[i] = coherence[i + 1];
    coherence[i].position = i;
  }
  coherence.pop();
  write.position = NONE;
}
