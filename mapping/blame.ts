/** The table whose rows stand in for suspects, to see which of those are at fault. */
export const REFERENCE_MAPPING = "armv8";

/** It takes the place of that one where a store is the fault, since none of its loads stores. */
export const READ_ONLY_MAPPING = "lse2";

/**
 * Suspects that must all be replaced before a fault goes, and of which none can be spared. The earlier ones are
 * cleared first. None, if replacing them all does not help.
 */
export function culprits<T>(suspects: readonly T[], isCured: (replaced: readonly T[]) => boolean): readonly T[] {
  if (!isCured(suspects)) return [];
  let remaining = suspects;
  for (const suspect of suspects) {
    const others = remaining.filter((each) => each !== suspect);
    if (isCured(others)) remaining = others;
  }
  return remaining;
}
