import type { Progress } from "../../executor/options.js";
import type { AnswerOf, JobName, JobReply, JobRequest, RequestOf, TaskResult } from "./protocol.js";
import EngineWorker from "./worker.js?worker&inline";

/** A job that is no longer wanted may finish if it is younger than this, as that is cheaper than a new worker. */
const GRACE_MILLISECONDS = 250;
const TICK_MILLISECONDS = 300;

/** `asked` turns to `searching` if the answer does not come at once. */
export type TaskStatus<Answer> =
  | { readonly kind: "idle" | "asked" | "cancelled" }
  | { readonly kind: "searching"; readonly seconds: number; readonly progress?: Progress }
  | TaskResult<Answer>;

/** Runs one kind of job in a worker of its own. Only the latest request is answered. */
export class Task<Name extends JobName> {
  status: TaskStatus<AnswerOf<Name>> = { kind: "idle" };
  private readonly job: Name;
  private readonly listeners: ((status: TaskStatus<AnswerOf<Name>>) => void)[] = [];
  private worker: Worker | undefined;
  private isFree = false;
  private latest: RequestOf<Name> | undefined;
  private waiting: JobRequest | undefined;
  private running: { readonly since: number; wanted: boolean; progress?: Progress } | undefined;
  private ticker: number | undefined;
  private reaper: number | undefined;

  constructor(job: Name) {
    this.job = job;
  }

  private get isBusy(): boolean {
    return this.status.kind === "asked" || this.status.kind === "searching";
  }

  watch(listener: (status: TaskStatus<AnswerOf<Name>>) => void): void {
    this.listeners.push(listener);
  }

  ask(request: RequestOf<Name>): void {
    this.drop({ kind: "asked" });
    const asked = performance.now();
    this.ticker = setInterval(() => {
      const progress = this.running?.wanted ? this.running.progress : undefined;
      this.announce({ kind: "searching", seconds: (performance.now() - asked) / 1000, progress });
    }, TICK_MILLISECONDS);
    this.latest = request;
    this.waiting = { job: this.job, request };
    this.warmUp();
    this.dispatch();
  }

  askAgain(): void {
    if (this.latest !== undefined) this.ask(this.latest);
  }

  cancel(): void {
    if (this.isBusy) this.drop({ kind: "cancelled" });
  }

  /** Forgets the request and its answer. */
  reset(): void {
    this.drop({ kind: "idle" });
  }

  /** Starts the worker before it is needed. */
  warmUp(): void {
    if (this.worker !== undefined) return;
    this.worker = new EngineWorker();
    this.worker.onmessage = ({ data }: MessageEvent<JobReply<AnswerOf<Name>>>) => this.receive(data);
    this.worker.onerror = () => {
      this.terminate();
      const message = "the engine stopped, perhaps for lack of memory";
      this.drop({ kind: "fault", diagnostic: { kind: "limit", message } });
    };
  }

  private drop(status: TaskStatus<AnswerOf<Name>>): void {
    clearInterval(this.ticker);
    this.waiting = undefined;
    if (this.running?.wanted) {
      this.running.wanted = false;
      const grace = this.running.since + GRACE_MILLISECONDS - performance.now();
      this.reaper = setTimeout(() => {
        this.terminate();
        this.warmUp();
      }, grace);
    }
    this.announce(status);
  }

  private terminate(): void {
    if (this.worker !== undefined) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.running = undefined;
    this.isFree = false;
  }

  private dispatch(): void {
    if (!this.isFree || this.waiting === undefined) return;
    this.worker?.postMessage(this.waiting);
    this.running = { since: performance.now(), wanted: true };
    this.waiting = undefined;
    this.isFree = false;
  }

  private receive(reply: JobReply<AnswerOf<Name>>): void {
    if (reply.kind === "progress") {
      if (this.running !== undefined) this.running.progress = reply.progress;
      return;
    }
    const wanted = this.running?.wanted;
    clearTimeout(this.reaper);
    this.running = undefined;
    this.isFree = true;
    if (wanted && reply.kind !== "ready") this.drop(reply);
    else this.dispatch();
  }

  private announce(status: TaskStatus<AnswerOf<Name>>): void {
    this.status = status;
    for (const listener of this.listeners) listener(status);
  }
}
