import type { Command } from "commander";
import { addExamples, addRevisionOptions } from "../../options.js";
import type { RepairFlags } from "./flags.js";

export function addRepair(program: Command): void {
  const command = program
    .command("repair")
    .description("find the cheapest orderings and barriers that forbid a test's outcome")
    .option("--outcome <condition>", "forbid this in place of the test's condition")
    .option("--costs <file>", "a cost table to use in place of the default (see docs/research.md)")
    .option("--all", "list dearer repairs too, if they have no needless part");
  addRevisionOptions(command, "repair").action(async (path: string, flags: RepairFlags) => {
    const { repairTest } = await import("./repair.js");
    repairTest(path, flags);
  });
  addExamples(command, "litmus repair mp.litmus", "litmus repair sb.litmus --all --arch armv8-a");
}
