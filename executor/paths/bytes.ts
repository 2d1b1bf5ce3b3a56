import { type Expression, literal, lowBits, operation } from "../expression.js";

export function sliceBytes(value: Expression, offset: number, size: number): Expression {
  const width = Math.max(value.bits, (offset + size) * 8);
  return lowBits(operation("lshr", width, value, literal(BigInt(offset * 8))), size * 8);
}

/** Joins pieces of memory, the lowest address first. It halves the list, so that a large array costs n log n bits. */
export function concatenateBytes(pieces: readonly { readonly value: Expression; readonly size: number }[]): Expression {
  if (pieces.length === 1) return pieces[0].value;
  const low = pieces.slice(0, pieces.length >> 1);
  const bitsOf = (some: typeof pieces): number => some.reduce((sum, { size }) => sum + size * 8, 0);
  const width = bitsOf(pieces);
  const high = operation("shl", width, concatenateBytes(pieces.slice(low.length)), literal(BigInt(bitsOf(low))));
  return operation("or", width, concatenateBytes(low), high);
}
