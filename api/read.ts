// Tests and models are opaque in the API, so that their insides can change.
import { formatTest } from "../litmus/format.js";
import type { Limits } from "../litmus/limits.js";
import { parse as parseTest } from "../litmus/parse.js";
import type { Test as ParsedTest } from "../litmus/test.js";
import { type CompileOptions, compileModel as compileCat } from "../model/cat/compile.js";
import type { Model as CompiledModel } from "../model/model.js";

export type Test = Pick<ParsedTest, "name" | "language" | "warnings">;

export type Model = Pick<CompiledModel, "name" | "title">;

export interface ReadOptions {
  /** The file name that errors give. */
  readonly name?: string;
  readonly limits?: Partial<Limits>;
}

export interface ParseOptions extends ReadOptions {
  /** The machine, which settles the path that a call of an outline-atomics helper takes. */
  readonly arch?: string;
  readonly features?: readonly string[];
}

export function parse(text: string, options: ParseOptions = {}): Test {
  return parseTest(text, options);
}

/** The test with its code in aligned columns that herd7 reads. */
export function format(text: string, options: ParseOptions = {}): string {
  return formatTest(text, options);
}

export function compileModel(
  text: string,
  options: ReadOptions & Pick<CompileOptions, "resolveInclude" | "variants"> = {},
): Model {
  return compileCat({ name: options.name ?? "<model>", text }, options);
}
