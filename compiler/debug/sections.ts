import { type Source, unlessRefused } from "../../litmus/diagnostic.js";
import { INTEGER_SIZES, littleEndian, stringBytes, stringText } from "../assembly/data.js";
import { type AssemblerExpression, evaluate, parseExpression } from "../assembly/expression.js";
import { dialectOf, operandsIn, statementsIn } from "../assembly/statements.js";
import { Symbols } from "../assembly/symbols.js";

/** The DWARF of one file of assembly, with the addresses that its code and data have in the program. */
export interface DebugSections {
  /** By the name after `.debug_`. */
  readonly bytes: ReadonlyMap<string, Uint8Array>;
  /** By their numbers in `.file`. */
  readonly files: ReadonlyMap<number, SourceFile>;
}

export interface SourceFile {
  /** As `SourceLine` has it. */
  readonly name: string;
  /** With its folder, unless the compiler ran there. */
  readonly path: string;
}

/** A value that names a symbol, and so is filled in when all labels have come. */
interface Gap {
  readonly section: number[];
  readonly offset: number;
  readonly text: string;
  readonly encode: (value: bigint) => number[];
}

const DEBUG_SECTION = /^"?\.debug_(\w+)|^__DWARF ?, ?__debug_(\w+)/;
const LEAVES_SECTION = /^\.(?:(?:push|pop)section|previous|text|data|bss|const|cstring)$/;
const PLAIN_NUMBER = /^(?:0x[\da-f]+|0|[1-9]\d*)$/i;
/** A number of varying length gets this many bytes if it is not known yet. No compiler counts on its length. */
const PADDED_BYTES = 5;

/** Assembles what `readAssembly` passes over. `addressOf` knows the symbols of code and data. */
export function debugSectionsOf({ text }: Source, addressOf: (symbol: string) => bigint | undefined): DebugSections {
  const dialect = dialectOf(text);
  const symbols = new Symbols(dialect);
  const sections = new Map<string, number[]>();
  const labels = new Map<string, number>();
  const aliases = new Map<string, string>();
  const files = new Map<number, SourceFile>();
  const gaps: Gap[] = [];
  let section: number[] | undefined;
  let home: string | undefined;
  for (const { kind, text: statement } of statementsIn(text, dialect)) {
    if (kind === "label" && section) labels.set(symbols.nameOf(statement), section.length);
    if (kind !== "command" || !statement.startsWith(".")) continue;
    const [directive] = statement.split(/\s/, 1);
    const rest = statement.slice(directive.length).trim();
    if (directive === ".section") {
      const name = DEBUG_SECTION.exec(rest)?.slice(1).join("");
      section = name === undefined ? undefined : (sections.get(name) ?? []);
      if (name !== undefined && section) sections.set(name, section);
    } else if (directive === ".file") {
      const strings = (rest.match(/"(?:[^"\\]|\\.)*"/g) ?? []).slice(0, 2).map(stringText);
      if (!/^\d/.test(rest) || strings.length === 0) continue;
      if (strings.length === 2) home ??= strings[0];
      files.set(Number.parseInt(rest, 10), sourceFile(strings, home));
    } else if (LEAVES_SECTION.test(directive)) section = undefined;
    else if (section && directive === ".set") {
      const [name, value] = operandsIn(rest);
      aliases.set(symbols.nameOf(name), value);
    } else if (section) for (const operand of operandsIn(rest)) addDatum(section, directive, operand, gaps);
  }
  const parsed = (operand: string): AssemblerExpression => parseExpression(operand, (word) => symbols.nameOf(word));
  // What is left are sections' own names, which stand for their starts, and GCC's view numbers, which are not used.
  const known = (name: string): bigint => BigInt(labels.get(name) ?? addressOf(name) ?? 0);
  const lookUp = (name: string): bigint => {
    const alias = aliases.get(name);
    return alias === undefined ? known(name) : evaluate(parsed(alias), known);
  };
  for (const { section, offset, text, encode } of gaps) {
    const bytes = encode(unlessRefused(() => evaluate(parsed(text), lookUp)) ?? 0n);
    for (const [i, byte] of bytes.entries()) section[offset + i] = byte;
  }
  return { bytes: new Map(Array.from(sections, ([name, bytes]) => [name, Uint8Array.from(bytes)])), files };
}

function sourceFile([first, name = first]: readonly string[], home: string | undefined): SourceFile {
  const isWhole = name === first || first === home || first === "." || name.startsWith("/");
  return { name, path: (isWhole ? name : `${first}/${name}`).replace(/^\.\//, "") };
}

function addDatum(section: number[], directive: string, text: string, gaps: Gap[]): void {
  if (directive === ".ascii" || directive === ".asciz" || directive === ".string") {
    for (const byte of stringBytes(text)) section.push(byte);
    if (directive !== ".ascii") section.push(0);
    return;
  }
  const size = INTEGER_SIZES.get(directive);
  if (size === undefined && directive !== ".uleb128" && directive !== ".sleb128") return;
  const digits = text.replace(/^-/, "");
  const isNumber = PLAIN_NUMBER.test(digits);
  const encode = (value: bigint): number[] =>
    size === undefined
      ? leb128(value, directive === ".sleb128", isNumber ? undefined : PADDED_BYTES)
      : littleEndian(value, size);
  if (!isNumber) gaps.push({ section, offset: section.length, text, encode });
  section.push(...encode(isNumber ? BigInt(digits) * (digits === text ? 1n : -1n) : 0n));
}

function leb128(value: bigint, isSigned: boolean, length?: number): number[] {
  const bytes: number[] = [];
  for (let rest = isSigned ? value : BigInt.asUintN(64, value); ; ) {
    const low = Number(rest & 0x7fn);
    rest >>= 7n;
    const isSpent = rest === (isSigned && low >= 0x40 ? -1n : 0n);
    if (length === undefined ? isSpent : bytes.length === length - 1) return [...bytes, low];
    bytes.push(low | 0x80);
  }
}
