import { readAssembly } from "../../compiler/assembly/reader.js";
import { compileToAssembly } from "../../compiler/command.js";
import type { Compiler } from "../../compiler/compiler.js";
import type { ObjectFile } from "../../compiler/object.js";
import { orReason } from "../translator.js";
import { NAME } from "./operations.js";

/** A function in its file, where its data and the functions split off from it are. */
export interface CompiledFunction {
  readonly name: string;
  readonly object: ObjectFile;
  /** Whose code it is, where that needs saying. */
  readonly origin?: string;
}

/** The assembly of one text, in which `NAME` has become the routine's name; or why there is none. */
export type CompiledText = CompiledFunction | { readonly reason: string };

/** A test's arithmetic wraps, and its types may pun. */
const FLAGS = ["-w", "-fwrapv", "-fno-strict-aliasing", "-fno-stack-protector"];

/**
 * Compiles the texts in one run. If that fails, each half is tried alone, so that one crash loses one text.
 * With `withLines`, each instruction says which line it came from.
 */
export function compileAll(compiler: Compiler, texts: readonly string[], withLines = false): CompiledText[] {
  if (texts.length === 0) return [];
  // A test's locations lie apart, so none may be reached from the address of another.
  const apart = compiler.isClang ? "-mno-global-merge" : "-fno-section-anchors";
  const words = [...compiler.words, ...FLAGS, apart, ...(withLines ? ["-g1"] : [])];
  const unit = texts.map((text, i) => text.replaceAll(NAME, `f${i}`)).join("\n");
  const outcome = compileToAssembly(words, ["-x", "c", "-"], unit);
  if ("assembly" in outcome) {
    const object = orReason(() => readAssembly({ name: "the compiler's assembly", text: outcome.assembly }));
    return texts.map((_, i) => ("reason" in object ? object : { name: `f${i}`, object }));
  }
  if (texts.length === 1 || outcome.wasStopped) return texts.map(() => ({ reason: outcome.failure }));
  const half = texts.length >> 1;
  return [texts.slice(0, half), texts.slice(half)].flatMap((part) => compileAll(compiler, part, withLines));
}
