// The operators of cat. Each writes into `out`, which starts as zeros and overlaps no operand.
import { type Arena, lowestBit } from "./arena.js";

export function union({ words, stride }: Arena, out: number, a: number, b: number, rows: number): void {
  for (let i = 0, end = rows * stride; i < end; i++) words[out + i] = words[a + i] | words[b + i];
}

export function intersection({ words, stride }: Arena, out: number, a: number, b: number, rows: number): void {
  for (let i = 0, end = rows * stride; i < end; i++) words[out + i] = words[a + i] & words[b + i];
}

export function difference({ words, stride }: Arena, out: number, a: number, b: number, rows: number): void {
  for (let i = 0, end = rows * stride; i < end; i++) words[out + i] = words[a + i] & ~words[b + i];
}

export function complement(arena: Arena, out: number, a: number, rows: number): void {
  for (let row = 0; row < rows; row++) arena.addRange(out, row, 0, arena.size);
  difference(arena, out, out, a, rows);
}

/** Adds to the row `out` all that `relation` reaches in one step from the row `from`. */
export function image({ words, stride }: Arena, out: number, from: number, relation: number): void {
  for (let word = 0; word < stride; word++) {
    for (let rest = words[from + word]; rest !== 0; rest &= rest - 1) {
      const row = relation + ((word << 5) + lowestBit(rest)) * stride;
      for (let i = 0; i < stride; i++) words[out + i] |= words[row + i];
    }
  }
}

export function sequence(arena: Arena, out: number, a: number, b: number): void {
  for (let row = 0, end = arena.size * arena.stride; row < end; row += arena.stride)
    image(arena, out + row, a + row, b);
}

/** `[set]; relation` */
export function restrictDomain(arena: Arena, out: number, set: number, relation: number): void {
  copyRows(arena, out, set, relation, arena.stride);
}

export function product(arena: Arena, out: number, from: number, to: number): void {
  copyRows(arena, out, from, to, 0);
}

function copyRows({ words, stride }: Arena, out: number, set: number, source: number, sourceStride: number): void {
  for (let word = 0; word < stride; word++) {
    for (let rest = words[set + word]; rest !== 0; rest &= rest - 1) {
      const event = (word << 5) + lowestBit(rest);
      for (let i = 0; i < stride; i++) words[out + event * stride + i] = words[source + event * sourceStride + i];
    }
  }
}

/** `relation; [set]` */
export function restrictRange({ words, size, stride }: Arena, out: number, set: number, relation: number): void {
  for (let word = 0; word < stride; word++) {
    const mask = words[set + word];
    for (let i = word, end = size * stride; i < end; i += stride) words[out + i] = words[relation + i] & mask;
  }
}

export function inverse(arena: Arena, out: number, a: number): void {
  const { words, size, stride } = arena;
  for (let from = 0; from < size; from++) {
    for (let word = 0; word < stride; word++) {
      for (let rest = words[a + from * stride + word]; rest !== 0; rest &= rest - 1) {
        arena.add(out, (word << 5) + lowestBit(rest), from);
      }
    }
  }
}

/** Warshall's algorithm, a row at a time. */
export function closure(arena: Arena, out: number, a: number): void {
  const { words, size, stride } = arena;
  union(arena, out, a, a, size);
  const end = out + size * stride;
  for (let middle = 0; middle < size; middle++) {
    const onward = out + middle * stride;
    if (arena.isEmpty(onward, 1)) continue;
    const word = middle >> 5;
    const bit = 1 << middle;
    for (let row = out; row < end; row += stride) {
      if ((words[row + word] & bit) === 0) continue;
      for (let i = 0; i < stride; i++) words[row + i] |= words[onward + i];
    }
  }
}

export function identity(arena: Arena, out: number, set: number): void {
  for (let event = 0; event < arena.size; event++) if (arena.has(set, 0, event)) arena.add(out, event, event);
}

export function domain(arena: Arena, out: number, a: number): void {
  for (let event = 0; event < arena.size; event++)
    if (!arena.isEmpty(a + event * arena.stride, 1)) arena.add(out, 0, event);
}

export function range(arena: Arena, out: number, a: number): void {
  for (let event = 0; event < arena.size; event++) union(arena, out, out, a + event * arena.stride, 1);
}

export function isIrreflexive(arena: Arena, a: number): boolean {
  for (let event = 0; event < arena.size; event++) if (arena.has(a, event, event)) return false;
  return true;
}

export function areEqual({ words, stride }: Arena, a: number, b: number, rows: number): boolean {
  for (let i = 0, end = rows * stride; i < end; i++) if (words[a + i] !== words[b + i]) return false;
  return true;
}
