import { runPool } from "../../batch/pool/pool.js";
import type { Source } from "../../litmus/diagnostic.js";
import type { RunOptions } from "../run.js";
import { checkCounts, engineOptions } from "../unwrap.js";
import type { BatchResult } from "./job.js";

export type { BatchResult };

export interface BatchOptions extends Omit<RunOptions, "watcher"> {
  /** Threads at work at once; by default one for each core. */
  readonly jobs?: number;
  /** Ends the batch. Tests that were running still come, marked `interrupted`. */
  readonly signal?: AbortSignal;
}

/** Runs tests on several threads, drawing them only as needed, and yields an answer for each in their order. */
export async function* runAll(tests: Iterable<Source>, options: BatchOptions = {}): AsyncGenerator<BatchResult> {
  const { jobs, signal, ...rest } = options;
  checkCounts({ jobs });
  const job = new URL("./job.js", import.meta.url);
  for await (const { outcome } of runPool<Source, BatchResult>(tests, {
    job,
    settings: engineOptions(rest),
    jobs,
    workersOnly: options.limits !== undefined,
    signal,
  })) {
    yield outcome;
  }
}
