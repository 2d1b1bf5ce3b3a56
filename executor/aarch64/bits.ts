import { apply, constant, extract, truncate, type Value } from "../value.js";

export const NOTHING: Value = constant(0n);
export const ONE: Value = constant(1n);

export function small(number: number): Value {
  return number === 0 ? NOTHING : constant(BigInt(number));
}

function ones(width: number): bigint {
  return (1n << BigInt(width)) - 1n;
}

export function invert(value: Value, width: number): Value {
  return apply("xor", width, value, constant(ones(width)));
}

export function negate(value: Value, width: number): Value {
  return apply("sub", width, NOTHING, value);
}

/** `whole`, of `width` bits, with the `length` bits from `lowBit` up replaced by `part`. */
export function insert(whole: Value, width: number, part: Value, lowBit: number, length: number): Value {
  const kept = apply("and", width, whole, constant(ones(width) ^ (ones(length) << BigInt(lowBit))));
  return apply("or", width, kept, apply("shl", width, truncate(part, length), small(lowBit)));
}

/** The low `count` parts of a value, of `partWidth` bits each, the least significant first. */
export function split(value: Value, partWidth: number, count: number): Value[] {
  return Array.from({ length: count }, (_, i) => extract(value, i * partWidth, partWidth));
}
