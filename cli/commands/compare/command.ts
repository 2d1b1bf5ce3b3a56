import type { Command } from "commander";
import { addCampaignOptions } from "../../campaign/options.js";
import { addEngineOptions, addExamples, repeated, wholeNumber } from "../../options.js";
import { addFamilyOptions } from "../generate/family.js";
import type { CompareFlags } from "./flags.js";

export function addCompare(program: Command): void {
  const command = program
    .command("compare")
    .description("find where two models differ, or two saved logs")
    .argument("[path...]", "tests, as for run; or, with no --model, two logs of litmus run, herd7 or litmus7")
    .option("-m, --model <name|file>", "a shipped model or a .cat file; give two", repeated)
    .option("--search", "generate the smallest tests that tell the models apart: all up to --size 4, then steered ones")
    .option(
      "--steered <n>",
      "with --search: build up to this many tests around the clauses that differ (default: 10000, or 0 with a family)",
      wholeNumber(0),
    )
    .option("--table", "with --search: take two models or more, and tabulate what tells each from the next")
    .option("--expect-same", "exit with 1 if there is a difference");
  addFamilyOptions(command);
  addCampaignOptions(addEngineOptions(command, { model: false })).action(
    async (paths: string[], flags: CompareFlags) => {
      const { compare } = await import("./compare.js");
      await compare(paths, flags);
    },
  );
  addExamples(
    command,
    "litmus compare --model arm --model arm-rcsc --search",
    "litmus compare --model arm --model tso mp.litmus sb.litmus",
    "litmus compare model.log hardware.log",
  );
}
