import { bitLength, compute, type Operator } from "./operator.js";

/** An unsigned number that may depend on what reads return. `bits` bounds its length. */
export type Expression = Constant | ReadResult | OperatorNode;

interface Constant {
  readonly kind: "constant";
  readonly bits: number;
  readonly value: bigint;
}

interface ReadResult {
  readonly kind: "read";
  readonly bits: number;
  /** The read's index in its path. */
  readonly access: number;
}

export interface OperatorNode {
  readonly kind: "operation";
  readonly bits: number;
  readonly operator: Operator;
  readonly width: number;
  readonly left: Expression;
  readonly right: Expression;
}

export function literal(value: bigint): Constant {
  return { kind: "constant", bits: bitLength(value), value };
}

const ZERO = literal(0n);
const ONE = literal(1n);

export function lowBits(expression: Expression, width: number): Expression {
  if (expression.bits <= width) return expression;
  if (expression.kind === "constant") return literal(BigInt.asUintN(width, expression.value));
  return operation("and", expression.bits, expression, literal((1n << BigInt(width)) - 1n));
}

/** Simplifies as it builds: an address such as `x + (r ^ r)` must come out constant, or the core would fork on it. */
export function operation(operator: Operator, width: number, first: Expression, second: Expression): Expression {
  const swap = first.kind === "constant" && COMMUTATIVE.has(operator);
  const left = lowBits(swap ? second : first, width);
  const right = lowBits(swap ? first : second, width);
  if (right.kind === "constant") {
    if (left.kind === "constant") return literal(compute(operator, width, left.value, right.value));
    const simpler = withConstant(operator, width, left, right);
    if (simpler) return simpler;
  } else if (sameExpression(left, right)) {
    if (operator === "xor" || operator === "sub" || operator === "ult" || operator === "slt") return ZERO;
    if (operator === "and" || operator === "or") return left;
    if (operator === "eq") return ONE;
  }
  return { kind: "operation", bits: resultBits(operator, width, left, right), operator, width, left, right };
}

const COMMUTATIVE: ReadonlySet<Operator> = new Set(["add", "mul", "and", "or", "xor", "eq"]);

function withConstant(operator: Operator, width: number, left: Expression, right: Constant): Expression | undefined {
  switch (operator) {
    case "add":
      if (left.kind === "operation" && left.operator === "add" && left.width === width) {
        if (left.right.kind === "constant")
          return operation("add", width, left.left, literal(left.right.value + right.value));
      }
      return right.value === 0n ? left : undefined;
    case "sub":
      return operation("add", width, left, literal(BigInt.asUintN(width, -right.value)));
    case "or":
    case "xor":
    case "shl":
    case "ashr":
      return right.value === 0n ? left : undefined;
    case "lshr":
      if (right.value >= left.bits) return ZERO;
      return right.value === 0n ? left : undefined;
    case "mul":
      return right.value === 0n ? ZERO : undefined;
    case "and":
      if (BigInt.asUintN(left.bits, right.value) === 0n) return ZERO;
      return BigInt.asUintN(left.bits, ~right.value) === 0n ? left : undefined;
    case "sext":
      return left.bits < right.value || right.value >= width ? left : undefined;
    default:
      return undefined;
  }
}

function resultBits(operator: Operator, width: number, left: Expression, right: Expression): number {
  switch (operator) {
    case "eq":
    case "ult":
    case "slt":
      return 1;
    case "and":
      return Math.min(left.bits, right.bits);
    case "or":
    case "xor":
      return Math.max(left.bits, right.bits);
    case "lshr":
      return right.kind === "constant" ? left.bits - Number(right.value) : left.bits;
    case "shl":
      return right.kind === "constant" ? Math.min(width, left.bits + Number(right.value)) : width;
    default:
      return width;
  }
}

/** True only if the two are built alike. It looks `depth` levels down, so a long chain costs no more than a short. */
export function sameExpression(a: Expression, b: Expression, depth = 6): boolean {
  if (a === b) return true;
  if (a.kind === "constant") return b.kind === "constant" && a.value === b.value;
  if (a.kind !== "operation" || b.kind !== "operation" || depth === 0) return false;
  return (
    a.operator === b.operator &&
    a.width === b.width &&
    sameExpression(a.right, b.right, depth - 1) &&
    sameExpression(a.left, b.left, depth - 1)
  );
}

/** Whether expressions of two different runs are built alike, all the way down. */
export function builtAlike(ours: readonly Expression[], theirs: readonly Expression[]): boolean {
  if (ours.length !== theirs.length) return false;
  const matched = new Map<Expression, Expression>();
  const pending = ours.map((each, i) => [each, theirs[i]]);
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [a, b] = pair;
    if (matched.get(a) === b) continue;
    matched.set(a, b);
    if (a.kind === "operation" && b.kind === "operation" && a.operator === b.operator && a.width === b.width)
      pending.push([a.left, b.left], [a.right, b.right]);
    else if (a.kind === "read" && b.kind === "read" ? a.access !== b.access : !sameExpression(a, b, 0)) return false;
  }
  return true;
}

/** False only if the expression cannot have this value, whatever its reads return. */
export function mayEqual(expression: Expression, value: bigint): boolean {
  if (expression.kind === "operation" && expression.operator === "add" && expression.right.kind === "constant")
    return mayEqual(expression.left, BigInt.asUintN(expression.width, value - expression.right.value));
  return (value & ~possibleOnes(expression, 6)) === 0n;
}

/** The bits that may be set, as far as `depth` levels show. */
function possibleOnes(expression: Expression, depth: number): bigint {
  if (expression.kind === "constant") return expression.value;
  const all = (1n << BigInt(expression.bits)) - 1n;
  if (expression.kind === "read" || depth === 0) return all;
  const { operator } = expression;
  const left = possibleOnes(expression.left, depth - 1);
  const right = possibleOnes(expression.right, depth - 1);
  const either = left | right;
  if (operator === "and") return left & right;
  if (operator === "or" || operator === "xor") return either;
  if (operator === "shl" && expression.right.kind === "constant" && right < expression.bits)
    return (left << right) & all;
  if (operator === "add" && sameExpression(expression.left, expression.right)) return (left << 1n) & all;
  // A sum has no bit below the lowest of its operands, and at most one above their highest.
  if (operator === "add") return ((2n << BigInt(bitLength(either))) - 1n) & -(either & -either) & all;
  return operator === "sext" && expression.right.kind === "constant" && left >> (right - 1n) === 0n ? left : all;
}
