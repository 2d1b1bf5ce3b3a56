import type { FinalValue, Result } from "../../executor/result.js";
import { printable } from "../../litmus/diagnostic.js";
import type { Quantifier } from "../../litmus/test.js";
import { type Observation, observationOf } from "./observation.js";
import { faultsOf, isFaultPlace, showValue } from "./words.js";

const KINDS: Readonly<Record<Quantifier, string>> = { exists: "Allowed", "~exists": "Forbidden", forall: "Required" };

/** One test's part of a herd7 log. It has no `Time` line, so that the same run always gives the same bytes. */
export function renderHerd(result: Result): string {
  const { quantifier, states, positive, negative } = result;
  const name = printable(result.name);
  // A log tells of a cut loop by `Loop`, and then reads as if the search were complete.
  const otherShortfalls = result.incomplete.filter((shortfall) => shortfall !== "unroll");
  const loop = result.incomplete.includes("unroll") ? "Loop " : "";
  const observation = observationOf({ ...result, incomplete: otherShortfalls });
  const [witnesses, others] = quantifier === "~exists" ? [negative, positive] : [positive, negative];
  const flags = [
    ...(result.verdict === "undefined" ? ["*undef*"] : []),
    ...result.flags.map(printable),
    ...(result.hangs.length > 0 && !result.flags.includes("hang") ? ["hang"] : []),
    ...result.caveats.map((variant) => `unless-${variant}`),
    ...otherShortfalls.map((shortfall) => `incomplete-${shortfall}`),
    ...(result.verdictOnly ? ["verdict-only"] : []),
  ];
  return `Test ${name} ${KINDS[quantifier]}
States ${states.length}
${stateLines(result)}${loop}${validation(result, observation)}
Witnesses
Positive: ${witnesses} Negative: ${others}
${flags.map((flag) => `Flag ${flag}\n`).join("")}Condition ${quantifier} (${result.condition})
Observation ${name} ${frequency(observation)} ${positive} ${negative}

`;
}

function stateLines({ places, states }: Result): string {
  const first = places.findIndex(isFaultPlace);
  const labels = (first < 0 ? places : places.slice(0, first)).map((place, i) => `${i > 0 ? "; " : ""}${place}=`);
  const end = labels.length > 0 ? ";" : "";
  // A join gives one flat string, where `+=` would keep every piece alive.
  const pieces: string[] = [];
  for (const { values } of states) {
    for (let i = 0; i < labels.length; i++) pieces.push(labels[i], herdValue(values[i]));
    pieces.push(first < 0 ? end : `${end} ${faultsLine(places.slice(first), values.slice(first))}`, "\n");
  }
  return pieces.join("");
}

/** Each fault that some question asks about, and then each question that none fits. */
function faultsLine(questions: readonly string[], answers: readonly FinalValue[]): string {
  const faults = new Set(answers.flatMap(faultsOf));
  const unmet = questions.filter((_, i) => faultsOf(answers[i]).length === 0).reverse();
  return (
    [...faults].map((fault) => `${fault};`).join(" ") + unmet.map((question) => ` ~F${question.slice(1)};`).join("")
  );
}

/** herd7 writes an address of code, such as `P0:L1`, as `label:"P0:L1"`. */
function herdValue(value: FinalValue): string {
  const shown = showValue(value);
  return typeof value === "bigint" ? shown : shown.replace(/P\d+:[^,}]+/g, 'label:"$&"');
}

/** `??` is what herd7's tools read as "not known". */
function validation({ verdict, quantifier }: Result, { someTrue, someFalse }: Observation): string {
  if (verdict === "undefined") return "Undef";
  const found = quantifier === "forall" ? someFalse : someTrue;
  if (found === undefined) return "??";
  return found === (quantifier === "exists") ? "Ok" : "No";
}

function frequency({ someTrue, someFalse }: Observation): string {
  if (someTrue === false) return "Never";
  if (someFalse === false) return "Always";
  return someTrue ? "Sometimes" : "Unknown";
}
