import type { Shortfall, Verdict } from "../../executor/result.js";
import type { ExplanationData } from "../../viz/explain/data.js";
import type { Explanation } from "../../viz/explain/explanation.js";
import { explanationToJson } from "../../viz/explain/json.js";
import { renderExplanation } from "../../viz/explain/text.js";
import { type ValueJson, valueToJson } from "../../viz/text/json.js";
import { describeShortfalls, indented, showState } from "../../viz/text/words.js";
import { type Agreement, type Both, type Comparison, mapBoth } from "../compare.js";
import { listSome } from "./paragraphs.js";

interface SideJson {
  readonly verdict: Verdict;
  readonly incomplete: readonly Shortfall[];
  /** The states that the other model does not list. */
  readonly only: readonly { readonly values: readonly ValueJson[]; readonly meetsCondition: boolean }[];
}

/** A stored format. The text is made from it, so that merged shards print as one run does. */
export interface ComparisonJson {
  readonly name: string;
  readonly status: Agreement;
  readonly places: readonly string[];
  /** In the order of the models. */
  readonly sides: Both<SideJson>;
  readonly explanations: readonly (ExplanationData & { readonly text: string })[];
}

export function comparisonToJson(
  { status, results, only }: Comparison,
  explanations: readonly Explanation[],
): ComparisonJson {
  const [{ name, places }] = results;
  const sides = mapBoth(results, ({ verdict, incomplete }, side) => ({
    verdict,
    incomplete,
    only: only[side].map(({ values, meetsCondition }) => ({ values: values.map(valueToJson), meetsCondition })),
  }));
  const explained = explanations.map((each) => ({ ...explanationToJson(each), text: renderExplanation(each) }));
  return { name, status, places, sides, explanations: explained };
}

export function comparisonLines(
  { name, status, places, sides, explanations }: ComparisonJson,
  models: Both<string>,
): string[] {
  const verdicts = sides.map(({ verdict }, side) => `${verdict} under ${models[side]}`).join(", ");
  const details = sides.flatMap(({ only, incomplete }, side) => {
    const other = models[1 - side];
    const contrast =
      sides[1 - side].incomplete.length === 0 ? `and ${other} forbids` : `and that were not found under ${other}`;
    const states = only.map(({ values }) => showState(places, values));
    return [
      ...(incomplete.length === 0 ? [] : [`  Incomplete under ${models[side]}: ${describeShortfalls(incomplete)}.`]),
      ...(states.length === 0
        ? []
        : [`  States that ${models[side]} allows ${contrast}:`, ...listSome(states, "    ")]),
    ];
  });
  const reasons = explanations.flatMap(({ text }) => ["", ...indented(text)]);
  return [`${name}: ${status} (${verdicts})`, ...details, ...reasons];
}
