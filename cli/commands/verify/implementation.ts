import { dirname, isAbsolute, join } from "node:path";
import { inspect } from "../../../batch/system.js";
import type { RunOptions } from "../../../executor/options.js";
import type { SuiteScope } from "../../../generate/c/suite.js";
import { plainError, type Source } from "../../../litmus/diagnostic.js";
import type { Limits } from "../../../litmus/limits.js";
import { REFERENCE_MAPPING } from "../../../mapping/blame.js";
import { compilerScope } from "../../../mapping/compiler/scope.js";
import { openToolchains, type Toolchains } from "../../../mapping/compiler/toolchains.js";
import { compilerTranslator } from "../../../mapping/compiler/translator.js";
import { parseMapping, SHIPPED_MAPPINGS, shippedMapping } from "../../../mapping/table/parse.js";
import { tableScope } from "../../../mapping/table/scope.js";
import type { MappingTable } from "../../../mapping/table/table.js";
import { tableTranslator } from "../../../mapping/table/translator.js";
import type { Translator } from "../../../mapping/translator.js";
import { readSource } from "../../files.js";
import type { Question } from "./flags.js";

/** The mappings or compilers that are being verified. Plain data, from which each worker makes a translator of its own. */
export interface Implementation extends Partial<Toolchains> {
  readonly names: readonly string[];
  readonly tables: readonly MappingTable[];
}

export function implementationOf({ mapping, cc, helpers, limit }: Question): Implementation {
  if (cc && mapping) throw plainError("--cc and --mapping cannot be used together");
  if (helpers && !cc) throw plainError("--helpers is for the code that a compiler calls, and needs --cc");
  const names = [...new Set(cc ?? mapping ?? [REFERENCE_MAPPING])];
  if (!cc) return { names, tables: names.map((name) => loadMapping(name, limit)) };
  return { names, tables: [], ...openToolchains(names, helpers) };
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

export function scopeOf({ tables, compilers }: Implementation): SuiteScope {
  return compilers ? compilerScope(compilers) : tableScope(tables);
}

/** As with models, a shipped mapping's name wins over a file of that name; with an ending, the file wins. */
function loadMapping(name: string, limits?: Partial<Limits>): MappingTable {
  if (SHIPPED_MAPPINGS.includes(name)) return shippedMapping(name);
  if (name !== "-" && inspect(name) === undefined) return shippedMapping(name.replace(/\.map$/, ""));
  const find = (file: string, from: Source): Source | undefined => {
    const path = isAbsolute(file) ? file : join(dirname(from.name), file);
    const found = [path, `${path}.map`].find((each) => inspect(each)?.isDirectory() === false);
    return found === undefined ? undefined : readSource(found, limits);
  };
  return parseMapping(readSource(name, limits), { resolve: find, limits });
}
