import { buildProgram } from "../../program/build.js";
import type { Program } from "../../program/program.js";
import type { CheckOptions } from "../../program/verdict.js";
import { runOptionsFrom } from "../engine.js";
import { readSource } from "../files.js";
import type { ProgramFlags } from "./options.js";

export function openProgram(
  files: readonly string[],
  flags: ProgramFlags,
): { readonly program: Program; readonly options: CheckOptions } {
  const { model, unroll, timeout, limits } = runOptionsFrom(flags);
  const program = buildProgram(
    files.map((file) => readSource(file, limits)),
    flags,
  );
  return { program, options: { model, unroll, timeout, limits, hasLse2: program.hasLse2 } };
}
