import type { ConditionCode } from "../../litmus/isa/instruction.js";
import { apply, concatenate, extract, truncate, type Value } from "../value.js";
import { invert, NOTHING, ONE, small } from "./bits.js";

/**
 * NZCV, kept as the operands that set it, so that CMP then B.EQ comes out as one comparison.
 * `sum` is `left + right + carry`; `difference` is `left - right`; `bits` holds NZCV itself in `left`.
 */
export interface Flags {
  readonly kind: (typeof KINDS)[number];
  readonly width: number;
  readonly left: Value;
  readonly right: Value;
  readonly carry: Value;
}

const KINDS = ["sum", "difference", "bits"] as const;

export function flagsOfSum(width: number, left: Value, right: Value, carry: Value = NOTHING): Flags {
  return { kind: "sum", width, left, right, carry };
}

export function flagsOfDifference(width: number, left: Value, right: Value): Flags {
  return { kind: "difference", width, left, right, carry: NOTHING };
}

/** N is bit 3. */
export function flagsOfBits(bits: Value): Flags {
  return { kind: "bits", width: 4, left: bits, right: NOTHING, carry: NOTHING };
}

export function bitsOfFlags(flags: Flags): Value {
  return concatenate([overflow(flags), carry(flags), zero(flags), negative(flags)], 1);
}

/** Values that are all unchanged only if the flags are. */
export function contentsOfFlags(flags: Flags): Value[] {
  return [small(KINDS.indexOf(flags.kind)), small(flags.width), flags.left, flags.right, flags.carry];
}

/** A condition holds when `bit` is set, or if `inverted` when it is clear. A condition and its opposite share a bit. */
export interface FlagCondition {
  readonly bit: Value;
  readonly inverted: boolean;
}

const INVERTED: ReadonlySet<ConditionCode> = new Set(["NE", "CS", "PL", "VC", "HI", "GE", "GT"]);

export function conditionOf(flags: Flags, code: ConditionCode): FlagCondition {
  return { bit: sharedBit(flags, code), inverted: INVERTED.has(code) };
}

function sharedBit(flags: Flags, code: ConditionCode): Value {
  switch (code) {
    case "EQ":
    case "NE":
      return zero(flags);
    case "CC":
    case "CS":
      return below(flags);
    case "MI":
    case "PL":
      return negative(flags);
    case "VS":
    case "VC":
      return overflow(flags);
    case "LS":
    case "HI":
      return apply("or", 1, below(flags), zero(flags));
    case "LT":
    case "GE":
      return less(flags);
    case "LE":
    case "GT":
      return apply("or", 1, less(flags), zero(flags));
    case "AL":
    case "NV":
      return ONE;
  }
}

function result({ kind, width, left, right, carry }: Flags): Value {
  if (kind === "difference") return apply("sub", width, left, right);
  return apply("add", width, apply("add", width, left, right), carry);
}

function negative(flags: Flags): Value {
  return flags.kind === "bits" ? extract(flags.left, 3, 1) : extract(result(flags), flags.width - 1, 1);
}

function zero(flags: Flags): Value {
  const { kind, width, left, right } = flags;
  if (kind === "bits") return extract(left, 2, 1);
  return kind === "difference" ? apply("eq", width, left, right) : apply("eq", width, result(flags), NOTHING);
}

export function carry(flags: Flags): Value {
  const { kind, width, left, right } = flags;
  if (kind === "bits") return extract(left, 1, 1);
  if (kind === "difference") return invert(below(flags), 1);
  return extract(
    result({ ...flags, width: width + 1, left: truncate(left, width), right: truncate(right, width) }),
    width,
    1,
  );
}

function overflow(flags: Flags): Value {
  const { kind, width, left, right } = flags;
  if (kind === "bits") return extract(left, 0, 1);
  if (kind === "difference") return apply("xor", 1, less(flags), negative(flags));
  const sum = result(flags);
  const signChanged = apply("and", width, apply("xor", width, sum, left), apply("xor", width, sum, right));
  return extract(signChanged, width - 1, 1);
}

function below(flags: Flags): Value {
  const { kind, width, left, right } = flags;
  return kind === "difference" ? apply("ult", width, left, right) : invert(carry(flags), 1);
}

function less(flags: Flags): Value {
  const { kind, width, left, right } = flags;
  return kind === "difference" ? apply("slt", width, left, right) : apply("xor", 1, negative(flags), overflow(flags));
}
