import type { Source } from "../litmus/diagnostic.js";
import { plainError } from "../litmus/diagnostic.js";
import { parseMapping as parseTable, shippedMapping } from "../mapping/table/parse.js";
import { tableScope } from "../mapping/table/scope.js";
import type { MappingTable } from "../mapping/table/table.js";
import { tableTranslator } from "../mapping/table/translator.js";
import type { ReadOptions } from "./read.js";
import { type Verification, type VerifyOptions, verifyWith } from "./verification.js";

export type { Counterexample, Verification, VerifyOptions } from "./verification.js";

export type Mapping = Pick<MappingTable, "name">;

export function parseMapping(
  text: string,
  options: ReadOptions & {
    /** Finds the file that an `extends` names, when it is no shipped mapping. */
    readonly resolve?: (name: string, from: Source) => Source | undefined;
  } = {},
): Mapping {
  return parseTable({ name: options.name ?? "<mapping>", text }, options);
}

function tableOf(mapping: string | Mapping): MappingTable {
  if (typeof mapping === "string") return shippedMapping(mapping);
  if ((mapping as Partial<MappingTable> | undefined)?.rows !== undefined) return mapping as MappingTable;
  throw plainError("a mapping is needed here: a shipped one's name, or what parseMapping() gives");
}

/** Looks for a C test that the mapping compiles wrongly. Several mappings are mixed in every way. */
export function verify(
  mappings: string | Mapping | readonly (string | Mapping)[],
  options: VerifyOptions = {},
): Verification {
  const tables = [mappings].flat().map(tableOf);
  if (tables.length === 0) throw plainError("verify needs a mapping");
  const translator = tableTranslator(tables, options.limits);
  return verifyWith({ names: tables.map(({ name }) => name), tables, translator, scope: tableScope(tables) }, options);
}
