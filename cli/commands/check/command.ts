import type { Command } from "commander";
import { shardOption } from "../../campaign/options.js";
import { addExamples, jobsOption, limitOption, repeated, seconds, wholeNumber } from "../../options.js";
import { addCompilerOptions, addReportOptions } from "../../programs/options.js";
import type { CheckFlags } from "./flags.js";

export function addCheck(program: Command): void {
  const command = program
    .command("check")
    .description("compile a C or C++ program, and look for an execution that fails, hangs or misuses memory")
    .argument("<files...>", "C or C++ sources, or AArch64 assembly in .s files");
  addCompilerOptions(command)
    .option("-I, --include <folder>", "look here too for headers and cat files; may be repeated", repeated)
    .option("-m, --model <name|file>", "a shipped hardware model or a .cat file (default: arm)")
    .option("--unroll <n>", "cut loops after this many extra turns (default: none if all end)", wholeNumber(0))
    .option("--timeout <seconds>", "stop after this long, with the verdict unknown", seconds)
    .addOption(limitOption())
    .addOption(jobsOption())
    .addOption(shardOption())
    .option("--results <file>", "also keep the result in this file, for litmus merge");
  addReportOptions(command).action(async (files: string[], flags: CheckFlags) => {
    const { checkFiles } = await import("./check.js");
    await checkFiles(files, flags);
  });
  addExamples(
    command,
    "litmus check lock.c",
    "litmus check lock.c -DN=4 --cc 'clang --target=aarch64-linux-gnu -O2 -march=armv8.4-a'",
  );
}
