// The tree of debugging information entries, as in chapter 7 of DWARF 5. Versions 2 to 4 are read too.
import { plainError } from "../../litmus/diagnostic.js";
import { ByteCursor } from "./cursor.js";
import type { DebugSections } from "./sections.js";

export const TAG = {
  array: 0x01,
  class: 0x02,
  enumeration: 0x04,
  parameter: 0x05,
  block: 0x0b,
  member: 0x0d,
  pointer: 0x0f,
  reference: 0x10,
  structure: 0x13,
  typedef: 0x16,
  union: 0x17,
  inheritance: 0x1c,
  inlined: 0x1d,
  subrange: 0x21,
  base: 0x24,
  const: 0x26,
  function: 0x2e,
  variable: 0x34,
  volatile: 0x35,
  restrict: 0x37,
  rvalueReference: 0x42,
  atomic: 0x47,
} as const;

export const ATTRIBUTE = {
  location: 0x02,
  name: 0x03,
  byteSize: 0x0b,
  bitSize: 0x0d,
  lowPc: 0x11,
  highPc: 0x12,
  upperBound: 0x2f,
  abstractOrigin: 0x31,
  count: 0x37,
  memberLocation: 0x38,
  declaration: 0x3c,
  encoding: 0x3e,
  frameBase: 0x40,
  specification: 0x47,
  type: 0x49,
  ranges: 0x55,
  callFile: 0x58,
  callLine: 0x59,
  linkageName: 0x6e,
  stringOffsetsBase: 0x72,
  addressBase: 0x73,
  rangeListsBase: 0x74,
  locationListsBase: 0x8c,
} as const;

export const ADDRESS_BYTES = 8;
export const OFFSET_BYTES = 4;

/** An `index` is into one of the unit's tables, and the attribute says which. */
export type AttributeValue =
  | { readonly form: "number" | "address" | "offset" | "reference" | "index" | "string-index"; readonly value: number }
  | { readonly form: "string"; readonly value: string }
  | { readonly form: "block"; readonly value: Uint8Array };

export interface CompilationUnit {
  readonly sections: DebugSections;
  readonly version: number;
  /** By offset in the section. The first is the root. */
  readonly entries: Map<number, Entry>;
}

export class Entry {
  readonly children: Entry[] = [];
  readonly attributes = new Map<number, AttributeValue>();

  constructor(
    readonly unit: CompilationUnit,
    readonly tag: number,
  ) {}

  /** An inlined or defined thing takes its name and type from the abstract or declared one. */
  private inherited(attribute: number): AttributeValue | undefined {
    const seen = new Set<Entry>([this]);
    for (const { attributes } of seen) {
      if (attributes.has(attribute)) return attributes.get(attribute);
      const model = this.follow(attributes.get(ATTRIBUTE.abstractOrigin) ?? attributes.get(ATTRIBUTE.specification));
      if (model) seen.add(model);
    }
    return undefined;
  }

  private follow(found: AttributeValue | undefined): Entry | undefined {
    return found?.form === "reference" ? this.unit.entries.get(found.value) : undefined;
  }

  get type(): Entry | undefined {
    return this.follow(this.inherited(ATTRIBUTE.type));
  }

  number(attribute: number): number | undefined {
    const found = this.attributes.get(attribute);
    return found?.form === "number" || found?.form === "offset" ? found.value : undefined;
  }

  string(attribute: number): string | undefined {
    const found = this.inherited(attribute);
    if (found?.form !== "string-index") return found?.form === "string" ? found.value : undefined;
    const { bytes } = this.unit.sections;
    const table = bytes.get("str_offsets") ?? bytes.get("str_offs");
    const at = baseOf(this.unit, ATTRIBUTE.stringOffsetsBase) + OFFSET_BYTES * found.value;
    return new ByteCursor(bytes.get("str"), new ByteCursor(table, at).fixed(OFFSET_BYTES)).string();
  }

  address(attribute: number): number | undefined {
    const found = this.attributes.get(attribute);
    return found?.form === "index"
      ? addressAt(this.unit, found.value)
      : found?.form === "address"
        ? found.value
        : undefined;
  }
}

export function rootOf({ entries }: CompilationUnit): Entry {
  return entries.values().next().value as Entry;
}

export function baseOf(unit: CompilationUnit, attribute: number): number {
  return rootOf(unit).number(attribute) ?? 0;
}

export function addressAt(unit: CompilationUnit, index: number): number {
  const at = baseOf(unit, ATTRIBUTE.addressBase) + ADDRESS_BYTES * index;
  return new ByteCursor(unit.sections.bytes.get("addr"), at).fixed(ADDRESS_BYTES);
}

