import { isMainThread, Worker } from "node:worker_threads";
import { diagnosticOf } from "../batch/pool/fault.js";
import { hasRoomForWorker, planMemory, resourceLimitsOf } from "../batch/pool/memory.js";
import { WORKER_MODULE } from "../batch/pool/modules.js";
import { report } from "./output.js";

/** These work on a user's tests with no pool of workers to do it in. */
const WITHOUT_POOL: readonly unknown[] = ["check", "explain", "draw", "weaken", "repair"];

export function needsIsolating([command]: readonly string[]): boolean {
  return isMainThread && WITHOUT_POOL.includes(command) && hasRoomForWorker();
}

/** Runs the command line in a worker, so that running out of memory ends with a message and not with an abort. */
export function runIsolated(argv: readonly string[]): void {
  // A worker with no `workerData` is the command: see scripts/bundle.js.
  const worker = new Worker(WORKER_MODULE, { argv: [...argv], resourceLimits: resourceLimitsOf(planMemory(1)) });
  worker.on("error", (error) => report(diagnosticOf(error)));
  worker.on("exit", (code) => {
    process.exitCode ??= code;
  });
}
