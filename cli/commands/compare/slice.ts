import type { Job } from "../../../batch/pool/job.js";
import type { FamilyChoice } from "../../../generate/aarch64/family.js";
import type { Diagnostic } from "../../../litmus/diagnostic.js";
import { compareSlice, type SliceComparison } from "../../../research/differences.js";
import { SearchSpace, type Slice } from "../../../research/search.js";
import type { CompareSettings } from "./job.js";

export interface SearchSettings extends CompareSettings {
  readonly choice: FamilyChoice;
}

export interface SliceOutcome extends SliceComparison {
  readonly error?: Diagnostic;
}

export function createJob({ models, options, choice }: SearchSettings): Job<Slice, SliceOutcome> {
  const space = new SearchSpace(choice);
  return {
    run: (slice, watcher) => compareSlice(space, slice, models, options, watcher),
    failed: ({ size, count }, error) => ({ size, tests: count, differences: [], undecided: count, error }),
  };
}
