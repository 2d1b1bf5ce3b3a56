import type { Result, Shortfall, State } from "../executor/result.js";
import { compareModels, mapBoth } from "../research/compare.js";
import { applyEdits } from "../research/edit.js";
import { type Costs, parseCosts } from "../research/ordering/costs.js";
import type { Change, Revision as Edited } from "../research/ordering/trials.js";
import { type Repairs as Found, repair as findRepairs } from "../research/repair.js";
import { renderRepairs, renderWeakenings } from "../research/text/revisions.js";
import { weaken as findWeakenings, type Refusal } from "../research/weaken.js";
import type { Model, Test } from "./read.js";
import type { RunOptions } from "./run.js";
import { checkCounts, compiledModel, engineOptions, outcomeIn, parsedTest } from "./unwrap.js";

export type { Change };

export interface Comparison {
  /** `undecided`: a search was cut short, so a state that it lacks is not known to be forbidden. */
  readonly status: "same" | "different" | "undecided";
  readonly results: readonly [Result, Result];
  /** For each model, the states that it allows and the other does not list. */
  readonly only: readonly [readonly State[], readonly State[]];
}

export function compare(
  test: Test,
  models: readonly [string | Model, string | Model],
  options: Omit<RunOptions, "model" | "verdictOnly"> = {},
): Comparison {
  return compareModels(parsedTest(test), mapBoth(models, compiledModel), options, options.watcher);
}

export interface Revision {
  readonly changes: readonly Change[];
  /** The text of the test, with the changes made. */
  readonly source: string;
}

interface Answer {
  /** True if `max` left some out. */
  readonly more: boolean;
  /** If it is not empty, what is listed was checked, but there may be more or better. */
  readonly incomplete: readonly Shortfall[];
  /** True if it was assumed of the model that more order never adds a state. */
  readonly assumesMonotone: boolean;
  /** What the command prints. */
  readonly text: string;
}

export interface WeakenOptions extends Omit<RunOptions, "verdictOnly"> {
  readonly max?: number;
}

export interface Weakenings extends Answer {
  readonly weakenings: readonly Revision[];
  /** The mildest changes that are not safe, each with what it adds. */
  readonly refused: readonly Refusal[];
  /** What the states in `refused` give values for. */
  readonly places: readonly string[];
}

export interface RepairOptions extends WeakenOptions {
  /** What to forbid, in place of what the condition asks about. */
  readonly outcome?: string;
  /** Prices to change. `Infinity` rules a change out. */
  readonly costs?: Partial<Costs>;
  /** Go on past the cheapest repairs, to every one that has no needless part. */
  readonly all?: boolean;
}

export interface Repairs extends Answer {
  readonly status: Found["status"];
  readonly repairs: readonly (Revision & { readonly cost: number })[];
}

/** Held to the rules of a cost table. */
function checkedCosts(costs: Partial<Costs> = {}): Costs {
  const rows = Object.entries(costs).map(([name, price]) => `${name} ${price === Infinity ? "never" : price}`);
  return parseCosts({ name: "costs", text: ["costs 1", ...rows].join("\n") });
}

function revisionOf(text: string, { changes, edits }: Edited): Revision {
  return { changes, source: applyEdits(text, edits) };
}

/** The largest sets of orderings that can be dropped with no new final state. */
export function weaken(test: Test, options: WeakenOptions = {}): Weakenings {
  checkCounts({ max: options.max });
  const parsed = parsedTest(test);
  const answer = findWeakenings(parsed, engineOptions(options), options.watcher);
  const { refused, places, more, incomplete, assumesMonotone } = answer;
  const weakenings = answer.weakenings.map((each) => revisionOf(parsed.source.text, each));
  return {
    weakenings,
    refused,
    places,
    more,
    incomplete,
    assumesMonotone,
    text: renderWeakenings(answer, parsed.source),
  };
}

/** The cheapest sets of orderings that forbid the outcome. */
export function repair(test: Test, options: RepairOptions = {}): Repairs {
  checkCounts({ max: options.max });
  const parsed = parsedTest(test);
  const wanted = { ...engineOptions(options), outcome: outcomeIn(parsed, options), costs: checkedCosts(options.costs) };
  const answer = findRepairs(parsed, wanted, options.watcher);
  const { status, more, incomplete, assumesMonotone } = answer;
  const repairs = answer.repairs.map((each) => ({ ...revisionOf(parsed.source.text, each), cost: each.cost }));
  return { status, repairs, more, incomplete, assumesMonotone, text: renderRepairs(answer, parsed.source) };
}
