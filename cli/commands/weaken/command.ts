import type { Command } from "commander";
import { addExamples, addRevisionOptions, type RevisionFlags } from "../../options.js";
import { addCompilerOptions } from "../../programs/options.js";
import { areProgram } from "../../programs/recognise.js";

export function addWeaken(program: Command): void {
  const command = program
    .command("weaken")
    .description("find how much order a test can lose without gaining a final state, or a program without failing");
  addCompilerOptions(addRevisionOptions(command, "weakening")).action(async (paths: string[], flags: RevisionFlags) => {
    if (areProgram(paths, flags)) (await import("../../programs/advice.js")).weakenFiles(paths, flags);
    else (await import("./weaken.js")).weakenTest(paths[0], flags);
  });
  addExamples(
    command,
    "litmus weaken mp+stlr+ldar.litmus",
    "litmus weaken sb+stlr-ldars.litmus --arch armv8.3-a",
    "litmus weaken lock.c",
  );
}
