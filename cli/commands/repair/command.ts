import type { Command } from "commander";
import { addExamples, addRevisionOptions } from "../../options.js";
import { addCompilerOptions } from "../../programs/options.js";
import { areProgram } from "../../programs/recognise.js";
import type { RepairFlags } from "./flags.js";

export function addRepair(program: Command): void {
  const command = program
    .command("repair")
    .description("find the cheapest orderings and barriers that forbid a test's outcome, or mend a program")
    .option("--outcome <condition>", "forbid this in place of the test's condition")
    .option("--costs <file>", "a cost table to use in place of the default (see docs/research.md)")
    .option("--all", "list dearer repairs too, if they have no needless part");
  addCompilerOptions(addRevisionOptions(command, "repair")).action(async (paths: string[], flags: RepairFlags) => {
    if (areProgram(paths, flags)) (await import("../../programs/advice.js")).repairFiles(paths, flags);
    else (await import("./repair.js")).repairTest(paths[0], flags);
  });
  addExamples(
    command,
    "litmus repair mp.litmus",
    "litmus repair sb.litmus --all --arch armv8-a",
    "litmus repair lock.c",
  );
}
