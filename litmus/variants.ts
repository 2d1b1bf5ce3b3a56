import type { Test } from "./test.js";

/** herd7's variants for memory tagging. `memtag` switches it on, and the others say how it works where it is on. */
export const TAG_VARIANTS = ["memtag", "sync", "async", "asym", "store-only", "fatal", "handled", "skip"] as const;

export type TagVariant = (typeof TAG_VARIANTS)[number];

const SYNONYMS: ReadonlyMap<string, TagVariant> = new Map([
  ["mte", "memtag"],
  ["tagmem", "memtag"],
  ["synchronous", "sync"],
  ["asynchronous", "async"],
  ["asymmetric", "asym"],
  ["precise", "fatal"],
  ["imprecise", "handled"],
  ["faulttonext", "skip"],
]);

export function tagVariantNamed(written: string): TagVariant | undefined {
  const name = written.toLowerCase();
  return SYNONYMS.get(name) ?? TAG_VARIANTS.find((variant) => variant === name);
}

/** The words of a `Variant=` line. */
export function variantWords(line: string): string[] {
  return line.toLowerCase().match(/[^\s,;]+/g) ?? [];
}

export function tagVariantsIn(info: Test["info"]): TagVariant[] {
  const named: TagVariant[] = [];
  for (const [key, value] of info)
    if (key === "Variant") named.push(...variantWords(value).flatMap((word) => tagVariantNamed(word) ?? []));
  return named;
}