interface Abbreviation {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly fields: readonly { readonly attribute: number; readonly form: number; readonly constant: number }[];
}

const IMPLICIT_CONSTANT = 0x21;
const COMPILE_UNIT = 1;

function abbreviationsIn(cursor: ByteCursor): Map<number, Abbreviation> {
  const table = new Map<number, Abbreviation>();
  for (let code = cursor.unsigned(); code !== 0; code = cursor.unsigned()) {
    const [tag, hasChildren] = [cursor.unsigned(), cursor.byte() !== 0];
    const fields = [];
    for (;;) {
      const [attribute, form] = [cursor.unsigned(), cursor.unsigned()];
      if (attribute === 0) break;
      fields.push({ attribute, form, constant: form === IMPLICIT_CONSTANT ? cursor.signed() : 0 });
    }
    table.set(code, { tag, hasChildren, fields });
  }
  return table;
}

/** By their codes, the forms that are one number: what it means, and its bytes, or 0 for a LEB128. */
const NUMERIC_FORMS = new Map(
  Object.entries({
    address: { 1: 8 },
    number: { 5: 2, 6: 4, 7: 8, 11: 1, 12: 1, 15: 0, 30: 16, 32: 8 },
    reference: { 17: 1, 18: 2, 19: 4, 20: 8, 21: 0, 16: 4 },
    offset: { 23: 4 },
    "string-index": { 26: 0, 37: 1, 38: 2, 39: 3, 40: 4 },
    index: { 27: 0, 34: 0, 35: 0, 41: 1, 42: 2, 43: 3, 44: 4 },
  }).flatMap(([form, sizes]) => Object.entries(sizes).map(([code, size]) => [Number(code), { form, size }])),
);
/** By their codes, the blocks, with the bytes of the length. */
const BLOCK_FORMS: Readonly<Record<number, number>> = { 3: 2, 4: 4, 9: 0, 10: 1, 24: 0 };
const FORM = { string: 0x08, signed: 0x0d, stringOffset: 0x0e, present: 0x19, lineStringOffset: 0x1f };

function readValue(cursor: ByteCursor, code: number, constant: number, { bytes }: DebugSections): AttributeValue {
  const sized = (size: number): number => (size === 0 ? cursor.unsigned() : cursor.fixed(size));
  const numeric = NUMERIC_FORMS.get(code);
  if (numeric) return { form: numeric.form, value: sized(numeric.size) } as AttributeValue;
  if (code in BLOCK_FORMS) return { form: "block", value: cursor.block(sized(BLOCK_FORMS[code])) };
  if (code === FORM.string) return { form: "string", value: cursor.string() };
  if (code === FORM.signed) return { form: "number", value: cursor.signed() };
  if (code === FORM.present) return { form: "number", value: 1 };
  if (code === IMPLICIT_CONSTANT) return { form: "number", value: constant };
  if (code !== FORM.stringOffset && code !== FORM.lineStringOffset) throw plainError(`DWARF has no form ${code}`);
  const strings = bytes.get(code === FORM.stringOffset ? "str" : "line_str");
  return { form: "string", value: new ByteCursor(strings, cursor.fixed(OFFSET_BYTES)).string() };
}

/** A compiler writes one unit for a file, at the start of the section. */
export function unitOf(sections: DebugSections): CompilationUnit | undefined {
  const cursor = new ByteCursor(sections.bytes.get("info"));
  if (cursor.isAtEnd) return undefined;
  const [end, version] = [cursor.fixed(OFFSET_BYTES) + OFFSET_BYTES, cursor.fixed(2)];
  if (version >= 5 && (cursor.byte() !== COMPILE_UNIT || cursor.byte() !== ADDRESS_BYTES)) return undefined;
  const table = abbreviationsIn(new ByteCursor(sections.bytes.get("abbrev"), cursor.fixed(OFFSET_BYTES)));
  if (version < 5 && cursor.byte() !== ADDRESS_BYTES) return undefined;
  const unit: CompilationUnit = { sections, version, entries: new Map() };
  for (const parents: Entry[] = []; cursor.offset < end; ) {
    const [offset, code] = [cursor.offset, cursor.unsigned()];
    if (code === 0) {
      parents.pop();
      continue;
    }
    const abbreviation = table.get(code);
    if (!abbreviation) throw plainError(`the debug information has no abbreviation ${code}`);
    const entry = new Entry(unit, abbreviation.tag);
    for (const { attribute, form, constant } of abbreviation.fields)
      entry.attributes.set(attribute, readValue(cursor, form, constant, sections));
    unit.entries.set(offset, entry);
    parents.at(-1)?.children.push(entry);
    if (abbreviation.hasChildren) parents.push(entry);
  }
  return unit.entries.size > 0 ? unit : undefined;
}
