import type { Command } from "commander";
import { addEngineOptions, addExamples, formatOption } from "../../options.js";
import type { ExplainFlags } from "./flags.js";

export function addExplain(program: Command): void {
  const command = program
    .command("explain")
    .description("say why the model allows or forbids a test's condition")
    .argument("<test>", "a test file, - for standard input, or the name of a bundled example")
    .option("--outcome <condition>", "explain this in place of the test's condition, such as '1:X0=1 /\\ x=2'")
    .option("--exhaustive", "go through every candidate execution and list every cycle, however many")
    .addOption(formatOption("pretty", "json"));
  addEngineOptions(command).action(async (path: string, flags: ExplainFlags) => {
    const { explainTest } = await import("./explain.js");
    explainTest(path, flags);
  });
  addExamples(
    command,
    "litmus explain mp+stlr+ldapur.litmus",
    "litmus explain sb+stlr-ldapurs.litmus --model arm-rcsc",
    "litmus explain mp.litmus --outcome '1:X0=2' --format json",
  );
}
