import { printable } from "../../litmus/diagnostic.js";
import { paragraphs } from "../../research/text/paragraphs.js";
import { counted } from "../../viz/text/words.js";
import { ASSUMPTION, whyCut } from "../report.js";
import type { ProgramRepairs } from "./repair.js";
import type { Advice, LineChange } from "./trials.js";
import type { LineRefusal, ProgramWeakening } from "./weaken.js";

/** These list the fields one by one, because they are stored formats. */
export function programRepairsToJson(answer: ProgramRepairs): object {
  const { status, repairs, more } = answer;
  return { format: "litmus-program-repairs", version: 1, ...adviceToJson(answer), status, repairs, more };
}

export function programWeakeningToJson(answer: ProgramWeakening): object {
  const { changes, holdsInPart, alternatives, refused } = answer;
  const own = { changes, holdsInPart, alternatives, refused };
  return { format: "litmus-program-weakening", version: 1, ...adviceToJson(answer), ...own };
}

function adviceToJson({ files, compiler, model, verdict, incomplete, limit, assumesArmLike }: Advice): object {
  return { files, compiler, model, verdict, incomplete, limit, assumesArmLike: assumesArmLike || undefined };
}

export function renderProgramRepairs(answer: ProgramRepairs): string {
  const { status, repairs, more, compiler } = answer;
  const summary = {
    repaired: `${more ? "more than " : ""}${counted(repairs.length, "repair")} to make it safe`,
    unnecessary: "nothing to repair: it is safe",
    impossible: "no ordering can mend it: it fails even when the threads take turns, as litmus check shows",
    unavailable: "no ordering that the architecture and the cost table offer mends it",
    unknown: `it is not known whether ${answer.verdict === "unknown" ? "it needs a repair" : "any ordering mends it"}`,
  }[status];
  return render(answer, summary, repairs.length > 0 || status === "unnecessary", [
    ...repairs.map(({ cost, changes }, i) => [`Repair ${i + 1}, cost ${cost}:`, ...changes.map(changeLine)]),
    more ? ["There are more repairs; list them with --max."] : [],
    repairs.length > 0 && compiler !== undefined ? [CHECK_AGAIN] : [],
  ]);
}

const CHECK_AGAIN =
  "This was shown of the instructions. The compiler may change more than them, so check the edited source too.";

export function renderProgramWeakening(answer: ProgramWeakening): string {
  const { verdict, changes, holdsInPart, alternatives, refused, compiler } = answer;
  const section = (heading: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [heading, ...lines] : [];
  const refusals = (isOpen: boolean): string[] =>
    refused
      .filter((refusal) => (refusal.verdict === "unknown") === isOpen)
      .flatMap((refusal) => [changeLine({ ...refusal.change, inC: undefined }), ...harmLines(refusal)]);
  const how = changes.length === 1 ? "this change" : holdsInPart ? "any or all of these" : "all of these together";
  return render(answer, weakeningSummary(answer), verdict === "safe", [
    section(`It stays safe with ${how}:`, changes.map(changeLine)),
    section("Safe alone, but not with all of those:", alternatives.map(changeLine)),
    section("Refused:", refusals(false)),
    section("Not decided:", refusals(true)),
    changes.length > 0 ? [ONLY_THIS_PROGRAM, ...(compiler === undefined ? [] : [CHECK_AGAIN])] : [],
  ]);
}

const ONLY_THIS_PROGRAM =
  "An ordering that this program's threads and assertions do not need may be needed by another's.";

function weakeningSummary({ verdict, changes, refused }: ProgramWeakening): string {
  const isOpen = verdict === "unknown" || refused.some((refusal) => refusal.verdict === "unknown");
  if (changes.length > 0) return `${isOpen ? "at least " : ""}${counted(changes.length, "ordering")} can be weaker`;
  if (verdict !== "safe" && !isOpen) return "it fails as it is, so nothing can be weakened; litmus check shows how";
  return isOpen ? "it is not known whether anything can be weakened" : "nothing can be weakened";
}

function harmLines({ verdict, message }: LineRefusal): string[] {
  if (verdict === "hang") return ["    a thread could then wait for ever"];
  return message === undefined ? [] : [`    then ${message}`];
}

/** Such as "lock.c:18: STR on locked to STLR (memory_order_release)". */
function changeLine({ file, line, kind, instruction, count, variable, code, inC }: LineChange): string {
  const subject = `${count > 1 ? `each of ${count} ` : ""}${instruction}${variable ? ` on ${variable}` : ""}`;
  const words = {
    replace: `${subject} to ${code}`,
    remove: `remove ${subject}`,
    "insert-before": `add ${code} before ${subject}`,
    "insert-after": `add ${code} after ${subject}`,
  };
  return `  ${file}:${line}: ${words[kind]}${inC === undefined ? "" : `, as ${inC} gives`}`;
}

function render(advice: Advice, summary: string, saysSafe: boolean, body: readonly (readonly string[])[]): string {
  const { files, model, compiler, incomplete, assumesArmLike } = advice;
  const all = [
    [
      `${files.join(" ")} under ${model}: ${summary}.`,
      ...(compiler === undefined ? [] : [`Compiled with ${compiler}.`]),
    ],
    ...body,
    incomplete.length > 0 ? [`Incomplete: ${whyCut(advice)}.`] : [],
    saysSafe && assumesArmLike ? [ASSUMPTION] : [],
  ];
  return paragraphs(all.map((lines) => lines.map(printable)));
}
