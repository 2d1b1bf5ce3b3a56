import type { Job } from "../../../batch/pool/job.js";
import type { RunOptions } from "../../../executor/options.js";
import type { Verdict } from "../../../executor/result.js";
import { run } from "../../../executor/run.js";
import type { Diagnostic, Source } from "../../../litmus/diagnostic.js";
import { testIn } from "../../input.js";

export interface CellOutcome {
  readonly verdict: Verdict;
  readonly fault?: Diagnostic;
}

/** Fills one cell of `--table`. */
export function createJob(options: RunOptions): Job<Source, CellOutcome> {
  const settings = { ...options, verdictOnly: true };
  return {
    run: (test, watcher) => ({ verdict: run(testIn(test, options), settings, watcher).verdict }),
    failed: (_, fault) => ({ verdict: "unknown", fault }),
  };
}
