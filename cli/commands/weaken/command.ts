import type { Command } from "commander";
import { addExamples, addRevisionOptions, type RevisionFlags } from "../../options.js";

export function addWeaken(program: Command): void {
  const command = program
    .command("weaken")
    .description("find how much order a test can lose without gaining a final state");
  addRevisionOptions(command, "weakening").action(async (path: string, flags: RevisionFlags) => {
    const { weakenTest } = await import("./weaken.js");
    weakenTest(path, flags);
  });
  addExamples(command, "litmus weaken mp+stlr+ldar.litmus", "litmus weaken sb+stlr-ldars.litmus --arch armv8.3-a");
}
