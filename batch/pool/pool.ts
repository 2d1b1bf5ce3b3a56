import { availableParallelism } from "node:os";
import { plainError } from "../../litmus/diagnostic.js";
import { diagnosticOf } from "./fault.js";
import { type LongItem, type PoolContext, WorkerHandle } from "./handle.js";
import { type LoadedJob, loadJob, outcomeOf } from "./job.js";
import { isMemoryScarce, planMemory, resourceLimitsOf } from "./memory.js";
import { Queue, type QueuedItem } from "./queue.js";
import { itemsInLongJob, MANY_ITEMS, threadsWorthHaving, type Workload } from "./sizing.js";

export interface PoolProgress<Item> {
  /** Items whose outcomes have been handed over. */
  readonly finished: number;
  /** Unknown until the source of items has ended. */
  readonly total?: number;
  /** The oldest item that is taking long, and the executions found in it so far. */
  readonly long?: { readonly item: Item; readonly executions: number };
}

interface PoolOptions<Item> {
  /** A module that exports `createJob`: see job.ts. */
  readonly job: URL;
  readonly settings: unknown;
  /** Threads at work at once; by default one for each core. */
  readonly jobs?: number;
  /** Keeps all work off the main thread, for items that may take any amount of memory at once. */
  readonly workersOnly?: boolean;
  /** Stops the items that are running, whose outcomes still come, and drops those not yet started. */
  readonly signal?: AbortSignal;
  /** Called, perhaps often, once the job has shown itself to be one of many small items. */
  readonly onManyItems?: () => void;
  readonly onProgress?: (progress: PoolProgress<Item>) => void;
}

interface Finished<Item, Outcome> {
  /** The item's place among the items, counting from 0. */
  readonly position: number;
  readonly item: Item;
  readonly outcome: Outcome;
}

/** How long the main thread works before it looks at its messages. */
const TURN_MILLISECONDS = 8;
/** A busy main thread hears no signal and would not survive running out of memory, so it gives up a longer item. */
const MAIN_THREAD_MILLISECONDS = 300;
/** How long an interrupted worker may take to hand in what it has. */
const GRACE_MILLISECONDS = 3000;
/** A worker has its next batch in hand, so that it never waits for the main thread. */
const BATCHES_IN_HAND = 2;
/** Feeding this many workers is work enough for the main thread. */
const MANY_WORKERS = 4;

/** Runs a job on each item, drawing items only as needed, and yields the outcomes in the items' order. */
export async function* runPool<Item, Outcome>(
  items: Iterable<Item>,
  options: PoolOptions<Item>,
): AsyncGenerator<Finished<Item, Outcome>> {
  const job = await loadJob<Item, Outcome>(options.job.href, options.settings);
  const queue = new Queue<Item, Outcome>(items);
  const pool = new Pool(job, queue, options);
  try {
    while (!queue.isFinished && !options.signal?.aborted) {
      await pool.turn();
      for (const { index, item, done } of queue.takeFinished()) {
        if (done !== undefined) yield { position: index, item, outcome: done.outcome };
      }
      options.onProgress?.({ finished: queue.finishedCount, total: queue.total, long: pool.longProgress() });
    }
    if (options.signal?.aborted) await pool.interrupt();
    for (const { index, item, done, partial } of queue.takeAll()) {
      const outcome = done === undefined ? partial?.() : done.outcome;
      if (outcome !== undefined) yield { position: index, item, outcome };
    }
  } finally {
    pool.close();
  }
}

/** Decides which thread does what. */
class Pool<Item, Outcome> {
  private readonly job: LoadedJob<Item, Outcome>;
  private readonly queue: Queue<Item, Outcome>;
  private readonly context: PoolContext<Item, Outcome>;
  private readonly jobs: number;
  private readonly onManyItems?: () => void;
  private readonly cores = availableParallelism();
  private readonly started = Date.now();
  private threads: WorkerHandle<Item, Outcome>[] = [];
  private mainThreadWorks: boolean;
  private metLongItem = false;
  private onChange?: () => void;

  constructor(job: LoadedJob<Item, Outcome>, queue: Queue<Item, Outcome>, options: PoolOptions<Item>) {
    this.job = job;
    this.queue = queue;
    this.onManyItems = options.onManyItems;
    const memory = planMemory(options.jobs ?? this.cores);
    this.jobs = memory.threads;
    this.mainThreadWorks = !options.workersOnly && !isMemoryScarce();
    const wake = (): void => this.onChange?.();
    this.context = {
      job,
      queue,
      wake,
      module: options.job.href,
      settings: options.settings,
      resourceLimits: resourceLimitsOf(memory),
    };
  }

