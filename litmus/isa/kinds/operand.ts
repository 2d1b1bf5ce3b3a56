import type { Register } from "../register.js";

export type Shift = "lsl" | "lsr" | "asr" | "ror";

/** The low `bits` of a register, extended, then shifted left by `amount`. */
export interface ExtendedRegister {
  readonly kind: "extended";
  readonly register: Register;
  readonly bits: number;
  readonly signed: boolean;
  readonly amount: number;
}

/** A bare register is shifted left by 0. */
export interface ShiftedRegister {
  readonly kind: "shifted";
  readonly register: Register;
  readonly shift: Shift;
  readonly amount: number;
}

/** Unsigned, within the instruction's width, with any shift applied. */
export interface Immediate {
  readonly kind: "immediate";
  readonly value: bigint;
}

export type Operand = Immediate | ShiftedRegister | ExtendedRegister;

/** A label's name, or a distance in bytes from this instruction, as in `B .+8`. */
export type Destination = string | number;

/** HS is read as CS, and LO as CC. AL and NV both always hold. */
export type ConditionCode =
  ("EQ" | "NE" | "CS" | "CC" | "MI" | "PL" | "VS" | "VC") | ("HI" | "LS" | "GE" | "LT" | "GT" | "LE" | "AL" | "NV");
