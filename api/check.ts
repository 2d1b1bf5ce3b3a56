import { readAssembly } from "../compiler/assembly/reader.js";
import { plainError, type Source } from "../litmus/diagnostic.js";
import { machineFor } from "../litmus/isa/features.js";
import { loadProgram } from "../program/load.js";
import { type Check, type CheckOptions, checkBuilt } from "./checking.js";
import type { ParseOptions } from "./read.js";

export type { Check, CheckOptions, Fault } from "./checking.js";

/** Runs `main` of a whole program in assembly: one text, or several files to link. */
export function check(assembly: string | readonly Source[], options: CheckOptions & ParseOptions = {}): Check {
  const sources = typeof assembly === "string" ? [{ name: options.name ?? "<program>", text: assembly }] : assembly;
  if (!Array.isArray(sources) || sources.length === 0 || sources.some((each) => typeof each?.text !== "string"))
    throw plainError("check needs a text of assembly, or a list of files that each have a name and a text");
  const hasLse2 = machineFor(options).features.has("lse2");
  const objects = sources.map((source) => readAssembly(source));
  return checkBuilt({ files: sources.map(({ name }) => name), hasLse2, objects, image: loadProgram(objects) }, options);
}
