import type { Command } from "commander";
import { addEngineOptions, addExamples, jobsOption } from "../../options.js";
import type { ReportFlags } from "./flags.js";

export function addReport(program: Command): void {
  const command = program
    .command("report")
    .description("write one HTML page with the source, states, explanation and picture of each test")
    .argument("<path...>", "test files, folders, @lists, - for standard input, or names of bundled examples")
    .option("-o, --output <file>", "where to write the page, or - for standard output", "report.html")
    .option("--title <text>", "the page's heading", "Litmus test report")
    .addOption(jobsOption());
  addEngineOptions(command).action(async (paths: string[], flags: ReportFlags) => {
    const { reportOnTests } = await import("./report.js");
    await reportOnTests(paths, flags);
  });
  addExamples(command, "litmus report examples -o examples.html", "litmus report --model arm-rcsc --timeout 10 @all");
}
