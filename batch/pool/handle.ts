import { type ResourceLimits, Worker } from "node:worker_threads";
import type { Progress } from "../../executor/options.js";
import type { Diagnostic } from "../../litmus/diagnostic.js";
import { diagnosticOf } from "./fault.js";
import type { Attempt, LoadedJob } from "./job.js";
import { WORKER_MODULE } from "./modules.js";
import { INTERRUPTED, POSITION, type Reply, type Request, STOP, sharedSlots, type WorkerSetup } from "./protocol.js";
import type { Queue, QueuedItem } from "./queue.js";

/** An item that has run for long enough to be worth helping with. */
export interface LongItem<Item, Outcome> {
  readonly entry: QueuedItem<Item, Outcome>;
  readonly owner: WorkerHandle<Item, Outcome>;
  readonly board: Int32Array;
  readonly started: number;
  readonly attempts: (Uint8Array | Attempt)[];
  /** Threads that are still exploring it. */
  exploring: number;
  /** False once some thread has run out of tasks. */
  open: boolean;
}

export interface PoolContext<Item, Outcome> extends Omit<WorkerSetup, "status"> {
  readonly job: LoadedJob<Item, Outcome>;
  readonly queue: Queue<Item, Outcome>;
  readonly resourceLimits: ResourceLimits;
  /** Called after each change of a thread's state. */
  readonly wake: () => void;
}

const BATCH_MILLISECONDS = 15;
const FIRST_BATCH = 4;
const LARGEST_BATCH = 256;

/** The main thread's side of one worker. */
export class WorkerHandle<Item, Outcome> {
  state: "starting" | "ready" | "dead" = "starting";
  /** Why it died, if that was before it could take any work. */
  startFault?: Diagnostic;
  /** Sent and not yet answered, oldest first. */
  readonly batches: QueuedItem<Item, Outcome>[][] = [];
  /** What it owns or is helping with. */
  long?: LongItem<Item, Outcome>;
  progress?: Progress;
  /** How many items it gets through in the time that a batch should take. */
  batchSize = FIRST_BATCH;

  private readonly status = sharedSlots();
  private readonly pool: PoolContext<Item, Outcome>;
  private readonly worker: Worker;

  constructor(pool: PoolContext<Item, Outcome>) {
    this.pool = pool;
    const workerData: WorkerSetup = { module: pool.module, settings: pool.settings, status: this.status };
    this.worker = new Worker(WORKER_MODULE, { workerData, resourceLimits: pool.resourceLimits });
    let fault: Diagnostic = { kind: "limit", message: "the thread that was running it died" };
    this.worker.on("message", (reply: Reply<Outcome>) => {
      this.receive(reply);
      pool.wake();
    });
    this.worker.on("error", (error) => {
      fault = diagnosticOf(error);
    });
    // Node delivers a worker's last messages before `exit`, but not before `error`.
    this.worker.on("exit", () => {
      this.recover(fault);
      pool.wake();
    });
  }

  get isBusy(): boolean {
    return this.batches.length > 0 || this.long !== undefined;
  }

  sendBatch(entries: QueuedItem<Item, Outcome>[]): void {
    this.batches.push(entries);
    this.send({ kind: "batch", items: entries.map(({ item }) => item) });
  }

  help(long: LongItem<Item, Outcome>): void {
    this.long = long;
    long.exploring++;
    this.send({ kind: "help", item: long.entry.item, board: long.board, late: (Date.now() - long.started) / 1000 });
  }

  interrupt(): void {
    Atomics.store(this.status, INTERRUPTED, 1);
  }

  close(): void {
    this.worker.removeAllListeners("exit").removeAllListeners("message");
    void this.worker.terminate();
  }

  private send(request: Request<Item>): void {
    this.worker.postMessage(request);
  }

  private receive(reply: Reply<Outcome>): void {
    if (reply.kind === "ready") this.state = "ready";
    else if (reply.kind === "batch") this.receiveBatch(reply);
    else if (reply.kind === "progress") this.progress = reply.progress;
    else if (reply.kind === "explored") this.stopExploring();
    else if (reply.kind === "helped") this.stopHelping(reply.attempt);
    else this.finishLongItem(reply.outcome);
  }

  private receiveBatch({ outcomes, milliseconds, board }: Reply<Outcome> & { kind: "batch" }): void {
    const entries = this.batches.shift() ?? [];
    for (const [i, entry] of entries.splice(0, outcomes.length).entries()) entry.done = { outcome: outcomes[i] };
    if (board !== undefined) {
      const [entry] = entries.splice(0, 1);
      const open = this.pool.job.canShare;
      this.long = { entry, owner: this, board, started: Date.now(), attempts: [], exploring: 1, open };
    }
    if (milliseconds > 0) {
      const fitting = Math.round((outcomes.length * BATCH_MILLISECONDS) / milliseconds);
      this.batchSize = Math.max(1, Math.min(fitting, LARGEST_BATCH));
    }
    this.pool.queue.giveBack(entries);
  }

  private stopExploring(): void {
    const { long } = this;
    if (long === undefined) return;
    long.open = false;
    if (--long.exploring === 0) long.owner.send({ kind: "conclude", attempts: long.attempts });
  }

  private stopHelping(attempt: Uint8Array | Attempt): void {
    this.long?.attempts.push(attempt);
    this.stopExploring();
    this.long = this.progress = undefined;
  }

  private finishLongItem(outcome: Outcome): void {
    if (this.long !== undefined) this.long.entry.done = { outcome };
    this.long = this.progress = undefined;
  }

  /** Fails the one item that the worker was on, and gives back the others. */
  private recover(fault: Diagnostic): void {
    if (this.state === "starting") this.startFault = fault;
    this.state = "dead";
    const { long } = this;
    const { job, queue } = this.pool;
    if (long === undefined) {
      const [entry] = this.batches[0]?.splice(Atomics.load(this.status, POSITION), 1) ?? [];
      if (entry !== undefined) entry.done = { outcome: job.failed(entry.item, fault) };
    } else {
      Atomics.store(long.board, STOP, 1);
      long.open = false;
      if (long.owner === this) this.finishLongItem(job.failed(long.entry.item, fault));
      else this.stopHelping({ fault, task: -1 });
    }
    queue.giveBack(this.batches.splice(0).flat());
  }
}
