import { type Expression, literal, lowBits, operation } from "./expression.js";
import type { Operator } from "./operator.js";

/** Some accesses of one path: bit i stands for access i. */
export type AccessSet = bigint;

export function only(access: number): AccessSet {
  return 1n << BigInt(access);
}

/**
 * What a register holds. Dependencies are syntactic, so they travel beside the expression and outlive its
 * simplification: `r ^ r` is the constant zero and still depends on r.
 */
export interface Value {
  readonly expression: Expression;
  /** The reads that it was computed from. */
  readonly sources: AccessSet;
  /** Those, and the reads that only picked between inputs, as in CSEL. */
  readonly pickers: AccessSet;
  /** True if it follows from a free choice, as the status of a store-exclusive does. */
  readonly chosen: boolean;
  readonly doubt?: Doubt;
}

/**
 * A compare-and-swap that succeeds may return what it read, and not its expected value, and then lacks that value's
 * dependencies. This marks what comes of the expected value where only that case has been explored.
 */
export interface Doubt {
  /** Of the instructions whose other case would differ. */
  readonly sites: readonly number[];
  readonly expected: Pick<Value, "sources" | "pickers">;
}

/** A doubt ends when the value meets one that surely has those dependencies, as when the two are compared. */
function doubtOf(a: Value, b: Value): Doubt | undefined {
  if (a.doubt && b.doubt)
    return { sites: [...new Set([...a.doubt.sites, ...b.doubt.sites])], expected: { sources: -1n, pickers: -1n } };
  const [doubt, other] = a.doubt ? [a.doubt, b] : [b.doubt, a];
  const isSettled =
    doubt && (doubt.expected.sources & ~other.sources) === 0n && (doubt.expected.pickers & ~other.pickers) === 0n;
  return isSettled ? undefined : doubt;
}

export function constant(value: bigint): Value {
  return { expression: literal(value), sources: 0n, pickers: 0n, chosen: false };
}

/** The number, if no read can change it. */
export function known({ expression }: Value): bigint | undefined {
  return expression.kind === "constant" ? expression.value : undefined;
}

function derived(expression: Expression, a: Value, b: Value): Value {
  const value = {
    expression,
    sources: a.sources | b.sources,
    pickers: a.pickers | b.pickers,
    chosen: a.chosen || b.chosen,
  };
  return a.doubt || b.doubt ? { ...value, doubt: doubtOf(a, b) } : value;
}

function rewritten(value: Value, expression: Expression): Value {
  if (expression === value.expression) return value;
  if (value.doubt) return { ...value, expression };
  return { expression, sources: value.sources, pickers: value.pickers, chosen: value.chosen };
}

/** Cuts both operands to `width` bits first. */
export function apply(operator: Operator, width: number, left: Value, right: Value): Value {
  return derived(operation(operator, width, left.expression, right.expression), left, right);
}

export function truncate(value: Value, width: number): Value {
  return rewritten(value, lowBits(value.expression, width));
}

export function extract(value: Value, lowBit: number, width: number): Value {
  const { expression } = value;
  if (lowBit === 0) return truncate(value, width);
  const shifted = operation("lshr", Math.max(expression.bits, lowBit + width), expression, literal(BigInt(lowBit)));
  return rewritten(value, lowBits(shifted, width));
}

export function signExtend(value: Value, from: number, to: number): Value {
  return rewritten(value, operation("sext", to, lowBits(value.expression, from), literal(BigInt(from))));
}

/** Joins parts of `partWidth` bits each, the least significant first. */
export function concatenate(parts: readonly Value[], partWidth: number): Value {
  const width = parts.length * partWidth;
  return parts
    .map((part, i) => apply("shl", width, truncate(part, partWidth), constant(BigInt(i * partWidth))))
    .reduce((low, high) => apply("or", width, low, high));
}

/** `value`, depending also on all that `other` depends on. */
export function dependingOn(value: Value, other: Value): Value {
  return derived(value.expression, value, other);
}

/** `value`, with a pick dependency on all that `condition` depends on. */
export function pickedBy(value: Value, condition: Value): Value {
  const { expression, sources } = value;
  const picked = {
    expression,
    sources,
    pickers: value.pickers | condition.pickers,
    chosen: value.chosen || condition.chosen,
  };
  return value.doubt || condition.doubt ? { ...picked, doubt: doubtOf(value, { ...condition, sources: 0n }) } : picked;
}
