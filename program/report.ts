import { printable } from "../litmus/diagnostic.js";
import { counted, describeShortfalls } from "../viz/text/words.js";
import type { Counterexample, Place, Step } from "./counterexample.js";
import type { ProgramVerdict } from "./verdict.js";

export interface ProgramReport extends ProgramVerdict {
  readonly files: readonly string[];
  /** Absent if every file was assembly. */
  readonly compiler?: string;
  /** True for a model from a file, of which the search takes some things for granted. */
  readonly assumesArmLike: boolean;
  /** For a fault under `arm`: the verdicts with no reordering at all, and with LDAPR as strong as LDAR. */
  readonly under?: Readonly<Record<"sc" | "arm-rcsc", ProgramVerdict["verdict"] | undefined>>;
}

const ASSUMPTION = "This assumes that the model is like Arm's in the ways that docs/check.md lists.";

/** Lists the fields one by one, because they are a stored format. */
export function reportToJson(report: ProgramReport): object {
  const { files, compiler, model, verdict, incomplete, limit, executions, counterexample, under, assumesArmLike } =
    report;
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
    counterexample,
    under,
    assumesArmLike: assumesArmLike || undefined,
  };
}

export function renderReport(report: ProgramReport): string {
  const { files, compiler, model, verdict, counterexample } = report;
  const lines = [
    `${files.join(" ")}: ${verdict} under ${model}`,
    ...(compiler === undefined ? [] : [`Compiled with ${compiler}.`]),
    ...(counterexample ? story(counterexample, report) : [summary(report)]),
    ...(verdict === "safe" && report.assumesArmLike ? [ASSUMPTION] : []),
  ];
  return `${lines.map(printable).join("\n")}\n`;
}

function summary({ verdict, executions, incomplete, limit }: ProgramReport): string {
  if (verdict === "safe")
    return `No assertion fails, no thread hangs and no access is bad, in ${counted(executions, "execution")}.`;
  const shortfalls = incomplete.filter((each) => each !== "limit");
  const reasons = [...(shortfalls.length > 0 ? [describeShortfalls(shortfalls)] : []), ...(limit ? [limit] : [])];
  return `No fault was found in ${counted(executions, "execution")}, but there may be more: ${reasons.join("; ")}.`;
}

const where = ({ file, line }: Place): string => `${file}:${line}`;
const threadName = (thread: number): string => (thread === 0 ? "The main thread" : `Thread ${thread}`);

function story({ message, places, steps, reordered }: Counterexample, { model, under }: ProgramReport): string[] {
  const lines = places.map((place) => `${threadName(place.thread)}, at ${where(place)}: ${message}.`);
  const widths = [where, ({ instruction }: Place) => instruction].map((text) =>
    Math.max(...steps.map((step) => text(step).length)),
  );
  for (const [i, step] of steps.entries()) {
    if (step.thread !== steps[i - 1]?.thread) lines.push("", `${threadName(step.thread)}:`);
    const cells = [
      String(i + 1).padStart(4),
      where(step).padEnd(widths[0]),
      step.instruction.padEnd(widths[1]),
      deed(step),
    ];
    lines.push(cells.join("  ").trimEnd());
  }
  if (reordered.length > 0 || under) lines.push("");
  for (const [first, second] of reordered) {
    const [earlier, later] = [first, second].map(
      (i) => `step ${i + 1} (${steps[i].instruction}, line ${steps[i].line})`,
    );
    lines.push(`Under ${model}, ${later} can take effect before ${earlier}.`);
  }
  const fails = (verdict: string | undefined): boolean =>
    verdict !== undefined && verdict !== "safe" && verdict !== "unknown";
  if (fails(under?.sc)) lines.push("The program also fails under sc, so no ordering can mend it.");
  if (under?.sc === "safe") lines.push("The program is safe under sc: the fault needs reordering.");
  if (under?.["arm-rcsc"] === "safe")
    lines.push("It needs RCpc: the program is safe under arm-rcsc, where LDAPR is as strong as LDAR.");
  return lines;
}

function deed({ kind, location, value, from }: Step): string {
  if (kind === "fence") return "";
  const source = from === undefined ? "its initial value" : `from step ${from + 1}`;
  return kind === "write" ? `writes ${location} = ${value}` : `reads ${location} = ${value}, ${source}`;
}
