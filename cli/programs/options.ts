import type { Command } from "commander";
import { type EngineFlags, formatOption, repeated } from "../options.js";

export interface ProgramFlags extends EngineFlags {
  readonly cc?: string;
  readonly define?: readonly string[];
}

export interface VerdictFlags {
  readonly format: "pretty" | "json";
  readonly out?: string;
}

export function addCompilerOptions(command: Command): Command {
  return command
    .option("--cc <command>", "the compiler and its flags (default: the first AArch64 compiler found, with -O2)")
    .option("-D, --define <name[=value]>", "define a macro; may be repeated", repeated);
}

/** Gives `VerdictFlags`. */
export function addReportOptions(command: Command): Command {
  return command
    .option("-o, --out <folder>", "save a fault there: its picture, and a litmus test of it")
    .addOption(formatOption("pretty", "json"));
}
