import type { Bits } from "./form.js";

/** A run of bits in a machine word. One with no `fixed` digits holds an operand. */
interface BitField {
  readonly name?: string;
  readonly low: number;
  readonly length: number;
  readonly fixed?: string;
}

export interface BitPattern {
  readonly fields: readonly BitField[];
  /** Which bits are fixed, and what they are. */
  readonly mask: number;
  readonly value: number;
}

/**
 * A pattern lists a word's fields from bit 31 down: `0110` is fixed, `L=1` is fixed and has a name, `imm9:9` is nine
 * bits of an operand, and a bare name such as `Rn` is the five bits of a register.
 */
export function readPattern(text: string): BitPattern {
  const fields: BitField[] = [];
  let low = 32;
  let mask = 0;
  let value = 0;
  for (const part of text.split(" ")) {
    const [, name, fixed, count = "5"] = /^([A-Za-z]\w*)?=?([01]+)?(?::(\d+))?$/.exec(part) ?? [];
    const length = fixed?.length ?? Number(count);
    low -= length;
    fields.push({ name, low, length, fixed });
    if (fixed === undefined) continue;
    mask += (2 ** length - 1) * 2 ** low;
    value += Number.parseInt(fixed, 2) * 2 ** low;
  }
  if (low !== 0) throw new Error(`the pattern "${text}" has ${32 - low} bits`);
  return { fields, mask, value };
}

export function matches({ mask, value }: BitPattern, word: number): boolean {
  return (word & mask) >>> 0 === value;
}

export function unpack({ fields }: BitPattern, word: number): Bits {
  const bits: Bits = {};
  for (const { name = "", low, length, fixed } of fields) {
    if (fixed === undefined) bits[name] = (word >>> low) % 2 ** length;
  }
  return bits;
}

export function pack({ fields, value }: BitPattern, bits: Readonly<Bits>): number {
  const operands = fields.filter(({ fixed }) => fixed === undefined);
  return operands.reduce((word, { name = "", low }) => word + bits[name] * 2 ** low, value);
}
