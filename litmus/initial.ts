import { TextCache } from "./cache.js";
import type { DeclaringParts } from "./declarations.js";
import { pastLimit } from "./limits.js";
import { placeKey } from "./places.js";
import { printPlace } from "./print.js";
import { vectorType, wholeRegister } from "./registers.js";
import type { Scanner } from "./scanner.js";
import { TestScope } from "./scope.js";
import { parseLiteral, parsePlace, seesHalfRegister, type WrittenLiteral } from "./terms.js";
import type { Initialiser, Literal, Place, Test, ValueType } from "./test.js";
import { fits, POINTER, typeNamed } from "./types.js";
import { refuseUnsupportedTerm } from "./unsupported.js";

/** An entry of the initial state before the code is read, when its cores, labels and arrays cannot yet be checked. */
export interface InitialEntry extends Omit<Initialiser, "value"> {
  readonly value?: WrittenLiteral;
  /** True for `0:W1`. */
  readonly half: boolean;
}

const TYPE_WORD = /_Atomic[ \t]*\([\w *]+\)|[A-Za-z_]\w*(?=\s*\*|\s+[\w%]|\s*\[\s*[A-Za-z_])|\*/y;
const PLAIN_ENTRY = /[\w :=]+(?=;)/y;
const parsed = new TextCache<InitialEntry>();
const X_REGISTER: ValueType = { name: "an X register", bits: 64, signed: false };

export function parseInitialState(scanner: Scanner, language: Test["language"]): InitialEntry[] {
  const entries: InitialEntry[] = [];
  scanner.expect("{");
  while (!scanner.accept("}")) {
    if (scanner.accept(";")) continue;
    entries.push(language === "C" ? parseEntry(scanner, language) : parseCommonEntry(scanner));
    if (!scanner.accept(";") && !scanner.sees("}")) scanner.expected('";" or "}" in the initial state');
  }
  return entries;
}

/** `parseEntry`, but quicker for what it has seen before. */
function parseCommonEntry(scanner: Scanner): InitialEntry {
  const start = scanner.offset;
  const text = scanner.match(PLAIN_ENTRY);
  const known = text === undefined ? undefined : parsed.get(text);
  if (known !== undefined) {
    return {
      place: known.place,
      type: known.type,
      value: known.value,
      position: scanner.position(start),
      half: known.half,
    };
  }
  scanner.offset = start;
  const entry = parseEntry(scanner, "AArch64");
  if (text !== undefined && scanner.skip() === start + text.length) parsed.set(text, entry);
  return entry;
}

function parseEntry(scanner: Scanner, language: Test["language"]): InitialEntry {
  const position = scanner.position();
  const element = parseType(scanner);
  const half = language === "AArch64" && seesHalfRegister(scanner);
  const place = parsePlace(scanner, language);
  const value = scanner.accept("=") ? parseValue(scanner) : undefined;
  if (place.kind === "memory" && place.granule !== undefined && element !== undefined)
    scanner.fail("a tag has no type", position);
  if (place.kind !== "memory" || place.index === undefined) return { place, type: element, value, position, half };
  const { name, index: length } = place;
  if (element === undefined) {
    scanner.fail(`an array is set as a whole, with its type: int ${name}[2] = {1, 2}`, position);
  }
  if (length === 0) scanner.fail("an array needs at least one element", position);
  return { place: { kind: "memory", name }, type: { ...element, length }, value, position, half };
}

/** A name that is not a known type is kept: herd7 minds it only where a size is needed, and so do we. */
function parseType(scanner: Scanner): ValueType | undefined {
  const start = scanner.skip();
  let name = scanner.match(TYPE_WORD);
  if (name === undefined) return undefined;
  for (let word = scanner.match(TYPE_WORD); word !== undefined; word = scanner.match(TYPE_WORD)) name += ` ${word}`;
  const type = typeNamed(name.replace("(", " ").replace(")", ""));
  if (type === undefined) refuseUnsupportedTerm(scanner, start);
  return type ?? { ...POINTER, name };
}

function parseValue(scanner: Scanner): WrittenLiteral {
  if (scanner.accept("ATOMIC_FLAG_INIT")) return { kind: "integer", value: 0n };
  if (!scanner.accept("ATOMIC_INIT")) return parseLiteral(scanner);
  scanner.expect("(");
  const value = parseLiteral(scanner);
  scanner.expect(")");
  return value;
}

/** The initial state with its types and names right, but not yet the offsets of elements. */
function outline(entries: readonly InitialEntry[]): Initialiser[] {
  return entries.map(({ place, type, value, position }) => ({
    place,
    type,
    value: value && unscaled(value),
    position,
  }));
}

function unscaled(written: WrittenLiteral): Literal {
  if (written.kind === "colour") return { kind: "integer", value: BigInt(written.tag) };
  if (written.kind === "element") return { kind: "address", name: written.name, offset: 0 };
  return written.kind === "list" ? { kind: "list", items: written.items.map(unscaled) } : written;
}

/** Checks the entries against the code, and gives the scope for the rest of the test. */
export function resolveInitialState(
  scanner: Scanner,
  entries: readonly InitialEntry[],
  { language, cores }: Omit<DeclaringParts, "initial">,
): { initial: Initialiser[]; scope: TestScope } {
  const scope = new TestScope(scanner, { language, cores, initial: outline(entries) });
  checkRepeats(scanner, entries, language);
  checkMemorySize(scanner, entries);
  scope.toleratesOverflow = true;
  const initial = entries.map((entry) => resolveEntry(scope, entry));
  scope.toleratesOverflow = false;
  return { initial, scope };
}

function resolveEntry(scope: TestScope, entry: InitialEntry): Initialiser {
  const { place, type, value, position, half } = entry;
  scope.checkPlace(place, position);
  if (type !== undefined && place.kind === "memory") scope.checkType(type, position);
  if (value === undefined) return { place, type, position };
  if (scope.program.language === "AArch64") checkSettable(scope.scanner, entry);
  const literal = scope.literal(value, place, capacity(scope, entry), position);
  if (half && literal.kind === "integer" && !fits(literal.value, 32))
    scope.scanner.fail(`${literal.value} is too wide for a W register`, position);
  const zeroExtends = half && literal.kind === "integer";
  return {
    place,
    type,
    value: zeroExtends ? { ...literal, value: BigInt.asUintN(32, literal.value) } : literal,
    position,
  };
}

/** A general register with no type starts with all 64 bits of its value, though only 32 are shown at the end. */
function capacity(scope: TestScope, { place, type, value }: InitialEntry): ValueType {
  const general = place.kind === "register" && scope.program.language === "AArch64" && !vectorType(place.name);
  if (!general) return scope.declarations.typeOf(place);
  return type !== undefined && type.bits < X_REGISTER.bits && value?.kind === "integer" ? type : X_REGISTER;
}

function checkSettable(scanner: Scanner, { place, value, position }: InitialEntry): void {
  if (place.kind === "memory" && /^[XW]\d\d?$/.test(place.name)) {
    scanner.fail(`a register needs its core, as in 0:${place.name}`, position);
  }
  if (place.kind === "register" && place.name === "XZR" && !(value?.kind === "integer" && value.value === 0n)) {
    scanner.fail("XZR is always zero", position);
  }
}

/** A place may get its type in one entry and its value in another. */
function checkRepeats(scanner: Scanner, entries: readonly InitialEntry[], language: Test["language"]): void {
  const typed = new Set<string>();
  const valued = new Set<string>();
  for (const { place, type, value, position } of entries) {
    const key = identity(place, language);
    if (type !== undefined && typed.has(key)) scanner.fail(`${printPlace(place)} is declared twice`, position);
    if (value !== undefined && valued.has(key)) scanner.fail(`${printPlace(place)} is set twice`, position);
    if (type !== undefined) typed.add(key);
    if (value !== undefined) valued.add(key);
  }
}

function identity(place: Place, language: Test["language"]): string {
  if (place.kind !== "register") return placeKey(place);
  return `${place.core}:${language === "C" ? place.name : wholeRegister(place.name)}`;
}

function checkMemorySize(scanner: Scanner, entries: readonly InitialEntry[]): void {
  let bytes = 0;
  for (const { type, position } of entries) {
    if (type?.length === undefined) continue;
    bytes += (type.length * type.bits) / 8;
    if (bytes > scanner.limits.size)
      scanner.fail(pastLimit(scanner.limits, "size", "bytes in arrays"), position, "limit");
  }
}
