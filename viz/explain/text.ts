import type { Result } from "../../executor/result.js";
import { printable } from "../../litmus/diagnostic.js";
import { printProposition } from "../../litmus/print.js";
import { renderPretty } from "../text/pretty.js";
import { describeHanging, reasonsFor } from "./allowed.js";
import type { Explanation } from "./explanation.js";
import { describeRace, reasonsAgainst } from "./forbidden.js";

const ABRIDGED = "There may be a plainer reason: the search for one was cut short. --exhaustive goes on to its end.";

/** The verdict as `litmus run` gives it, then the reasons. `colour` adds a terminal's escape codes. */
export function renderExplanation(explanation: Explanation, { colour = false } = {}): string {
  const { test, race, hang, witness, abridged } = explanation;
  const reasons = [...preamble(explanation), ...(witness ? reasonsFor(witness) : reasonsAgainst(explanation))];
  if (abridged) reasons.push([ABRIDGED]);
  const { implied, proposition } = test.condition;
  const asksNothingElse = implied || (race && proposition.kind === "constant");
  const paragraphs = [
    ...(race ? [describeRace(race)] : []),
    ...(hang ? [describeHanging(hang)] : []),
    ...(asksNothingElse ? [] : reasons),
  ];
  const body = paragraphs.map((lines) => `\n${lines.map(oneLine).join("\n")}\n`).join("");
  return renderPretty(verdictOf(explanation), { colour, hasCondition: !implied }) + body;
}

function oneLine(text: string): string {
  return printable(text).replaceAll("\n", " ");
}

/** Says which outcome the reasons are about, where the verdict alone leaves that unclear. */
function preamble({ test, outcome, verdict, witness, groups, obstacles, incomplete }: Explanation): string[][] {
  const sought = printProposition(outcome);
  if (verdict === "undefined") {
    const answer = witness ? "allows" : incomplete.length > 0 ? "allows no execution found so far with" : "forbids";
    return [[`Leaving that aside, the model ${answer} the outcome: ${sought}`]];
  }
  if (witness || groups.length + obstacles.length === 0) return [];
  const lines = [
    ...(test.condition.quantifier === "forall" ? [`A counterexample would have the outcome: ${sought}`] : []),
    ...(incomplete.length > 0 ? ["What follows covers only the executions within the unrolling limit."] : []),
  ];
  return lines.length > 0 ? [lines] : [];
}

function verdictOf({ test, model, verdict, incomplete, hang, caveats }: Explanation): Result {
  const { quantifier, proposition } = test.condition;
  const nothingListed = {
    verdictOnly: true,
    places: [],
    states: [],
    positive: 0n,
    negative: 0n,
    flags: [],
    hangs: hang?.hangs ?? [],
    caveats,
  };
  const condition = printProposition(proposition);
  return { name: test.name, model: model.name, quantifier, condition, verdict, incomplete, ...nothingListed };
}
