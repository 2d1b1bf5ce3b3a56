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

/** The words of all the `Variant=` lines in a test's header, in lower case. */
export function variantsIn(info: Test["info"]): string[] {
  const words: string[] = [];
  for (let i = 0; i < info.length; i++) if (info[i][0] === "Variant") words.push(...variantWords(info[i][1]));
  return words;
}

export function tagVariantsIn(info: Test["info"]): TagVariant[] {
  return variantsIn(info).flatMap((word) => tagVariantNamed(word) ?? []);
}
