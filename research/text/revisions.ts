import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import type { Hang } from "../../executor/result.js";
import type { Source } from "../../litmus/diagnostic.js";
import { counted, describeHang, describeShortfalls, showState } from "../../viz/text/words.js";
import { applyEdits } from "../edit.js";
import type { Assurance, Change, Revision } from "../ordering/trials.js";
import type { Repairs } from "../repair.js";
import type { Harm, Refusal, Weakenings } from "../weaken.js";
import { paragraphs } from "./paragraphs.js";

/** Such as "P1, line 9: LDAR W0,[X3] to LDAPUR W0,[X3] or LDAPR W0,[X3]". */
export function describeChange({ core, position, kind, instruction, code, alternative }: Change): string {
  const written = code.join("; ") + (alternative === undefined ? "" : ` or ${alternative}`);
  const words = {
    replace: `${instruction} to ${written}`,
    remove: `remove ${instruction}`,
    "insert-before": `add ${written} before ${instruction}`,
    "insert-after": `add ${written} after ${instruction}`,
  };
  return `P${core}, line ${position.line}: ${words[kind]}`;
}

/** A unified diff of the text that the test was read from. */
export function diffOf({ name, text }: Source, { narrowEdits }: Revision): string {
  const options = { headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(name, name, text, applyEdits(text, narrowEdits), undefined, undefined, options);
}

export function renderRepairs(answer: Repairs, source: Source): string {
  const { name, model, repairs, more } = answer;
  const listed = repairs.map((repair, i) => [
    `Repair ${i + 1}, cost ${repair.cost}:`,
    ...revisionLines(repair, source),
  ]);
  return paragraphs([
    [`${name} under ${model}: ${repairSummary(answer)}`],
    ...listed,
    more ? ["There are more repairs; list them with --max."] : [],
    answer.remainingHangs.map((hang) => `${describeHang(hang)} No ordering on offer prevents that.`),
    caveats(answer),
  ]);
}

export function repairSummary({ status, outcome, removedHangs, repairs, more, incomplete }: Repairs): string {
  const within = withinLimit(incomplete);
  switch (status) {
    case "repaired":
      return `${more ? "more than " : ""}${counted(repairs.length, "repair")} to ${aimOf(outcome, removedHangs)}${within}.`;
    case "unnecessary":
      return `nothing to repair: ${outcome} is already forbidden${within}.`;
    case "impossible":
      return `no ordering can forbid ${outcome}: it happens even when the cores take turns, one access at a time.`;
    case "unavailable":
      return `no ordering that the architecture and the cost table offer forbids ${outcome} under this model.`;
    case "unknown":
      return `it is not known whether anything forbids ${outcome}.`;
  }
}

function aimOf(outcome: string, hangs: readonly Hang[]): string {
  const cores = [...new Set(hangs.map(({ core }) => `P${core}`))].join(" and ");
  const aims = [outcome !== "false" && `forbid ${outcome}`, hangs.length > 0 && `keep ${cores} from waiting for ever`];
  return aims.filter((aim) => aim !== false).join(" and ");
}

export function renderWeakenings(answer: Weakenings, source: Source): string {
  const { name, model, places, weakenings, more, refused } = answer;
  const refusalLines = (heading: string, refusals: readonly Refusal[]): string[] =>
    refusals.length === 0
      ? []
      : [
          heading,
          ...refusals.flatMap(({ change, adds }) => [`  ${describeChange(change)}`, `    ${harmLine(adds, places)}`]),
        ];
  const listed = weakenings.flatMap((weakening, i) => [
    [`Weakening ${i + 1}:`, ...revisionLines(weakening, source)],
    refusalLines(`Refused on top of weakening ${i + 1}:`, weakening.refused),
  ]);
  return paragraphs([
    [`${name} under ${model}: ${weakeningSummary(answer)}`],
    ...listed,
    more ? ["There are more weakenings; list them with --max."] : [],
    refusalLines("Refused:", refused),
    caveats(answer),
  ]);
}

export function weakeningSummary({ weakenings, more, places, incomplete }: Weakenings): string {
  const stopped = incomplete.some((shortfall) => shortfall !== "unroll");
  const within = withinLimit(incomplete);
  if (weakenings.length === 0) {
    return stopped ? "it is not known whether anything can be weakened." : `nothing can be weakened${within}.`;
  }
  const count = `${more || stopped ? "at least " : ""}${counted(weakenings.length, "maximal weakening")}`;
  return `${count} with no new final state of ${places.join(", ")}${within}.`;
}

function withinLimit(incomplete: Assurance["incomplete"]): string {
  return incomplete.includes("unroll") ? ", within the unrolling limit" : "";
}

export function harmLine(harm: Harm, places: readonly string[]): string {
  if (harm.kind === "flag") return `would raise the flag ${harm.flag}`;
  if (harm.kind === "hang") return `would let P${harm.core} wait for ever at ${harm.instruction}`;
  if (harm.kind === "fault") return `would let the test fault: ${harm.message}`;
  return `would add ${showState(places, harm.values)}`;
}

function revisionLines(revision: Revision, source: Source): string[] {
  const diff = diffOf(source, revision).replaceAll("\r", "").replace(/\n$/, "");
  return [...revision.changes.map((change) => `  ${describeChange(change)}`), "", diff];
}

export function caveats({ incomplete, assumesMonotone }: Assurance): string[] {
  const assumption = [
    "Each answer was run. That there is no other or better one assumes that in this model more order",
    "never adds a state: there are too many variants to try them all.",
  ];
  return [
    ...(incomplete.length > 0 ? [`Incomplete: ${describeShortfalls(incomplete)}.`] : []),
    ...(assumesMonotone ? assumption : []),
  ];
}
