import { printOperation } from "../../litmus/c/operation.js";
import { plainError, type Source } from "../../litmus/diagnostic.js";
import { FEATURES } from "../../litmus/isa/features.js";
import { DEFAULT_LIMITS, type Limits, pastLimit } from "../../litmus/limits.js";
import { Scanner } from "../../litmus/scanner.js";
import { didYouMean } from "../../litmus/suggestion.js";
import { normaliseText } from "../../litmus/text.js";
import { TEXTS } from "../texts.generated.js";
import { HEADING_STARTS } from "./heading.js";
import { parseRow, seesHeading } from "./row.js";
import { isInC11, type MappingRow, type MappingTable } from "./table.js";

interface MappingOptions {
  /** Finds the file that an `extends` names, when it is no shipped mapping. */
  readonly resolve?: (name: string, from: Source) => Source | undefined;
  readonly limits?: Partial<Limits>;
}

const FORMAT_VERSION = 2n;
const REST_OF_LINE = /"[^"\n]+"|(?:[^\n/#(]|\/(?!\/)|\((?!\*))+/y;

export const SHIPPED_MAPPINGS: readonly string[] = [...TEXTS.keys()].map((file) => file.replace(/\.map$/, "")).sort();

const shipped = new Map<string, MappingTable>();

/** A mapping that comes with the package, such as `rcpc`. Each is read once. */
export function shippedMapping(name: string): MappingTable {
  const text = TEXTS.get(`${name}.map`);
  if (text === undefined) throw plainError(noSuchMapping(name));
  const table = shipped.get(name) ?? { ...parseMapping({ name: `${name}.map`, text }), name, ownRows: [] };
  shipped.set(name, table);
  return table;
}

function noSuchMapping(name: string): string {
  const hint = didYouMean(name.replace(/\.map$/, ""), SHIPPED_MAPPINGS);
  return `no mapping or file is named ${name}; the mappings are ${SHIPPED_MAPPINGS.join(", ")}${hint}`;
}

/** Reads a mapping file: see docs/mappings.md. */
export function parseMapping(source: Source, options: MappingOptions = {}): MappingTable {
  return parseExtending(source, options, []);
}

/** `children` are the files that extend this one. */
function parseExtending({ name, text }: Source, options: MappingOptions, children: readonly string[]): MappingTable {
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const scanner = new Scanner({ name, text: normaliseText(text) }, ["hash", "slashes", "ml"], limits);
  const version = parseVersion(scanner);
  const parent = scanner.accept("extends") ? parseParent(scanner, options, [...children, name]) : undefined;
  const features = scanner.accept("features") ? parseFeatures(scanner) : [];
  // Version 1 takes only C11's rows from a shipped mapping: the others need not fit with its own.
  const inherits = ([key, row]: [string, MappingRow]): boolean =>
    version > 1n || isInC11(key) || parent?.ownRows.includes(row) === true;
  const rows = new Map([...(parent?.rows ?? [])].filter(inherits));
  const ownRows = [...(parent?.ownRows ?? [])];
  if (!scanner.atEnd() && !seesHeading(scanner)) {
    const start = scanner.skip();
    const hint = didYouMean(scanner.name() ?? "", ["extends", "features", ...HEADING_STARTS]);
    scanner.fail(`expected extends, then features, then rows such as "load acquire 32:"${hint}`, start);
  }
  while (!scanner.atEnd()) {
    const { operations, row } = parseRow(scanner);
    ownRows.push(row);
    for (const operation of operations) rows.set(printOperation(operation), row);
  }
  if (rows.size === 0) scanner.expected('a row, such as "load acquire 32:"');
  return { name, lse2: features.includes("lse2") || parent?.lse2 === true, rows, ownRows };
}

function parseVersion(scanner: Scanner): bigint {
  if (!scanner.accept("mapping")) scanner.expected(`"mapping ${FORMAT_VERSION}", which starts a mapping file`);
  const start = scanner.skip();
  const version = scanner.integer() ?? scanner.expected(`the version of the format, ${FORMAT_VERSION}`);
  if (version < 1n || version > FORMAT_VERSION) {
    const message = `this file is in version ${version} of the format, and this release reads versions 1 to ${FORMAT_VERSION}`;
    scanner.fail(message, start, "unsupported");
  }
  return version;
}

function restOfLine(scanner: Scanner, what: string): string {
  const { offset } = scanner;
  if (scanner.skip() >= scanner.endOfLine(offset)) scanner.fail(`expected ${what}`, offset);
  return (scanner.match(REST_OF_LINE) ?? "").trim().replace(/^"(.*)"$/, "$1");
}

function parseParent(scanner: Scanner, options: MappingOptions, children: readonly string[]): MappingTable {
  const { offset } = scanner;
  const name = restOfLine(scanner, "the mapping or file to extend");
  const start = scanner.text.indexOf(name, offset);
  if (SHIPPED_MAPPINGS.includes(name)) return shippedMapping(name);
  const source = options.resolve?.(name, scanner.source) ?? scanner.fail(noSuchMapping(name), start);
  if (children.includes(source.name)) scanner.fail(`${name} extends itself`, start);
  if (children.length >= scanner.limits.includes) {
    scanner.fail(pastLimit(scanner.limits, "includes", "mappings that extend each other"), start, "limit");
  }
  return parseExtending(source, options, children);
}

function parseFeatures(scanner: Scanner): string[] {
  const { offset } = scanner;
  const names = restOfLine(scanner, "a feature, such as lse2").split(/[\s,]+/);
  const unknown = names.find((name) => !FEATURES.some((feature) => feature === name));
  if (unknown === undefined) return names;
  const message = `unknown feature "${unknown}"${didYouMean(unknown, FEATURES)}`;
  return scanner.fail(message, scanner.text.indexOf(unknown, offset));
}
