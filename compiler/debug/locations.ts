// Which code an entry covers, and where a variable is: sections 2.6 and 2.17 of DWARF 5.
import { ByteCursor } from "./cursor.js";
import {
  ADDRESS_BYTES,
  ATTRIBUTE,
  addressAt,
  baseOf,
  type CompilationUnit,
  type Entry,
  OFFSET_BYTES,
  rootOf,
} from "./entries.js";

interface Range {
  readonly start: number;
  readonly end: number;
  /** In a list of locations, the one for this range. */
  readonly expression?: Uint8Array;
}

/** The registers as an instruction finds them, by DWARF's numbers: X0 to X30, then SP. */
export interface FrameState {
  readonly registers: readonly number[];
  /** The stack pointer when the function was called. */
  readonly entryStack: number;
}

export type Whereabouts = { readonly address: number } | { readonly value: number };

const PAIR_BASE = 2 ** 64;

function oldList(cursor: ByteCursor, unitBase: number, hasExpressions: boolean): Range[] {
  const ranges: Range[] = [];
  for (let base = unitBase; ; ) {
    const [start, end] = [cursor.fixed(ADDRESS_BYTES), cursor.fixed(ADDRESS_BYTES)];
    if (start === 0 && end === 0) return ranges;
    if (start >= PAIR_BASE) base = end;
    else {
      const expression = hasExpressions ? cursor.block(cursor.fixed(2)) : undefined;
      ranges.push({ start: base + start, end: base + end, expression });
    }
  }
}

const RANGE_KINDS = ["end", "base-index", "indices", "index-length", "offsets", "base", "addresses", "length"];
const LOCATION_KINDS = [...RANGE_KINDS.slice(0, 5), "default", ...RANGE_KINDS.slice(5)];

function newList(cursor: ByteCursor, unit: CompilationUnit, unitBase: number, hasExpressions: boolean): Range[] {
  const ranges: Range[] = [];
  const indexed = (): number => addressAt(unit, cursor.unsigned());
  const direct = (): number => cursor.fixed(ADDRESS_BYTES);
  const add = (start: number, endFrom: (start: number) => number): void => {
    const end = endFrom(start);
    ranges.push({ start, end, expression: hasExpressions ? cursor.block(cursor.unsigned()) : undefined });
  };
  const byLength = (start: number): number => start + cursor.unsigned();
  for (let base = unitBase; ; ) {
    const kind = (hasExpressions ? LOCATION_KINDS : RANGE_KINDS)[cursor.byte()];
    if (kind === "base-index") base = indexed();
    else if (kind === "base") base = direct();
    else if (kind === "indices") add(indexed(), indexed);
    else if (kind === "index-length") add(indexed(), byLength);
    else if (kind === "offsets") add(byLength(base), () => byLength(base));
    else if (kind === "addresses") add(direct(), direct);
    else if (kind === "length") add(direct(), byLength);
    else if (kind === "default") add(0, () => Infinity);
    else return ranges;
  }
}

function listOf({ unit, attributes }: Entry, attribute: number): Range[] {
  const found = attributes.get(attribute);
  if (typeof found?.value !== "number") return [];
  const isLocations = attribute !== ATTRIBUTE.ranges;
  const base = rootOf(unit).address(ATTRIBUTE.lowPc) ?? 0;
  const { bytes } = unit.sections;
  if (unit.version < 5)
    return oldList(new ByteCursor(bytes.get(isLocations ? "loc" : "ranges"), found.value), base, isLocations);
  const section = bytes.get(isLocations ? "loclists" : "rnglists");
  const table = baseOf(unit, isLocations ? ATTRIBUTE.locationListsBase : ATTRIBUTE.rangeListsBase);
  const offset =
    found.form === "index"
      ? table + new ByteCursor(section, table + OFFSET_BYTES * found.value).fixed(OFFSET_BYTES)
      : found.value;
  return newList(new ByteCursor(section, offset), unit, base, isLocations);
}

export function rangesOf(entry: Entry): Range[] {
  const start = entry.address(ATTRIBUTE.lowPc);
  if (start === undefined || entry.attributes.has(ATTRIBUTE.ranges)) return listOf(entry, ATTRIBUTE.ranges);
  return [{ start, end: entry.address(ATTRIBUTE.highPc) ?? start + (entry.number(ATTRIBUTE.highPc) ?? 0) }];
}

export function covers({ start, end }: Range, address: number): boolean {
  return start <= address && address < end;
}

const OPERATION = {
  address: 0x03,
  plus: 0x23,
  register: 0x50,
  fromRegister: 0x70,
  fromFrame: 0x91,
  entryStack: 0x9c,
  isValue: 0x9f,
  indexedAddress: 0xa1,
};
const REGISTERS = 32;

/** Knows the expressions that give a whole variable plainly. One in pieces, or computed, has no whereabouts. */
function locate(
  expression: Uint8Array,
  unit: CompilationUnit,
  frame?: FrameState,
  frameBase = NaN,
): Whereabouts | undefined {
  const cursor = new ByteCursor(expression);
  let [top, isValue] = [NaN, false];
  while (!cursor.isAtEnd) {
    const code = cursor.byte();
    const register = (first: number): boolean => code >= first && code < first + REGISTERS;
    if (code === OPERATION.address) top = cursor.fixed(ADDRESS_BYTES);
    else if (code === OPERATION.indexedAddress) top = addressAt(unit, cursor.unsigned());
    else if (code === OPERATION.plus) top += cursor.unsigned();
    else if (code === OPERATION.fromFrame) top = frameBase + cursor.signed();
    else if (code === OPERATION.isValue) isValue = true;
    else if (!frame) return undefined;
    else if (code === OPERATION.entryStack) top = frame.entryStack;
    else if (register(OPERATION.register)) [top, isValue] = [frame.registers[code - OPERATION.register], true];
    else if (register(OPERATION.fromRegister)) top = frame.registers[code - OPERATION.fromRegister] + cursor.signed();
    else return undefined;
  }
  return Number.isNaN(top) ? undefined : isValue ? { value: top } : { address: top };
}

function expressionAt(entry: Entry, attribute: number, address: number): Uint8Array | undefined {
  const found = entry.attributes.get(attribute);
  if (found?.form === "block") return found.value;
  return listOf(entry, attribute).find((range) => covers(range, address))?.expression;
}

export function staticAddressOf({ attributes, unit }: Entry): number | undefined {
  const found = attributes.get(ATTRIBUTE.location);
  const where = found?.form === "block" ? locate(found.value, unit) : undefined;
  return where && "address" in where ? where.address : undefined;
}

/** Where a variable of the function is, when the instruction at `address` is about to run. */
export function whereaboutsOf(
  variable: Entry,
  owner: Entry,
  address: number,
  frame: FrameState,
): Whereabouts | undefined {
  const [base, own] = [
    expressionAt(owner, ATTRIBUTE.frameBase, address),
    expressionAt(variable, ATTRIBUTE.location, address),
  ];
  const origin = base && locate(base, owner.unit, frame);
  return own && locate(own, variable.unit, frame, origin && ("value" in origin ? origin.value : origin.address));
}
