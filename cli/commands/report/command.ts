import type { Command } from "commander";
import { addEngineOptions, addExamples, type EngineFlags, jobsOption } from "../../options.js";

export interface ReportFlags extends EngineFlags {
  readonly output: string;
  readonly title: string;
  readonly jobs?: number;
}

export function addReport(program: Command): void {
  const command = program
    .command("report")
    .description("write one HTML page with the source, states, explanation and picture of each test")
    .argument("<path...>", "test files, folders, @lists, - for standard input, or names of bundled examples")
    .option("-o, --output <file>", "where to write the page, or - for standard output", "report.html")
    .option("--title <text>", "the page's heading", "Litmus test report")
    .addOption(jobsOption());
  addEngineOptions(command).action(async (paths: string[], flags: ReportFlags) => {
    const { reportOnTests } = await import("./batch.js");
    await reportOnTests(paths, flags);
  });
  addExamples(command, "litmus report examples -o examples.html", "litmus report --model arm-rcsc --timeout 10 @all");
}
