/** Mixed sizes, in diy7's names: a letter for the size and a digit for the offset, within a location of eight bytes. */
import type { ByteRange } from "../cycles/cycle.js";
import type { AArch64Access } from "./vocabulary.js";

export const LOCATION_BYTES = 8;
/** What an access has unless it is given another. */
export const NATURAL_SIZE = "w0";

export const SIZES: ReadonlyMap<string, ByteRange> = new Map(
  Object.entries({ b: 1, h: 2, w: 4, q: 8 }).flatMap(([letter, size]) =>
    Array.from({ length: LOCATION_BYTES / size }, (_, i) => [letter + i * size, { offset: i * size, size }] as const),
  ),
);

const resizedKinds = new Map<AArch64Access, Map<string, AArch64Access>>();

/** The same instruction on other bytes. A pair has only its own size. */
export function resized(kind: AArch64Access, size: string): AArch64Access {
  const natural = naturalOf(kind);
  if (size === NATURAL_SIZE || natural.pair) return natural;
  const known = resizedKinds.get(natural) ?? new Map<string, AArch64Access>();
  const named = (name: string): string => (name === "" ? size : `${name}.${size}`);
  const made = known.get(size) ?? {
    ...natural,
    name: named(natural.name),
    bytes: SIZES.get(size) as ByteRange,
    resized: { natural, size },
  };
  resizedKinds.set(natural, known.set(size, made));
  return made;
}

export function naturalOf(kind: AArch64Access): AArch64Access {
  return kind.resized?.natural ?? kind;
}

/** Such as `A.h2`, or `h2` for a plain access. */
export function withSize(annotation: string, size: string = NATURAL_SIZE): string {
  if (size === NATURAL_SIZE) return annotation;
  return annotation === "P" ? size : `${annotation}.${size}`;
}
