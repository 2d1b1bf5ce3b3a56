import { plainError, unlessRefused } from "../../litmus/diagnostic.js";
import { readSource } from "../files.js";
import type { ProgramFlags } from "./options.js";

/** A C litmus test may have the ending of a program, but it starts with its language and name. */
export function isProgram(path: string): boolean {
  if (!/\.(c|cc|cpp|cxx|s)$/i.test(path)) return false;
  const text = unlessRefused(() => readSource(path).text);
  return text !== undefined && !/^\s*(?:(?:\(\*.*?\*\)|\/\*.*?\*\/|\/\/[^\n]*)\s*)?(?:C|AArch64)[ \t]+\S/s.test(text);
}

/** For a command that takes one test, or else the files of a program. */
export function areProgram(paths: readonly string[], { cc, define }: ProgramFlags): boolean {
  if (isProgram(paths[0])) return true;
  if (paths.length > 1) throw plainError(`too many arguments: ${paths[0]} is no program, and only one test is taken`);
  if (cc !== undefined || define !== undefined)
    throw plainError(`${cc === undefined ? "-D" : "--cc"} is for a C or C++ program, and there is none at ${paths[0]}`);
  return false;
}
