import { computeFloating, type FloatingOperator } from "./floating.js";

/**
 * Arithmetic on unsigned numbers of any width. Comparisons give 0 or 1. `sext` extends from the width that its
 * second operand gives; `rbit` and `clz` ignore theirs. A division by zero gives zero, as on AArch64.
 */
export type Operator =
  | ("add" | "sub" | "mul" | "udiv" | "sdiv")
  | ("and" | "or" | "xor" | "shl" | "lshr" | "ashr")
  | ("eq" | "ult" | "slt" | "umin" | "umax" | "smin" | "smax")
  | ("sext" | "rbit" | "clz")
  | FloatingOperator;

/** Both operands must fit in `width` bits; so does the result. */
export function compute(operator: Operator, width: number, left: bigint, right: bigint): bigint {
  switch (operator) {
    case "add":
      return BigInt.asUintN(width, left + right);
    case "sub":
      return BigInt.asUintN(width, left - right);
    case "mul":
      return BigInt.asUintN(width, left * right);
    case "udiv":
      return right === 0n ? 0n : left / right;
    case "sdiv":
      return right === 0n ? 0n : BigInt.asUintN(width, BigInt.asIntN(width, left) / BigInt.asIntN(width, right));
    case "and":
      return left & right;
    case "or":
      return left | right;
    case "xor":
      return left ^ right;
    case "shl":
      return right >= width ? 0n : BigInt.asUintN(width, left << right);
    case "lshr":
      return right >= width ? 0n : left >> right;
    case "ashr":
      return BigInt.asUintN(width, BigInt.asIntN(width, left) >> (right >= width ? BigInt(width) : right));
    case "eq":
      return left === right ? 1n : 0n;
    case "ult":
      return left < right ? 1n : 0n;
    case "slt":
      return signedLess(width, left, right) ? 1n : 0n;
    case "umin":
      return left < right ? left : right;
    case "umax":
      return left < right ? right : left;
    case "smin":
      return signedLess(width, left, right) ? left : right;
    case "smax":
      return signedLess(width, left, right) ? right : left;
    case "sext":
      return BigInt.asUintN(width, BigInt.asIntN(Number(right), left));
    case "rbit":
      return BigInt(`0b${[...left.toString(2).padStart(width, "0")].reverse().join("")}`);
    case "clz":
      return BigInt(width - bitLength(left));
    default:
      return computeFloating(operator, width, left, right);
  }
}

function signedLess(width: number, left: bigint, right: bigint): boolean {
  return BigInt.asIntN(width, left) < BigInt.asIntN(width, right);
}

export function bitLength(value: bigint): number {
  if (value <= 0xffff_ffffn) return 32 - Math.clz32(Number(value));
  return value <= 0xffff_ffff_ffff_ffffn ? 64 - Math.clz32(Number(value >> 32n)) : value.toString(2).length;
}
