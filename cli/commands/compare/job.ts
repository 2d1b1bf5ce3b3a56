import type { Job } from "../../../batch/pool/job.js";
import type { RunOptions } from "../../../executor/options.js";
import type { Diagnostic } from "../../../litmus/diagnostic.js";
import type { Model } from "../../../model/model.js";
import { type Both, compareModels, explainDifference } from "../../../research/compare.js";
import { type ComparisonJson, comparisonToJson } from "../../../research/text/comparison.js";
import { faultIn, type TestFile, testIn } from "../../input.js";

export interface CompareSettings {
  readonly models: Both<Model>;
  readonly options: RunOptions;
}

export type CompareOutcome = { readonly file: string } & (
  | { readonly comparison: ComparisonJson; readonly warnings?: readonly Diagnostic[] }
  | { readonly error: Diagnostic }
);

export function createJob({ models, options }: CompareSettings): Job<TestFile, CompareOutcome> {
  return {
    run(file, watcher) {
      const test = testIn(file, options);
      const comparison = compareModels(test, models, options, watcher);
      const explanations = explainDifference(test, models, comparison, options, watcher);
      return { file: file.name, comparison: comparisonToJson(comparison, explanations), warnings: test.warnings };
    },
    failed: (file, error) => ({ file: file.name, error: faultIn(file, error) }),
  };
}
