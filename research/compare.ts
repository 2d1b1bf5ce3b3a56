import type { RunOptions, Watcher } from "../executor/options.js";
import type { Result, State } from "../executor/result.js";
import { run } from "../executor/run.js";
import { unlessRefused } from "../litmus/diagnostic.js";
import { parseProposition } from "../litmus/parse.js";
import type { Test } from "../litmus/test.js";
import type { Model } from "../model/model.js";
import { explain } from "../viz/explain/explain.js";
import type { Explanation } from "../viz/explain/explanation.js";
import { showState, showValue } from "../viz/text/words.js";

export type Both<T> = readonly [T, T];

/** `undecided`: a search was cut short, so a state that it lacks is not known to be forbidden. */
export type Agreement = "same" | "different" | "undecided";

export interface Comparison {
  readonly status: Agreement;
  readonly results: Both<Result>;
  /** For each model, the states that it allows and the other does not list. */
  readonly only: Both<readonly State[]>;
}

export function compareModels(
  test: Test,
  models: Both<Model>,
  options: RunOptions = {},
  watcher?: Watcher,
): Comparison {
  return compareResults(mapBoth(models, (model) => run(test, { ...options, model, verdictOnly: false }, watcher)));
}

/** Of one test's results under two models. */
export function compareResults(results: Both<Result>): Comparison {
  const only = mapBoth(results, ({ states }, side) => {
    const others = new Set(results[1 - side].states.map(({ values }) => showValue(values)));
    return states.filter(({ values }) => !others.has(showValue(values)));
  });
  const exceeds = (side: number): boolean => {
    const other = results[1 - side];
    const isUndefinedAlone = results[side].verdict === "undefined" && other.verdict !== "undefined";
    return other.incomplete.length === 0 && (only[side].length > 0 || isUndefinedAlone);
  };
  if (exceeds(0) || exceeds(1)) return { status: "different", results, only };
  return { status: results.every(({ incomplete }) => incomplete.length === 0) ? "same" : "undecided", results, only };
}

/** The states that one model allows and the other, searched to the end, does not. */
export function differingStates({ results, only }: Comparison): State[] {
  return only.flatMap((states, side) => (results[1 - side].incomplete.length === 0 ? states : []));
}

/** For each model that forbids a state that the other allows, why it does. A state that the test asks about is preferred. */
export function explainDifference(
  test: Test,
  models: Both<Model>,
  { results, only }: Comparison,
  options: RunOptions = {},
  watcher?: Watcher,
): Explanation[] {
  const asked = test.condition.quantifier !== "forall";
  return models.flatMap((model, side) => {
    const forbidden = only[1 - side];
    const state = forbidden.find(({ meetsCondition }) => meetsCondition === asked) ?? forbidden.at(0);
    if (state === undefined || results[side].incomplete.length > 0) return [];
    // The difference stands even where no condition can spell the state, as with an address in no location.
    const explanation = unlessRefused(() => {
      const outcome = parseProposition(showState(results[side].places, state.values), test, { limits: options.limits });
      return explain(test, { ...options, model, outcome, watcher });
    });
    return explanation ?? [];
  });
}

export function mapBoth<T, U>([first, second]: Both<T>, map: (item: T, side: number) => U): Both<U> {
  return [map(first, 0), map(second, 1)];
}
