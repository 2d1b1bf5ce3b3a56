import { dirname, isAbsolute, join } from "node:path";
import { inspect } from "../../../batch/system.js";
import { type Compiler, openCompiler } from "../../../compiler/compiler.js";
import type { RunOptions } from "../../../executor/options.js";
import type { Scope } from "../../../generate/c/suite.js";
import { plainError, type Source } from "../../../litmus/diagnostic.js";
import type { Limits } from "../../../litmus/limits.js";
import { DEFAULT_HELPER_LIBRARY, type HelperLibrary } from "../../../litmus/outline-atomics.js";
import { REFERENCE_MAPPING } from "../../../mapping/blame.js";
import { compilerScope } from "../../../mapping/compiler/scope.js";
import { compilerTranslator } from "../../../mapping/compiler/translator.js";
import { parseMapping, SHIPPED_MAPPINGS, shippedMapping } from "../../../mapping/table/parse.js";
import { tableScope } from "../../../mapping/table/scope.js";
import type { Table } from "../../../mapping/table/table.js";
import { tableTranslator } from "../../../mapping/table/translator.js";
import type { Translator } from "../../../mapping/translator.js";
import { readSource } from "../../files.js";
import type { Question } from "./flags.js";

/** The mappings or compilers that are being verified. Plain data, from which each worker makes a translator of its own. */
export interface Implementation {
  readonly names: readonly string[];
  readonly tables: readonly Table[];
  readonly compilers?: readonly Compiler[];
  /** Only if a compiler calls outline-atomics helpers. */
  readonly helpers?: HelperLibrary;
}

export function implementationOf({ mapping, cc, helpers, limit }: Question): Implementation {
  if (cc && mapping) throw plainError("--cc and --mapping cannot be used together");
  if (helpers && !cc) throw plainError("--helpers is for the code that a compiler calls, and needs --cc");
  const names = [...new Set(cc ?? mapping ?? [REFERENCE_MAPPING])];
  if (!cc) return { names, tables: names.map((name) => loadMapping(name, limit)) };
  const compilers = names.map(openCompiler);
  if (new Set(compilers.map(({ isApple }) => isApple)).size > 1) {
    throw plainError("code for one of Apple's systems cannot be linked with code for another, so they cannot be mixed");
  }
  const callsHelpers = compilers.some((compiler) => compiler.callsHelpers);
  return { names, tables: [], compilers, helpers: callsHelpers ? (helpers ?? DEFAULT_HELPER_LIBRARY) : undefined };
}

/** `withLines` costs a compiler time, and only a listing needs it. */
export function translatorFor(
  { tables, compilers, helpers }: Implementation,
  options: RunOptions,
  { withLines = false } = {},
): Translator {
  if (compilers === undefined) return tableTranslator(tables, options.limits);
  return compilerTranslator(compilers, { ...options, helpers, withLines });
}

export function scopeOf({ tables, compilers }: Implementation): Scope {
  return compilers ? compilerScope(compilers) : tableScope(tables);
}

/** As with models, a shipped mapping's name wins over a file of that name; with an ending, the file wins. */
function loadMapping(name: string, limits?: Partial<Limits>): Table {
  if (SHIPPED_MAPPINGS.includes(name)) return shippedMapping(name);
  if (name !== "-" && inspect(name) === undefined) return shippedMapping(name.replace(/\.map$/, ""));
  const find = (file: string, from: Source): Source | undefined => {
    const path = isAbsolute(file) ? file : join(dirname(from.name), file);
    const found = [path, `${path}.map`].find((each) => inspect(each)?.isDirectory() === false);
    return found === undefined ? undefined : readSource(found, limits);
  };
  return parseMapping(readSource(name, limits), { resolve: find, limits });
}
