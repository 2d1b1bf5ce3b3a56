import type { Scanner } from "../scanner.js";
import type { CType, IntegerType } from "./syntax.js";

export function integerType(bits: number, signed: boolean): IntegerType {
  return { kind: "integer", bits, signed };
}

export const INT = integerType(32, true);
export const LONG = integerType(64, true);
export const BOOL: IntegerType = { kind: "integer", bits: 8, signed: false, boolean: true };

export function bitsOf(type: CType): number {
  return type.kind === "pointer" ? 64 : type.bits;
}

export function isSigned(type: CType): boolean {
  return type.kind === "integer" && type.signed;
}

export function isBoolean(type: CType): boolean {
  return type.kind === "integer" && type.boolean === true;
}

/** The type of the value that an object of this type holds. */
export function unqualified(type: CType): CType {
  if (!type.atomic && !type.volatile && !type.const) return type;
  if (type.kind === "pointer") return { kind: "pointer", target: type.target };
  return type.boolean ? BOOL : integerType(type.bits, type.signed);
}

/** Qualifiers aside. */
export function sameType(a: CType, b: CType): boolean {
  if (a.kind === "pointer") return b.kind === "pointer" && sameType(a.target, b.target);
  return b.kind === "integer" && a.bits === b.bits && a.signed === b.signed && a.boolean === b.boolean;
}

const SIZES = [8, 16, 32, 64, 128];

/** Sizes are those of AArch64 Linux, where `char` is unsigned. */
const TYPE_NAMES: ReadonlyMap<string, IntegerType> = new Map([
  ...SIZES.map((bits) => [`int${bits}_t`, integerType(bits, true)] as const),
  ...SIZES.map((bits) => [`uint${bits}_t`, integerType(bits, false)] as const),
  ["__int128_t", integerType(128, true)],
  ...["__uint128_t", "__uint128"].map((name) => [name, integerType(128, false)] as const),
  ...["intptr_t", "ptrdiff_t", "intmax_t"].map((name) => [name, LONG] as const),
  ...["uintptr_t", "size_t", "uintmax_t"].map((name) => [name, integerType(64, false)] as const),
  ...["bool", "_Bool"].map((name) => [name, BOOL] as const),
]);

/** What may follow `atomic_`, beside the names above. */
const ATOMIC_NAMES: ReadonlyMap<string, IntegerType> = new Map([
  ["char", integerType(8, false)],
  ["flag", BOOL],
  ["schar", integerType(8, true)],
  ...Object.entries({ char: 8, short: 16, int: 32, long: 64, llong: 64 }).flatMap(([name, bits]) => [
    ...(bits > 8 ? [[name, integerType(bits, true)] as const] : []),
    [`u${name}`, integerType(bits, false)] as const,
  ]),
]);

const SIZE_WORDS: ReadonlyMap<string, number> = new Map([
  ["char", 8],
  ["short", 16],
  ["long", 64],
  ["__int128", 128],
]);

interface Qualifiers {
  atomic?: true;
  volatile?: true;
  const?: true;
}

/** Reads a type with its stars, or nothing if no type comes next. */
export function parseType(scanner: Scanner): CType | undefined {
  const base = parseBaseType(scanner);
  return base && parseStars(scanner, base);
}

export function parseStars(scanner: Scanner, base: CType): CType {
  if (!scanner.accept("*")) return base;
  const qualifiers: Qualifiers = {};
  while (acceptQualifier(scanner, qualifiers));
  return scanner.nested(() => parseStars(scanner, { kind: "pointer", target: base, ...qualifiers }));
}

/** Reads the words of a type up to its first star. */
export function parseBaseType(scanner: Scanner): CType | undefined {
  const start = scanner.skip();
  const qualifiers: Qualifiers = {};
  const words: string[] = [];
  let named: CType | undefined;
  for (;;) {
    if (acceptQualifier(scanner, qualifiers)) {
      if (qualifiers.atomic && !named && words.length === 0 && scanner.accept("(")) named = parseBracketed(scanner);
      continue;
    }
    const before = scanner.offset;
    const word = scanner.name() ?? "";
    const type = named || words.length > 0 ? undefined : typeNamed(word);
    if (type) named = type;
    else if (!named && isTypeWord(word)) words.push(word);
    else {
      scanner.offset = before;
      break;
    }
  }
  if (scanner.offset === start) return undefined;
  if (!named && words.length === 0) scanner.expected("a type");
  return { ...(named ?? typeOfWords(scanner, words, start)), ...qualifiers };
}

function parseBracketed(scanner: Scanner): CType {
  const type = scanner.nested(() => parseType(scanner)) ?? scanner.expected("a type");
  scanner.expect(")", "after the type");
  return type;
}

function acceptQualifier(scanner: Scanner, qualifiers: Qualifiers): boolean {
  if (scanner.accept("_Atomic")) qualifiers.atomic = true;
  else if (scanner.accept("volatile")) qualifiers.volatile = true;
  else if (scanner.accept("const")) qualifiers.const = true;
  else return false;
  return true;
}

function typeNamed(word: string): CType | undefined {
  if (!word.startsWith("atomic_")) return TYPE_NAMES.get(word);
  const rest = word.slice("atomic_".length);
  const type = ATOMIC_NAMES.get(rest) ?? TYPE_NAMES.get(rest);
  return type && { ...type, atomic: true };
}

function isTypeWord(word: string): boolean {
  return word === "int" || word === "signed" || word === "unsigned" || SIZE_WORDS.has(word);
}

function typeOfWords(scanner: Scanner, words: readonly string[], start: number): IntegerType {
  const sizes = new Set(words.flatMap((word) => SIZE_WORDS.get(word) ?? []));
  const [bits = 32] = sizes;
  const signed = words.includes("signed");
  const unsigned = words.includes("unsigned");
  if (sizes.size > 1 || (signed && unsigned)) scanner.fail("these words do not make a type", start);
  return integerType(bits, signed || (!unsigned && bits > 8));
}

/** In words that a C compiler takes after `<stdatomic.h>` and `<stdint.h>`. */
export function printType(type: CType): string {
  const qualifiers = (["const", "volatile"] as const).filter((qualifier) => type[qualifier]);
  if (type.kind === "pointer") {
    return [`${printType(type.target)}*`, ...qualifiers, ...(type.atomic ? ["_Atomic"] : [])].join(" ");
  }
  const name = integerName(type);
  const atomic = name === "int" ? "atomic_int" : `_Atomic ${name}`;
  return [...qualifiers, type.atomic ? atomic : name].join(" ");
}

function integerName({ bits, signed, boolean }: IntegerType): string {
  if (boolean) return "_Bool";
  if (bits === 128) return signed ? "__int128" : "__uint128_t";
  return bits === 32 && signed ? "int" : `${signed ? "" : "u"}int${bits}_t`;
}
