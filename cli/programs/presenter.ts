import { type ProgramReport, renderReport, reportToJson } from "../../program/report.js";
import { fail } from "../exit.js";
import { makeFolder } from "../files.js";
import { jsonLine, print } from "../output.js";
import type { VerdictFlags } from "./options.js";

/** Gives what prints a report and sets the exit code. Call it before the search, so that a bad flag costs none. */
export function presenterFor({ format, out }: VerdictFlags): (report: ProgramReport) => Promise<void> {
  if (out !== undefined) makeFolder(out);
  return async (report) => {
    print(format === "json" ? jsonLine(reportToJson(report)) : renderReport(report));
    if (report.verdict !== "safe") fail(report.verdict === "unknown" ? "incomplete" : "unexpected");
    if (report.fault && out !== undefined) (await import("./folder.js")).saveFault(report.fault, out);
  };
}
