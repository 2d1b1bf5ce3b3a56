import type { RunOptions, Watcher } from "../executor/options.js";
import { type GeneratedTest, testOf } from "../generate/aarch64/test.js";
import { parse } from "../litmus/parse.js";
import type { Test } from "../litmus/test.js";
import type { Model } from "../model/model.js";
import { type Both, type Comparison, compareModels, explainDifference } from "./compare.js";
import { plainestFirst, type SearchSpace, type Slice } from "./search.js";
import { type ComparisonJson, comparisonToJson } from "./text/comparison.js";

export interface Difference extends ComparisonJson {
  readonly cycle: string;
  readonly text: string;
}

export interface SliceComparison {
  readonly size: number;
  readonly tests: number;
  /** The plainest comes first, and only it is explained. */
  readonly differences: readonly Difference[];
  /** How many tests were not run to the end under both models. */
  readonly undecided: number;
}

/** Makes the tests of one slice, and finds those on which the models differ. */
export function compareSlice(
  space: SearchSpace,
  slice: Slice,
  models: Both<Model>,
  options: RunOptions,
  watcher?: Watcher,
): SliceComparison {
  const found: { generated: GeneratedTest; test: Test; comparison: Comparison }[] = [];
  let undecided = slice.count;
  for (const cycle of space.cyclesIn(slice)) {
    if (watcher?.({ executions: 0, states: 0 })) break;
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
}
