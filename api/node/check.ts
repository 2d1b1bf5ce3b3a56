import { readFileSync } from "node:fs";
import { LitmusError, plainError, type Source } from "../../litmus/diagnostic.js";
import { type BuildOptions, buildProgram } from "../../program/build.js";
import { type Check, type CheckOptions, checkBuilt } from "../checking.js";

/** As `check`, for files of C, C++ or assembly, which it compiles where they lie. */
export function checkFiles(paths: string | readonly string[], options: CheckOptions & BuildOptions = {}): Check {
  const names = [paths].flat();
  if (names.length === 0) throw plainError("checkFiles needs a file");
  return checkBuilt(buildProgram(names.map(sourceAt), options), options);
}

function sourceAt(name: string): Source {
  try {
    return { name, text: readFileSync(name, "utf8") };
  } catch (error) {
    const message = `cannot read this file (${(error as NodeJS.ErrnoException).code})`;
    throw new LitmusError({ kind: "input", file: name, message });
  }
}
