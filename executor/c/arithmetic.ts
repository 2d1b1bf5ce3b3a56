import { operatorOf } from "../../litmus/c/operation.js";
import type { Binary, CComparison, CType, CUnaryOperator, Update } from "../../litmus/c/syntax.js";
import { bitsOf, isBoolean, isSigned } from "../../litmus/c/types.js";
import { isComparison } from "../../litmus/c/typing.js";
import type { Operator } from "../operator.js";
import { apply, constant, signExtend, truncate, type Value } from "../value.js";

export const ZERO = constant(0n);
export const ONE = constant(1n);

export function isZero(value: Value): Value {
  return apply("eq", Math.max(1, value.expression.bits), value, ZERO);
}

export function truthOf(value: Value): Value {
  return value.expression.bits <= 1 ? value : isZero(isZero(value));
}

export function convert(value: Value, from: CType, to: CType): Value {
  return isBoolean(to) ? truthOf(value) : resize(value, from, bitsOf(to));
}

export function resize(value: Value, from: CType, bits: number): Value {
  return bits > bitsOf(from) && isSigned(from) ? signExtend(value, bitsOf(from), bits) : truncate(value, bits);
}

export function applyUnary(operator: CUnaryOperator, type: CType, operand: Value): Value {
  if (operator === "!") return isZero(operand);
  const bits = bitsOf(type);
  return operator === "-" ? apply("sub", bits, ZERO, operand) : apply("xor", bits, operand, constant(allOnes(bits)));
}

/** What a read-modify-write stores. */
export function applyUpdate(update: Update, type: CType, old: Value, operand: Value): Value {
  const operator = operatorOf(update);
  const bits = bitsOf(type);
  if (operator === "exchange") return operand;
  if (operator === "nand") return applyUnary("~", type, apply("and", bits, old, operand));
  if (operator === "min" || operator === "max")
    return apply(`${isSigned(type) ? "s" : "u"}${operator}`, bits, old, operand);
  return apply(operator, bits, old, operand);
}

function allOnes(bits: number): bigint {
  return (1n << BigInt(bits)) - 1n;
}

const SAME_FOR_BOTH_SIGNS: Partial<Record<Binary["operator"], Operator>> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "&": "and",
  "|": "or",
  "^": "xor",
  "<<": "shl",
};

/** For all but `&&` and `||`. Signed overflow wraps. */
export function applyBinary({ operator, left: { type } }: Binary, left: Value, right: Value): Value {
  if (isComparison(operator)) return compare(operator, type, left, right);
  const bits = bitsOf(type);
  const scaled = type.kind === "pointer" ? apply("mul", bits, right, constant(BigInt(bitsOf(type.target) / 8))) : right;
  const direct = SAME_FOR_BOTH_SIGNS[operator];
  if (direct) return apply(direct, bits, left, scaled);
  if (operator === ">>") return apply(isSigned(type) ? "ashr" : "lshr", bits, left, right);
  const quotient = apply(isSigned(type) ? "sdiv" : "udiv", bits, left, right);
  return operator === "/" ? quotient : apply("sub", bits, left, apply("mul", bits, quotient, right));
}

function compare(operator: CComparison, type: CType, left: Value, right: Value): Value {
  const ordering = isSigned(type) ? "slt" : "ult";
  const [first, second] = operator === ">" || operator === "<=" ? [right, left] : [left, right];
  const holds = apply(operator === "==" || operator === "!=" ? "eq" : ordering, bitsOf(type), first, second);
  return operator === "!=" || operator === "<=" || operator === ">=" ? isZero(holds) : holds;
}

/** When C leaves the operation undefined, given its right operand, and how to say so. */
export function undefinedCase({ operator, type }: Binary, right: Value): { when: Value; cause: string } | undefined {
  if (operator === "/" || operator === "%") return { when: isZero(right), cause: "division by zero" };
  if (operator !== "<<" && operator !== ">>") return undefined;
  const bits = bitsOf(type);
  const when = isZero(apply("ult", bits, right, constant(BigInt(bits))));
  return { when, cause: `the count of a shift is not from 0 to ${bits - 1}` };
}