  /** Hands out work, then does some or waits for news. */
  async turn(): Promise<void> {
    this.queue.refill(itemsInLongJob(this.workload()), Date.now() + TURN_MILLISECONDS);
    if (this.queue.isFinished) return;
    if (this.queue.waitingCount >= MANY_ITEMS) this.onManyItems?.();
    this.removeDeadThreads();
    if (this.threads.filter(({ state }) => state === "ready").length >= MANY_WORKERS) this.mainThreadWorks = false;
    const workers = this.mainThreadWorks ? this.jobs - 1 : this.jobs;
    this.startThreads(Math.min(workers, this.usefulWorkers()));
    for (const thread of this.threads.slice(0, workers)) this.feed(thread);
    if (this.mainThreadWorks && this.queue.waitingCount > 0) {
      this.workHere();
      await new Promise(setImmediate);
    } else {
      if (this.longItems().some(({ open }) => open)) this.mainThreadWorks = false;
      await this.change();
    }
  }

  longProgress(): PoolProgress<Item>["long"] {
    const [long] = this.longItems();
    if (long === undefined) return undefined;
    const found = this.threads.map((thread) => (thread.long === long ? (thread.progress?.executions ?? 0) : 0));
    return { item: long.entry.item, executions: found.reduce((sum, count) => sum + count) };
  }

  async interrupt(): Promise<void> {
    for (const thread of this.threads) thread.interrupt();
    const deadline = Date.now() + GRACE_MILLISECONDS;
    while (this.threads.some(({ isBusy }) => isBusy) && Date.now() < deadline) await this.change();
  }

  close(): void {
    for (const thread of this.threads) thread.close();
  }

  /** Waits for news from a worker, but not so long that an abort or the progress line is kept waiting. */
  private change(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, 5 * TURN_MILLISECONDS);
      this.onChange = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  private longItems(): LongItem<Item, Outcome>[] {
    const owned = this.threads.flatMap((thread) => (thread.long?.owner === thread ? [thread.long] : []));
    return owned.sort((a, b) => a.entry.index - b.entry.index);
  }

  private removeDeadThreads(): void {
    const fault = this.threads.find(({ startFault }) => startFault !== undefined)?.startFault;
    if (fault !== undefined) throw plainError(`cannot start a worker thread: ${fault.message}`, fault.kind);
    this.threads = this.threads.filter(({ state }) => state !== "dead");
  }

  private workload(): Workload {
    const { finishedCount: finished, waitingCount: waiting } = this.queue;
    return { milliseconds: Date.now() - this.started, finished, waiting };
  }

  private usefulWorkers(): number {
    if (this.longItems().some(({ open }) => open)) return this.jobs;
    const tasks = this.queue.waitingCount + this.threads.filter(({ isBusy }) => isBusy).length;
    const threads = this.metLongItem ? this.jobs : threadsWorthHaving(this.workload(), this.jobs, this.cores);
    return Math.min(tasks, this.mainThreadWorks ? threads - 1 : threads);
  }

  private startThreads(count: number): void {
    while (this.threads.length < count) this.threads.push(new WorkerHandle(this.context));
  }

  private feed(thread: WorkerHandle<Item, Outcome>): void {
    if (thread.state !== "ready" || thread.long !== undefined) return;
    while (thread.batches.length < BATCHES_IN_HAND && this.queue.waitingCount > 0) {
      if (thread.isBusy && this.queue.waitingCount < this.jobs) break;
      const fairShare = Math.ceil(this.queue.waitingCount / (BATCHES_IN_HAND * this.jobs));
      thread.sendBatch(this.queue.take(Math.min(thread.batchSize, fairShare)));
    }
    const needsHelp = thread.isBusy ? undefined : this.longItems().find(({ open }) => open);
    if (needsHelp !== undefined) thread.help(needsHelp);
  }

  private workHere(): void {
    const deadline = Date.now() + TURN_MILLISECONDS;
    while (this.mainThreadWorks && this.queue.waitingCount > 0 && Date.now() < deadline) {
      this.runHere(this.queue.takeOne() as QueuedItem<Item, Outcome>);
    }
  }

  private runHere(entry: QueuedItem<Item, Outcome>): void {
    const { job } = this;
    const started = Date.now();
    const handOver = (): void => {
      this.mainThreadWorks = false;
    };
    const watcher = (): boolean => {
      const elapsed = Date.now() - started;
      if (elapsed > MAIN_THREAD_MILLISECONDS / 2) this.startThreads(1);
      if (elapsed > MAIN_THREAD_MILLISECONDS) handOver();
      return !this.mainThreadWorks;
    };
    try {
      const part = job.explore(entry.item, { watcher, late: 0, handOver });
      entry.partial = () => outcomeOf(job, entry.item, [{ part }]);
    } catch (error) {
      entry.partial = () => job.failed(entry.item, diagnosticOf(error));
    }
    if (this.mainThreadWorks) {
      entry.done = { outcome: entry.partial() };
      entry.partial = undefined;
    } else {
      this.metLongItem = true;
      this.queue.giveBack([entry]);
    }
  }
}
