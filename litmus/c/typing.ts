import type { CBinaryOperator, CComparison, CExpression, CType, CUnaryOperator, IntegerType } from "./syntax.js";
import { bitsOf, INT, integerType, isBoolean, isSigned, LONG, sameType, unqualified } from "./types.js";

const COMPARISONS: ReadonlySet<string> = new Set(["==", "!=", "<", "<=", ">", ">="]);

export function isComparison(operator: CBinaryOperator): operator is CComparison {
  return COMPARISONS.has(operator);
}

/** The number of this type that `value` converts to. */
export function numberOf(value: bigint, type: CType): CExpression {
  if (isBoolean(type)) return { kind: "number", type, value: value === 0n ? 0n : 1n };
  const wrap = isSigned(type) ? BigInt.asIntN : BigInt.asUintN;
  return { kind: "number", type, value: wrap(bitsOf(type), value) };
}

/** The conversion that C applies unasked. */
export function converted(operand: CExpression, target: CType): CExpression {
  if (sameType(operand.type, target)) return operand;
  return { kind: "cast", type: unqualified(target), operand, implicit: true };
}

/** The value of a number, perhaps negated or converted. */
export function constantOf(expression: CExpression): bigint | undefined {
  if (expression.kind === "number") return expression.value;
  if (expression.kind !== "cast" && (expression.kind !== "unary" || expression.operator !== "-")) return undefined;
  const inner = constantOf(expression.operand);
  if (inner === undefined) return undefined;
  return constantOf(numberOf(expression.kind === "cast" ? inner : -inner, expression.type));
}

function promoted(type: IntegerType): IntegerType {
  return type.bits < 32 ? INT : integerType(type.bits, type.signed);
}

/** C's usual arithmetic conversions. */
function commonType(left: IntegerType, right: IntegerType): IntegerType {
  const [a, b] = [promoted(left), promoted(right)];
  if (a.bits === b.bits) return a.signed ? b : a;
  return a.bits > b.bits ? a : b;
}

/** Undefined if the operator does not apply to the operand's type. */
export function unary(operator: CUnaryOperator, operand: CExpression): CExpression | undefined {
  if (operator === "!") return { kind: "unary", type: INT, operator, operand };
  if (operand.type.kind === "pointer") return undefined;
  const type = promoted(operand.type);
  return { kind: "unary", type, operator, operand: converted(operand, type) };
}

/** Undefined if the operator does not apply to the operands' types. */
export function binary(operator: CBinaryOperator, left: CExpression, right: CExpression): CExpression | undefined {
  if (operator === "&&" || operator === "||") return { kind: "binary", type: INT, operator, left, right };
  if (left.type.kind === "pointer" || right.type.kind === "pointer") return onPointers(operator, left, right);
  const shifts = operator === "<<" || operator === ">>";
  const common = shifts ? promoted(left.type) : commonType(left.type, right.type);
  const type = isComparison(operator) ? INT : common;
  return { kind: "binary", type, operator, left: converted(left, common), right: converted(right, common) };
}

/** Undefined if the branches have no common type. */
export function conditional(condition: CExpression, first: CExpression, second: CExpression): CExpression | undefined {
  const [a, b] = [first.type, second.type];
  const type = a.kind === "pointer" ? a : b.kind === "pointer" ? b : commonType(a, b);
  const fits = (branch: CExpression): boolean => sameType(branch.type, type) || constantOf(branch) === 0n;
  if (type.kind === "pointer" && !(fits(first) && fits(second))) return undefined;
  return {
    kind: "conditional",
    type,
    condition,
    consequent: converted(first, type),
    alternative: converted(second, type),
  };
}

function onPointers(operator: CBinaryOperator, left: CExpression, right: CExpression): CExpression | undefined {
  const [pointer, other] = left.type.kind === "pointer" ? [left, right] : [right, left];
  const { type } = pointer;
  if (isComparison(operator)) {
    return { kind: "binary", type: INT, operator, left: converted(left, type), right: converted(right, type) };
  }
  const offsets = operator === "+" || (operator === "-" && pointer === left);
  if (!offsets || other.type.kind === "pointer") return undefined;
  return { kind: "binary", type, operator, left: pointer, right: converted(other, LONG) };
}
