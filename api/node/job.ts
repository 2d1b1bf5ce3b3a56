import type { Job } from "../../batch/pool/job.js";
import { jobOfRuns } from "../../batch/runs.js";
import type { RunOptions } from "../../executor/options.js";
import type { Result } from "../../executor/result.js";
import type { Diagnostic, Source } from "../../litmus/diagnostic.js";
import { parse } from "../../litmus/parse.js";

/** Exactly one of `result` and `error` is there. */
export type BatchResult = { readonly name: string } & (
  | { readonly result: Result; readonly warnings: readonly Diagnostic[]; readonly error?: undefined }
  | { readonly result?: undefined; readonly error: Diagnostic }
);

export function createJob(options: RunOptions): Job<Source, BatchResult> {
  return jobOfRuns({
    limits: options.limits,
    read: ({ name, text }, limits) => parse(text, { ...options, name, limits }),
    optionsFor: () => options,
    outcomeOf: ({ name }, { warnings = [] }, result): BatchResult => ({ name, result, warnings }),
    failed: ({ name }, error) => ({ name, error: { ...error, file: error.file ?? name } }),
  });
}
