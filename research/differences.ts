import type { RunOptions, Watcher } from "../executor/options.js";
import { type GeneratedTest, testOf } from "../generate/aarch64/test.js";
import { parse } from "../litmus/parse.js";
import type { Test } from "../litmus/test.js";
import type { Model } from "../model/model.js";
import { type Both, type Comparison, compareModels, explainDifference } from "./compare.js";
import { type FamilySlice, plainestFirst, type SearchSpace } from "./search.js";
import type { Clause } from "./steering/clauses.js";
import { exercisedBy } from "./steering/exercise.js";
import { type ComparisonJson, comparisonToJson } from "./text/comparison.js";

export interface Difference extends ComparisonJson {
  readonly cycle: string;
  readonly text: string;
}

export interface SliceComparison {
  /** Of a steered slice, that of its difference, or else of its largest test. */
  readonly size: number;
  /** Only a steered slice has one. */
  readonly round?: number;
  readonly tests: number;
  /** The plainest comes first, and only it is explained. */
  readonly differences: readonly Difference[];
  /** How many tests were not run to the end under both models. */
  readonly undecided: number;
  /** Of the clauses that were watched, those that some test exercised. */
  readonly exercised?: readonly string[];
}

export interface Trial {
  readonly generated: GeneratedTest;
  readonly test: Test;
  readonly comparison: Comparison;
}

/** Runs the tests of one slice under both models, and keeps count. */
export class SliceRun {
  private decided = 0;
  private unexercised: readonly Clause[];

  constructor(
    private readonly models: Both<Model>,
    private readonly watched: readonly Clause[],
    private readonly options: RunOptions,
    private readonly watcher?: Watcher,
  ) {
    this.unexercised = watched;
  }

  isStopped(): boolean {
    return this.watcher?.({ executions: 0, states: 0 }) ?? false;
  }

  /** Does not count the test. */
  compare(generated: GeneratedTest): Trial {
    const test = parse(generated.text, { name: generated.name, limits: this.options.limits });
    return { generated, test, comparison: compareModels(test, this.models, this.options, this.watcher) };
  }

  /** Gives the trial if the models differ on the test. */
  add(generated: GeneratedTest): Trial | undefined {
    if (this.isStopped()) return undefined;
    const trial = this.compare(generated);
    const { status } = trial.comparison;
    if (status === "undecided") return undefined;
    this.decided++;
    const exercised = exercisedBy(trial.test, this.models, this.unexercised, this.options, this.watcher);
    this.unexercised = this.unexercised.filter((clause) => !exercised.includes(clause));
    return status === "different" ? trial : undefined;
  }

  summary(tests: number, found: readonly Trial[]): Omit<SliceComparison, "size"> {
    const { models, options, watcher, watched, unexercised } = this;
    const differences = found
      .filter(({ comparison }) => comparison.status === "different")
      .sort((a, b) => plainestFirst(a.test, b.test))
      .map(({ generated, test, comparison }, i) => {
        const explanations = i === 0 ? explainDifference(test, models, comparison, options, watcher) : [];
        return { ...comparisonToJson(comparison, explanations), ...generated };
      });
    const exercised = watched.filter((clause) => !unexercised.includes(clause)).map(({ name }) => name);
    return { tests, differences, undecided: tests - this.decided, ...(watched.length > 0 && { exercised }) };
  }
}

/** Makes the tests of one slice of a family, and finds those on which the models differ. */
export function compareSlice(space: SearchSpace, slice: FamilySlice, run: SliceRun): SliceComparison {
  const found = space.cyclesIn(slice).flatMap((cycle) => run.add(testOf(cycle)) ?? []);
  return { size: slice.size, ...run.summary(slice.count, found) };
}
