import type { Register } from "../register.js";
import type { ConditionCode, Destination, Immediate, Operand, Shift, ShiftedRegister } from "./operand.js";

export type IntegerInstruction =
  | (Move | MoveKeep | Alu | Unary | Multiply | Bitfield | Extract)
  | (Select | ConditionalCompare | ReadFlags | WriteFlags | LabelAddress | Hint);

/** MOV, MOVZ, MOVN. A register source is never shifted. */
export interface Move {
  readonly kind: "move";
  readonly width: number;
  readonly target: Register;
  readonly source: Immediate | ShiftedRegister;
}

/** MOVK: the 16 bits of `target` from `lowBit` up become `value`, and the rest of its width is kept. */
export interface MoveKeep {
  readonly kind: "move-keep";
  readonly width: number;
  readonly target: Register;
  readonly value: bigint;
  readonly lowBit: number;
}

/** `bic`, `orn` and `eon` invert the right operand. The shifts take it modulo the width. */
export type AluOperation =
  | ("add" | "sub" | "adc" | "sbc" | "and" | "bic" | "orr" | "orn" | "eor" | "eon")
  | (Shift | "udiv" | "sdiv" | "umulh" | "smulh" | "smax" | "smin" | "umax" | "umin");

/** Only add, sub, adc, sbc, and and bic can set the flags. */
export interface Alu {
  readonly kind: "alu";
  readonly operation: AluOperation;
  readonly setsFlags: boolean;
  readonly width: number;
  readonly target: Register;
  readonly left: Register;
  readonly right: Operand;
}

/** `rev16`, `rev32` and `rev64` reverse the bytes in each part of that many bits: REV W0,W1 is `rev32`. */
export interface Unary {
  readonly kind: "unary";
  readonly operation: "abs" | "rbit" | "clz" | "cls" | "rev16" | "rev32" | "rev64";
  readonly width: number;
  readonly target: Register;
  readonly source: Register;
}

/** `addend` plus or minus `left` times `right`. The long forms (SMADDL, UMULL) extend 32-bit factors first. */
export interface Multiply {
  readonly kind: "multiply";
  readonly subtract: boolean;
  readonly long: "no" | "signed" | "unsigned";
  readonly width: number;
  readonly target: Register;
  readonly left: Register;
  readonly right: Register;
  readonly addend: Register;
}

/**
 * SBFM, UBFM, BFM and their aliases, the shifts by an immediate and SXTW among them: copies `length` bits from
 * `sourceBit` up to `targetBit` up. `zero` clears the other bits; `sign` clears those below and sign-extends above;
 * `keep` leaves them as they are in `target`.
 */
export interface Bitfield {
  readonly kind: "bitfield";
  readonly fill: "zero" | "sign" | "keep";
  readonly width: number;
  readonly target: Register;
  readonly source: Register;
  readonly sourceBit: number;
  readonly targetBit: number;
  readonly length: number;
}

/** EXTR, and ROR by an immediate: `width` bits of `high`:`low`, from `lowBit` up. */
export interface Extract {
  readonly kind: "extract";
  readonly width: number;
  readonly target: Register;
  readonly high: Register;
  readonly low: Register;
  readonly lowBit: number;
}

/** CSEL, CSINC, CSINV, CSNEG and their aliases: `whenTrue`, or else `whenFalse` after `change`. */
export interface Select {
  readonly kind: "select";
  readonly change: "none" | "increment" | "invert" | "negate";
  readonly width: number;
  readonly target: Register;
  readonly whenTrue: Register;
  readonly whenFalse: Register;
  readonly condition: ConditionCode;
}

/** CCMP (`sub`), CCMN (`add`): the flags of the comparison if `condition` holds, or else `flags`, with N in bit 3. */
export interface ConditionalCompare {
  readonly kind: "conditional-compare";
  readonly operation: "add" | "sub";
  readonly width: number;
  readonly left: Register;
  readonly right: Immediate | ShiftedRegister;
  readonly flags: number;
  readonly condition: ConditionCode;
}

/** MRS Xt,NZCV: the flags are bits 31 to 28. */
export interface ReadFlags {
  readonly kind: "read-flags";
  readonly target: Register;
}

/** MSR NZCV,Xt. */
export interface WriteFlags {
  readonly kind: "write-flags";
  readonly source: Register;
}

/** NOP, YIELD, PRFM and the like, which change nothing that a test can see. `text` is the whole instruction. */
export interface Hint {
  readonly kind: "hint";
  readonly text: string;
}

/** ADR. */
export interface LabelAddress {
  readonly kind: "label-address";
  readonly target: Register;
  readonly destination: Destination;
}
