import type { Bits, Fields, Form } from "./form.js";
import type { Instruction } from "./instruction.js";
import { numberIn } from "./operands.js";
import { type BitPattern, matches, pack, readPattern, unpack } from "./pattern.js";
import { spellingOf } from "./print.js";
import { allForms } from "./table.js";

let encodings: (readonly [Form, BitPattern])[] | undefined;

/** Undefined for a word that is reserved, or is not a load, a store, an atomic, a barrier or a hint of ours. */
export function decodeInstruction(word: number): Instruction | undefined {
  encodings ??= allForms().flatMap((form) =>
    form.pattern === undefined ? [] : [[form, readPattern(form.pattern)] as const],
  );
  for (const [{ fixed, slots }, pattern] of encodings) {
    if (!matches(pattern, word)) continue;
    const bits = unpack(pattern, word);
    const fields: Fields = { ...fixed };
    if (slots.every((slot) => slot.decode?.(bits, fields) ?? true)) return fields as Instruction;
  }
  return undefined;
}

/** Undefined if we have no encoding for it, or if it names a symbolic register. */
export function encodeInstruction(instruction: Instruction): number | undefined {
  const { pattern, slots } = spellingOf(instruction).form;
  if (pattern === undefined) return undefined;
  const bits: Bits = {};
  for (const slot of slots) slot.encode?.(instruction, bits);
  const word = pack(readPattern(pattern), bits);
  return Number.isNaN(word) ? undefined : word;
}

export function wordIn(text: string): number | undefined {
  const value = numberIn(text);
  return value !== undefined && value >= 0n && value <= 0xffff_ffffn ? Number(value) : undefined;
}

export function printWord(word: number): string {
  return `0x${word.toString(16).padStart(8, "0")}`;
}

export function whyUndecoded(word: number): string {
  const known = "a load, a store, an atomic, a barrier or a hint";
  return `cannot decode ${printWord(word)}: it is reserved, or is not ${known} that litmus supports`;
}
