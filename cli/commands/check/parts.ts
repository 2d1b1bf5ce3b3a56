// What `check --shard` stores, and how `merge` joins it. A part is a campaign with one record.
import { digestOf } from "../../../batch/digest.js";
import { Journal } from "../../../batch/journal.js";
import type { Shard } from "../../../batch/shard.js";
import type { Program } from "../../../program/program.js";
import { type ProgramReport, renderReport, reportToJson } from "../../../program/report.js";
import { type CheckOptions, joinVerdicts, type PartialVerdict } from "../../../program/verdict.js";
import { headerOf } from "../../campaign/header.js";
import type { Reporter } from "../../campaign/reporter.js";
import { fail } from "../../exit.js";
import { jsonLine } from "../../output.js";

interface StoredPart
  extends Omit<PartialVerdict, "counterexample">,
    Pick<ProgramReport, "files" | "compiler" | "assumesArmLike"> {
  /** A fault is told where it is found, since that needs the program. */
  readonly told?: { readonly pretty: string; readonly json: object };
}

/** Gives what stores a part. Call it before the search, so that a bad path costs none. */
export function keeperOf(
  path: string,
  { image }: Program,
  { timeout: _, ...options }: CheckOptions,
  shard: Shard,
): (part: PartialVerdict, report: ProgramReport) => void {
  const code = image.code.map(({ written }) => written);
  const program = digestOf(JSON.stringify([code, image.segments, image.threadLocal.bytes]));
  const journal = new Journal(path, headerOf("check", { ...options, program }, shard));
  return ({ counterexample, ...part }, report) => {
    const { verdict, files, compiler, assumesArmLike } = report;
    const told = counterexample && { pretty: renderReport(report), json: reportToJson(report) };
    const stored: StoredPart = { ...part, verdict, files, compiler, assumesArmLike, told };
    journal.add({ index: shard.part - 1, input: program, ...stored });
    journal.end({ end: "complete", total: shard.of, inputs: program });
  };
}

export function createReporter(format: string): Reporter<StoredPart> {
  const parts: StoredPart[] = [];
  return {
    hasOwnJson: true,
    add(part) {
      parts.push(part);
      return "";
    },
    finish() {
      const told = parts.find((part) => part.told)?.told;
      const report = { ...parts[0], ...joinVerdicts(parts) };
      if (told || report.verdict !== "safe") fail(told ? "unexpected" : "incomplete");
      return format === "json" ? jsonLine(told?.json ?? reportToJson(report)) : (told?.pretty ?? renderReport(report));
    },
  };
}
