import { availableParallelism } from "node:os";
import { deserialize } from "node:v8";
import { Worker } from "node:worker_threads";
import type { Watcher } from "../../executor/options.js";
import { LitmusError } from "../../litmus/diagnostic.js";
import { diagnosticOf } from "./fault.js";
import type { Attempt, SharedJob } from "./job.js";
import { planMemory, resourceLimitsOf } from "./memory.js";
import { WORKER_MODULE } from "./modules.js";
import { claimOn, type Reply, type Request, STOP, sharedSlots, type WorkerSetup } from "./protocol.js";

interface Helping<Item, Part> {
  /** As this thread has it, and as a worker makes it. */
  readonly job: Pick<SharedJob<Item, unknown, Part>, "explore" | "isFinal">;
  readonly module: URL;
  readonly settings: unknown;
  /** Threads at work at once, this one included; by default one for each core. */
  readonly jobs?: number;
  readonly watcher: Watcher;
}

/** A worker takes about this long to be of use. On two cores it first takes the one on which V8 compiles for this thread. */
const MILLISECONDS_ALONE = availableParallelism() > 2 ? 500 : 3000;

/** Works on one item in this thread, which is warm, and has workers join in if that takes long. Gives each one's part. */
export async function exploreWithHelpers<Item, Part>(item: Item, helping: Helping<Item, Part>): Promise<Part[]> {
  const { job, module, settings, jobs = availableParallelism(), watcher } = helping;
  if (jobs === 1) return [job.explore(item, { watcher, late: 0 })];
  const started = Date.now();
  const board = sharedSlots();
  const workers: Worker[] = [];
  const attempts: Promise<Attempt>[] = [];
  let due = Infinity;
  let hasWonAll = true;

  function recruit(): void {
    const memory = planMemory(jobs);
    for (let i = 1; i < memory.threads; i++) {
      const workerData: WorkerSetup = { module: module.href, settings, status: sharedSlots() };
      const worker = new Worker(WORKER_MODULE, { workerData, resourceLimits: resourceLimitsOf(memory) });
      worker.postMessage({ kind: "help", item, board, late: (Date.now() - started) / 1000 } satisfies Request<Item>);
      workers.push(worker);
      attempts.push(attemptOf(worker));
    }
  }

  try {
    const own = job.explore(item, {
      late: 0,
      claim(task) {
        if (task === 0) due = Date.now() + MILLISECONDS_ALONE;
        const wins = claimOn(board, task);
        hasWonAll &&= wins;
        return wins;
      },
      watcher(progress) {
        if (Date.now() > due) {
          due = Infinity;
          recruit();
        }
        return watcher(progress) || Atomics.load(board, STOP) !== 0;
      },
    });
    if (job.isFinal(own) || (hasWonAll && Atomics.load(board, STOP) === 0)) return [own];
    return [own, ...(await Promise.all(attempts)).map((attempt) => partIn<Part>(attempt))];
  } finally {
    for (const worker of workers) void worker.terminate();
  }
}

function attemptOf(worker: Worker): Promise<Attempt> {
  return new Promise((resolve) => {
    worker.on("message", (reply: Reply<unknown>) => reply.kind === "helped" && resolve(deserialize(reply.attempt)));
    worker.on("error", (error) => resolve({ fault: diagnosticOf(error), task: -1 }));
  });
}

function partIn<Part>(attempt: Attempt): Part {
  if ("fault" in attempt) throw new LitmusError(attempt.fault);
  return attempt.part as Part;
}
