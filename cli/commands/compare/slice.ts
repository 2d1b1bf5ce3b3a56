import type { Job } from "../../../batch/pool/job.js";
import type { FamilyChoice } from "../../../generate/aarch64/family.js";
import { type GeneratedTest, testOf } from "../../../generate/aarch64/test.js";
import type { Diagnostic } from "../../../litmus/diagnostic.js";
import { parse } from "../../../litmus/parse.js";
import type { Test } from "../../../litmus/test.js";
import { type Comparison, compareModels, explainDifference } from "../../../research/compare.js";
import { plainestFirst, SearchSpace, type Slice } from "../../../research/search.js";
import { type ComparisonJson, comparisonToJson } from "../../../research/text/comparison.js";
import type { CompareSettings } from "./job.js";

export interface SearchSettings extends CompareSettings {
  readonly choice: FamilyChoice;
}

export interface Difference extends ComparisonJson {
  readonly cycle: string;
  readonly text: string;
}

export interface SliceOutcome {
  readonly size: number;
  readonly tests: number;
  /** The plainest comes first, and only it is explained. */
  readonly differences: readonly Difference[];
  /** How many tests were not run to the end under both models. */
  readonly undecided: number;
  readonly error?: Diagnostic;
}

export function createJob({ models, options, choice }: SearchSettings): Job<Slice, SliceOutcome> {
  const space = new SearchSpace(choice);
  return {
    run(slice, watcher) {
      const found: { generated: GeneratedTest; test: Test; comparison: Comparison }[] = [];
      let undecided = slice.count;
      for (const cycle of space.cyclesIn(slice)) {
        if (watcher({ executions: 0, states: 0 })) break;
        const generated = testOf(cycle);
        const test = parse(generated.text, { name: generated.name, limits: options.limits });
        const comparison = compareModels(test, models, options, watcher);
        if (comparison.status !== "undecided") undecided--;
        if (comparison.status === "different") found.push({ generated, test, comparison });
      }
      found.sort((a, b) => plainestFirst(a.test, b.test));
      const differences = found.map(({ generated, test, comparison }, i) => {
        const explanations = i === 0 ? explainDifference(test, models, comparison, options, watcher) : [];
        return { ...comparisonToJson(comparison, explanations), ...generated };
      });
      return { size: slice.size, tests: slice.count, differences, undecided };
    },
    failed: ({ size, count }, error) => ({ size, tests: count, differences: [], undecided: count, error }),
  };
}
