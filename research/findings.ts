import type { FamilyChoice } from "../generate/aarch64/family.js";
import type { Difference, SliceComparison } from "./differences.js";
import { plainestFirst } from "./search.js";

/** As the header of a results file has it. One from before there were steered tests has only the family. */
export interface SearchBound {
  readonly family: FamilyChoice;
  /** The most steered tests. */
  readonly steered?: number;
  /** The names of the clauses that differ. */
  readonly clauses?: readonly string[];
}

/** A difference in brief, since there may be many. */
export interface ListedDifference {
  readonly name: string;
  readonly cycle: string;
  /** For each model, whether it has states that the other has not. */
  readonly hasMore: readonly boolean[];
}

/**
 * Sums up a search. Its stages are each size of the family and then each round of steered tests, and the first that has a
 * difference is the last.
 */
export class FoundDifferences {
  /** The plainest of the smallest differences. */
  example: Difference | undefined;
  smallest = Infinity;
  /** The differences of that size, by cycle. */
  readonly listed = new Map<string, ListedDifference>();
  /** Whether they are steered tests. */
  isSteered = false;
  /** Whether a slice has come from beyond the last stage. */
  isSettled = false;
  /** Tests that were run to the end. */
  readonly tests = { family: 0, steered: 0 };
  undecided = 0;
  readonly exercised = new Set<string>();
  private lastStage: string | undefined;

  add({ size, round, tests, undecided, differences, exercised = [] }: SliceComparison): void {
    const stage = round === undefined ? `size ${size}` : `round ${round}`;
    this.isSettled ||= stage !== (this.lastStage ?? stage);
    if (this.isSettled) return;
    this.tests[round === undefined ? "family" : "steered"] += tests - undecided;
    this.undecided += undecided;
    for (const name of exercised) this.exercised.add(name);
    if (differences.length === 0 || size > this.smallest) return;
    const rivals = this.example === undefined || size < this.smallest ? [] : [this.example];
    if (size < this.smallest) this.listed.clear();
    this.example = [...rivals, ...differences].sort(plainestFirst)[0];
    this.smallest = size;
    this.lastStage = stage;
    this.isSteered = round !== undefined;
    for (const { name, cycle, sides } of differences)
      this.listed.set(cycle, { name, cycle, hasMore: sides.map(({ only }) => only.length > 0) });
  }
}
