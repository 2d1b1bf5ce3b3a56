import type { Job } from "../../../batch/pool/job.js";
import type { FamilyChoice } from "../../../generate/aarch64/family.js";
import type { Diagnostic } from "../../../litmus/diagnostic.js";
import { compareSlice, type SliceComparison, SliceRun } from "../../../research/differences.js";
import { type FamilySlice, SearchSpace } from "../../../research/search.js";
import { differingClauses } from "../../../research/steering/clauses.js";
import { LARGEST_CYCLE } from "../../../research/steering/draw.js";
import { compareSteered, type SteeredSlice, SteeredSpace } from "../../../research/steering/search.js";
import type { CompareSettings } from "./job.js";

export interface SearchSettings extends CompareSettings {
  readonly choice: FamilyChoice;
  /** The most steered tests. */
  readonly steered: number;
}

export interface SliceOutcome extends SliceComparison {
  readonly error?: Diagnostic;
}

export function createJob({
  models,
  options,
  choice,
  steered,
}: SearchSettings): Job<FamilySlice | SteeredSlice, SliceOutcome> {
  const space = new SearchSpace(choice);
  const steeredSpace = new SteeredSpace(models, choice, options);
  const clauses = differingClauses(models);
  return {
    run(slice, watcher) {
      if ("round" in slice) return compareSteered(steeredSpace, slice, new SliceRun(models, clauses, options, watcher));
      // Watching the clauses takes time, so it is left to the steered tests if there are any.
      return compareSlice(space, slice, new SliceRun(models, steered > 0 ? [] : clauses, options, watcher));
    },
    failed(slice, error) {
      const place = "round" in slice ? { size: LARGEST_CYCLE, round: slice.round } : { size: slice.size };
      return { ...place, tests: slice.count, differences: [], undecided: slice.count, error };
    },
  };
}
