import { printable } from "../litmus/diagnostic.js";
import { counted, describeShortfalls } from "../viz/text/words.js";
import { capitalised, showPlace, threadName } from "./story/lines.js";
import type { StoryScene } from "./story/scene.js";
import { describePlace, type Step, type Story } from "./story/story.js";
import { runsOf } from "./story/trace.js";
import type { ProgramVerdict } from "./verdict.js";

export interface ProgramReport extends Omit<ProgramVerdict, "counterexample"> {
  readonly fault?: { readonly scene: StoryScene; readonly story: Story };
  readonly files: readonly string[];
  /** Absent if every file was assembly. */
  readonly compiler?: string;
  /** True for a model from a file, of which the search takes some things for granted. */
  readonly assumesArmLike: boolean;
  /** For a fault under `arm`: the verdicts with no reordering at all, and with LDAPR as strong as LDAR. */
  readonly under?: Readonly<Record<"sc" | "arm-rcsc", ProgramVerdict["verdict"] | undefined>>;
}

export const ASSUMPTION = "This assumes that the model is like Arm's in the ways that docs/check.md lists.";

const FAILS_UNDER_SC = [
  "The program also fails under sc, so no ordering of these instructions can mend it.",
  "The fault is in the algorithm, or in a change that the source allowed the compiler to make.",
];

/** Lists the fields one by one, because they are a stored format. */
export function reportToJson(report: ProgramReport): object {
  const { files, compiler, model, verdict, incomplete, limit, executions, fault, under, assumesArmLike } = report;
  return {
    format: "litmus-check",
    version: 1,
    files,
    compiler,
    model,
    verdict,
    incomplete,
    limit,
    executions,
    counterexample: fault?.story,
    under,
    assumesArmLike: assumesArmLike || undefined,
  };
}

export function renderReport(report: ProgramReport): string {
  const { files, compiler, model, verdict, fault } = report;
  const lines = [
    `${files.join(" ")}: ${verdict} under ${model}`,
    ...(compiler === undefined ? [] : [`Compiled with ${compiler}.`]),
    ...(fault ? storyLines(fault.story, report) : [summary(report)]),
    ...(verdict === "safe" && report.assumesArmLike ? [ASSUMPTION] : []),
  ];
  return `${lines.map(printable).join("\n")}\n`;
}

function summary(report: ProgramReport): string {
  const { verdict, executions } = report;
  if (verdict === "safe")
    return `No assertion fails, no thread hangs and no access is bad, in ${counted(executions, "execution")}.`;
  return `No fault was found in ${counted(executions, "execution")}, but there may be more: ${whyCut(report)}.`;
}

export function whyCut({ incomplete, limit }: Pick<ProgramVerdict, "incomplete" | "limit">): string {
  const shortfalls = incomplete.filter((each) => each !== "limit");
  const reasons = [...(shortfalls.length > 0 ? [describeShortfalls(shortfalls)] : []), ...(limit ? [limit] : [])];
  return reasons.join("; ");
}

function storyLines(story: Story, { model, under }: ProgramReport): string[] {
  const fails = under?.sc !== undefined && under.sc !== "safe" && under.sc !== "unknown";
  const conclusions = [
    ...story.reordered.map((pair) => describeReordering(story, pair, model)),
    ...(fails ? FAILS_UNDER_SC : []),
    ...(under?.sc === "safe" ? ["The program is safe under sc: the fault needs reordering."] : []),
    ...(under?.["arm-rcsc"] === "safe"
      ? ["It needs RCpc: the program is safe under arm-rcsc, where LDAPR is as strong as LDAR."]
      : []),
  ];
  const paragraphs = [...stepParagraphs(story), story.notes, conclusions].filter((lines) => lines.length > 0);
  return [...story.places.map(describePlace), ...paragraphs.flatMap((lines) => ["", ...lines])];
}

function stepParagraphs({ steps, functions }: Story): string[][] {
  const rows = steps.map(({ file, line, calledFrom, instruction = "", text }, i) => [
    String(i + 1).padStart(4),
    file === undefined || line === undefined ? "" : showPlace({ file, line, calledFrom }),
    instruction,
    text,
  ]);
  const widths = [0, 1, 2].map((column) => Math.max(...rows.map((row) => row[column].length)));
  const rowOf = (i: number): string => rows[i].map((cell, column) => cell.padEnd(widths[column] ?? 0)).join("  ");
  return runsOf([...steps.keys()], (i) => steps[i].thread).map((run) => {
    const { thread } = steps[run[0]];
    const heading = `${capitalised(threadName(thread))}${thread in functions ? `, in ${functions[thread]}` : ""}:`;
    return [heading, ...run.map((i) => rowOf(i).trimEnd())];
  });
}

export function describeReordering({ steps }: Story, pair: readonly [number, number], model: string): string {
  const [earlier, later] = pair.map((i) => `step ${i + 1} (${summaryOf(steps[i])})`);
  if (pair[0] === pair[1])
    return `Under ${model}, the accesses of ${earlier} can take effect one at a time, in any order.`;
  return `Under ${model}, ${later} can take effect before ${earlier}.`;
}

/** Such as `str to nodes[1].next, line 47`. */
function summaryOf({ instruction, accesses, line, text }: Step): string {
  if (instruction === undefined) return text;
  const [mnemonic, callee] = instruction.split(" ");
  const isCall = /^bl?$/.test(mnemonic);
  const kinds = new Set(accesses.map(({ kind }) => kind));
  const preposition = isCall || kinds.size > 1 ? "on" : kinds.has("read") ? "of" : "to";
  const locations = [...new Set(accesses.map(({ location }) => location))].join(" and ");
  return `${isCall ? callee : mnemonic} ${preposition} ${locations}, line ${line}`;
}
