// `repair` and `weaken`, when they are given a program.
import { guardMemory } from "../../batch/pool/guard.js";
import type { Watcher } from "../../executor/options.js";
import { plainError } from "../../litmus/diagnostic.js";
import { repairProgram } from "../../program/advice/repair.js";
import {
  programRepairsToJson,
  programWeakeningToJson,
  renderProgramRepairs,
  renderProgramWeakening,
} from "../../program/advice/text.js";
import type { AdviceOptions } from "../../program/advice/trials.js";
import { weakenProgram } from "../../program/advice/weaken.js";
import type { Program } from "../../program/program.js";
import { costsFrom } from "../commands/repair/costs.js";
import type { RepairFlags } from "../commands/repair/flags.js";
import { fail } from "../exit.js";
import { jsonLine, print } from "../output.js";
import { ProgressLine } from "../progress.js";
import { openProgram } from "./open.js";

const FOR_TESTS_ONLY = ["output", "outcome", "endian", "variant"] as const;

export function repairFiles(files: readonly string[], flags: RepairFlags): void {
  const { all, max } = flags;
  const costs = costsFrom(flags);
  const answer = advise(files, flags, (program, options, watcher) =>
    repairProgram(program, { ...options, costs, all, max }, watcher),
  );
  print(flags.format === "json" ? jsonLine(programRepairsToJson(answer)) : renderProgramRepairs(answer));
  if (answer.incomplete.length > 0) fail("incomplete");
}

export function weakenFiles(files: readonly string[], flags: RepairFlags): void {
  const answer = advise(files, flags, weakenProgram);
  print(flags.format === "json" ? jsonLine(programWeakeningToJson(answer)) : renderProgramWeakening(answer));
  if (answer.verdict !== "safe" && answer.verdict !== "unknown") fail("unexpected");
  if (answer.incomplete.length > 0 || answer.refused.some(({ verdict }) => verdict === "unknown")) fail("incomplete");
}

function advise<Answer>(
  files: readonly string[],
  flags: RepairFlags,
  work: (program: Program, options: AdviceOptions, watcher: Watcher) => Answer,
): Answer {
  const misplaced = FOR_TESTS_ONLY.find((flag) => flags[flag] !== undefined);
  if (misplaced !== undefined) throw plainError(`--${misplaced} is for a litmus test, and ${files[0]} is a program`);
  const { program, options } = openProgram(files, flags);
  const progress = new ProgressLine();
  try {
    return work(program, { ...options, arch: flags.arch, features: flags.feature }, (now) => {
      progress.update(() => "trying orderings");
      return guardMemory(now);
    });
  } finally {
    progress.clear();
  }
}
