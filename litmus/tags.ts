// Memory tagging, as a test asks for it.
import { rememberingLast } from "./cache.js";
import { forEachComparison, placesNamed } from "./places.js";
import { TAG_STATUS } from "./registers.js";
import type { Literal, Place, Proposition, Test } from "./test.js";
import { TAG_VARIANTS, type TagVariant, tagVariantsIn } from "./variants.js";

/** The bytes that share a tag. */
export const TAG_GRANULE = 16;

/** How the cores of a tagged test check their accesses. */
export interface Tagging {
  /** `asym` checks loads synchronously, and stores and atomics asynchronously. */
  readonly checks: "sync" | "async" | "asym";
  readonly checksLoads: boolean;
  /** After a synchronous fault the core stops, runs the instruction again, or goes on to the next. */
  readonly onFault: "fatal" | "handled" | "skip";
}

/** Nothing if neither the test nor `given` asks for tags. Of two variants that clash, the test's own wins. */
export function taggingOf(test: Test, given: readonly string[] = []): Tagging | undefined {
  if (test.language === "C") return undefined;
  if (!given.includes("memtag") && !usesTags(test)) return undefined;
  const named = [...given.filter(isTagVariant), ...tagVariantsIn(test.info)];
  return {
    checks: named.findLast((name) => name === "sync" || name === "async" || name === "asym") ?? "sync",
    checksLoads: !named.includes("store-only"),
    onFault: named.findLast((name) => name === "fatal" || name === "handled" || name === "skip") ?? "fatal",
  };
}

function isTagVariant(name: string): name is TagVariant {
  return (TAG_VARIANTS as readonly string[]).includes(name);
}

const TAG_INSTRUCTIONS: readonly string[] = ["load-tag", "store-tag", "random-tag"];

const usesTags = rememberingLast(
  (test: Test): boolean =>
    tagVariantsIn(test.info).includes("memtag") ||
    hasInstruction(test, TAG_INSTRUCTIONS) ||
    placesNamed(test).some(isAboutTags) ||
    test.initial.some(({ place }) => isAboutTags(place)) ||
    addressesIn(test).some(({ colour }) => colour !== undefined),
);

export function hasInstruction(test: Test, kinds: readonly string[]): boolean {
  return (
    test.language === "AArch64" &&
    test.cores.some((code) => code.some((line) => line.kind === "instruction" && kinds.includes(line.instruction.kind)))
  );
}

export function isAboutTags(place: Place): boolean {
  return place.kind === "memory" ? place.granule !== undefined : place.kind === "fault" || place.name === TAG_STATUS;
}

/** Every address that the test spells out. */
export function addressesIn({ initial, filter, condition }: Test): (Literal & { readonly kind: "address" })[] {
  const addresses: (Literal & { readonly kind: "address" })[] = [];
  const add = (value: Literal | undefined): void => {
    if (value?.kind === "address") addresses.push(value);
    else if (value?.kind === "list") value.items.forEach(add);
  };
  const addAll = (proposition: Proposition): void =>
    forEachComparison(proposition, (comparison) => comparison.kind === "equals" && add(comparison.value));
  for (const { value } of initial) add(value);
  addAll(condition.proposition);
  if (filter) addAll(filter);
  return addresses;
}
