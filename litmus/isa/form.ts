import { listed } from "../suggestion.js";
import type { Feature } from "./features.js";
import type { Instruction } from "./instruction.js";
import type { Written } from "./operands.js";

type KeysOf<Union> = Union extends unknown ? keyof Union : never;
type ValuesOf<Union, Key> = Union extends unknown ? (Key extends keyof Union ? Union[Key] : never) : never;

/** An instruction of any kind, while its operands are being filled in. */
export type Fields = { -readonly [Key in KeysOf<Instruction>]?: ValuesOf<Instruction, Key> };

/** The values of a machine word's varying fields, by the names in its pattern. */
export type Bits = Record<string, number>;

/** One operand of a form, in every direction. Each method may rely on the fields that earlier slots filled. */
export interface Slot {
  /** As the manual shows it, such as `Wt`. */
  readonly syntax: string;
  readonly needs?: Feature;
  /** What may stand here, in words. */
  allowed(fields: Readonly<Fields>): string;
  /** Whether a faulty operand has this slot's shape. If some slots say so, the error speaks only of those. */
  resembles?(operand: Written): boolean;
  /** Fills in fields, or returns false. */
  read(operand: Written, fields: Fields): boolean;
  /** Undefined if this slot cannot spell the fields. */
  write(fields: Readonly<Fields>): string | undefined;
  encode?(fields: Readonly<Fields>, bits: Bits): void;
  /** Fills in fields; returns false for a reserved value. */
  decode?(bits: Readonly<Bits>, fields: Fields): boolean;
}

/** One way of writing an instruction. Where several can spell or decode the same, the first is the preferred. */
export interface Form {
  readonly mnemonic: string;
  /** What the mnemonic and the register sizes settle. */
  readonly fixed: Readonly<Fields>;
  readonly slots: readonly Slot[];
  /** The machine word, in the notation of pattern.ts. */
  readonly pattern?: string;
  readonly feature?: Feature;
}

/** A row of the table. */
export interface InstructionFamily {
  readonly name: string;
  readonly summary: string;
  forms(): Form[];
}

export function form(
  mnemonic: string,
  fixed: Readonly<Fields>,
  slots: readonly Slot[],
  pattern?: string,
  feature?: Feature,
): Form {
  return { mnemonic, fixed, slots, pattern, feature };
}

/** For a spelling that is read, but never printed because an earlier form says the same. */
export function neverWritten(): undefined {
  return undefined;
}

export function binary(value: number | boolean, length = 1): string {
  return Number(value).toString(2).padStart(length, "0");
}

export function alternatives(items: readonly string[]): string {
  return listed(items, "or");
}

/** The forms of an integer instruction on W registers, then on X registers. */
export function inBothWidths(forms: (width: number) => Form[]): Form[] {
  return [...forms(32), ...forms(64)];
}
