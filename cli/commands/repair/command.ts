import type { Command } from "commander";
import { addExamples } from "../../options.js";
import { addRevisionOptions, type RevisionFlags } from "../../research/options.js";

export interface RepairFlags extends RevisionFlags {
  readonly outcome?: string;
  readonly costs?: string;
  readonly all?: boolean;
}

export function addRepair(program: Command): void {
  const command = program
    .command("repair")
    .description("find the cheapest orderings and barriers that forbid a test's outcome")
    .option("--outcome <condition>", "forbid this in place of the test's condition")
    .option("--costs <file>", "a cost table to use in place of the default (see docs/research.md)")
    .option("--all", "list dearer repairs too, if they have no needless part");
  addRevisionOptions(command, "repair").action(async (path: string, flags: RepairFlags) => {
    const { repairTest } = await import("../../research/revise.js");
    repairTest(path, flags);
  });
  addExamples(command, "litmus repair mp.litmus", "litmus repair sb.litmus --all --arch armv8-a");
}
