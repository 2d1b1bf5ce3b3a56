import { type Command, InvalidArgumentError } from "commander";
import { REDUCTIONS, type Reduction } from "../../../executor/options.js";
import { addCampaignOptions } from "../../campaign/options.js";
import { addEngineOptions, addExamples, commaSeparated, repeated } from "../../options.js";
import type { RunFlags } from "./flags.js";

export function addRun(program: Command): void {
  const command = program
    .command("run")
    .description("list the final states of tests, and say whether each condition can hold")
    .argument("<path...>", "test files, folders, @lists, - for standard input, or names of bundled examples");
  addCampaignOptions(addEngineOptions(command), "herd")
    .option("--kinds <file>", "check the verdicts against a herd7 kinds file; may be repeated", repeated)
    .option("--verdict-only", "stop at the first execution that settles the verdict, and list no states")
    .option("--without <reduction>", `switch off ${REDUCTIONS.join(", ")}; may be repeated`, reductions)
    .action(async (paths: string[], flags: RunFlags) => {
      const { runTests } = await import("./run.js");
      await runTests(paths, flags);
    });
  addExamples(
    command,
    "litmus run mp+stlr+ldapur.litmus",
    "litmus run --model arm-rcsc --format herd examples",
    "litmus run --timeout 60 --kinds kinds.txt @all",
  );
}

function reductions(text: string, earlier?: readonly string[]): readonly string[] {
  const names = commaSeparated(text, earlier);
  if (names.every((name) => REDUCTIONS.includes(name as Reduction))) return names;
  throw new InvalidArgumentError(`The reductions are ${REDUCTIONS.join(", ")}.`);
}
