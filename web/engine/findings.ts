import type { Watcher } from "../../executor/options.js";
import type { Result } from "../../executor/result.js";
import { run } from "../../executor/run.js";
import type { Diagnostic } from "../../litmus/diagnostic.js";
import { compareResults, differingStates } from "../../research/compare.js";
import { describeVerdict } from "../../viz/text/pretty.js";
import { showCell, showState } from "../../viz/text/words.js";
import type { Setup } from "../session.js";
import { inputsOf } from "./inputs.js";

/** More cells than this would take the page too long to lay out. */
const MOST_CELLS = 2400;
const MOST_ROWS = 300;

export interface Judgement extends Pick<Result, "model" | "verdict" | "incomplete" | "flags" | "hangs" | "caveats"> {
  readonly sentence: string;
  readonly states: number;
}

export interface StateRow {
  /** The state as a proposition. */
  readonly outcome: string;
  readonly values: readonly string[];
  readonly meetsCondition: boolean;
  /** Under each model. */
  readonly executions: bigint[];
  /** True if one model has the state and the other, searched to the end, does not. */
  readonly differs: boolean;
}

export interface FinalStates extends Pick<Result, "name" | "quantifier" | "condition" | "places"> {
  /** False if the test has none, and so gets no verdict unless it has a race. */
  readonly hasCondition: boolean;
  readonly judgements: readonly Judgement[];
  readonly rows: readonly StateRow[];
  readonly unlisted: number;
  readonly differing: number;
  readonly warnings: readonly Diagnostic[];
}

function rowsOf(results: readonly Result[]): StateRow[] {
  const rows = new Map<string, StateRow>();
  const differing = new Set(results.length === 2 ? differingStates(compareResults([results[0], results[1]])) : []);
  for (const [side, { places, states }] of results.entries()) {
    for (const state of states) {
      const { values, meetsCondition, executions } = state;
      const cells = values.map((value, i) => showCell(places[i], value));
      const key = cells.join(";");
      const row = rows.get(key) ?? {
        outcome: showState(places, values),
        values: cells,
        meetsCondition,
        executions: results.map(() => 0n),
        differs: differing.has(state),
      };
      row.executions[side] = executions;
      rows.set(key, row);
    }
  }
  return [...rows.values()];
}

/** Of too many states, those that settle the verdict are kept first, then those on which the models differ. */
function listed(rows: readonly StateRow[], { quantifier, places }: Result): StateRow[] {
  const interest = (row: StateRow): number =>
    2 * Number(row.meetsCondition !== (quantifier === "forall")) + Number(row.differs);
  const most = Math.min(MOST_ROWS, Math.ceil(MOST_CELLS / places.length));
  const { compare } = new Intl.Collator("en", { numeric: true });
  const kept = rows.toSorted((a, b) => interest(b) - interest(a)).slice(0, most);
  return kept.sort((a, b) => compare(a.values.join(" "), b.values.join(" ")));
}

function judgementOf(result: Result): Judgement {
  const { model, verdict, incomplete, flags, hangs, caveats, states } = result;
  return {
    model,
    verdict,
    incomplete,
    flags,
    hangs,
    caveats,
    sentence: describeVerdict(result),
    states: states.length,
  };
}

/** The verdict under each model, and their final states in one table. */
export function findFinalStates(setup: Setup, watcher?: Watcher): FinalStates {
  const { shown: test, sides } = inputsOf(setup);
  const results = sides.map((options) => run(test, options, watcher));
  const { name, quantifier, condition, places } = results[0];
  const hasCondition = !test.condition.implied;
  const all = rowsOf(results).map((row) => (hasCondition ? row : { ...row, meetsCondition: false }));
  const rows = listed(all, results[0]);
  return {
    name,
    quantifier,
    condition,
    places,
    hasCondition,
    judgements: results.map(judgementOf),
    rows,
    unlisted: all.length - rows.length,
    differing: all.filter(({ differs }) => differs).length,
    warnings: test.warnings ?? [],
  };
}
