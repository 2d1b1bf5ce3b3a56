import { type AArch64Family, type FamilyChoice, familyOf, whatRuns } from "../generate/aarch64/family.js";
import type { AArch64Access, Order } from "../generate/aarch64/vocabulary.js";
import type { Cycle } from "../generate/cycles/cycle.js";
import { countCycles, cyclesOf } from "../generate/cycles/family.js";

const DEFAULT_SIZE = 4;

/** Small enough to be quick, and with one of each thing that the Arm model tells apart. */
export function searchChoice(given: FamilyChoice): FamilyChoice {
  const bounds = given.shapes === undefined && {
    size: given.size ?? DEFAULT_SIZE,
    perThread: given.perThread ?? 2,
    sameLocation: true,
  };
  const acquirePc = whatRuns(given, ["LDAPUR", "LDAPR"]).slice(0, 1);
  return {
    ...given,
    ...bounds,
    loads: given.loads ?? ["LDR", ...acquirePc, "LDAR"],
    stores: given.stores ?? ["STR", "STLR"],
    atomics: given.atomics ?? whatRuns(given, ["SWP", "SWPA", "SWPL", "SWPAL", "STADD", "LXSXAL"]),
    barriers: given.barriers ?? ["DMB.SY", "DMB.LD", "DMB.ST"],
    dependencies: given.dependencies ?? ["addr", "data", "ctrl", "ctrlisb"],
  };
}

/** Some consecutive cycles of one size. Plain data, from which any thread can make the tests. */
export interface FamilySlice {
  readonly size: number;
  readonly from: number;
  readonly count: number;
}

/** Part of what a results file means: changing it makes old shards unlike new ones. */
const SLICE_LENGTH = 50;

/** A family, taken a size at a time. */
export class SearchSpace {
  private readonly bySize = new Map<number, AArch64Family>();
  private cursor:
    | { readonly size: number; at: number; readonly cycles: Iterator<Cycle<AArch64Access, Order>> }
    | undefined;

  /** A named shape's size is that of its plain form, with or without atomics in it. */
  constructor(choice: FamilyChoice) {
    const family = familyOf(choice);
    if ("shapes" in family) {
      const sizes = family.shapes.map((shape) => shape.threads.flat().length);
      for (const size of sizes.toSorted((a, b) => a - b)) {
        this.bySize.set(size, { ...family, shapes: family.shapes.filter((_, i) => sizes[i] === size) });
      }
      return;
    }
    for (let size = 2; size <= family.maxAccesses; size++) {
      this.bySize.set(size, { ...family, minAccesses: size, maxAccesses: size });
    }
  }

  *slices(): Generator<FamilySlice> {
    for (const [size, family] of this.bySize) {
      const total = Number(countCycles(family));
      for (let from = 0; from < total; from += SLICE_LENGTH)
        yield { size, from, count: Math.min(SLICE_LENGTH, total - from) };
    }
  }

  /** Quickest when slices are asked for in their order. */
  cyclesIn({ size, from, count }: FamilySlice): Cycle<AArch64Access, Order>[] {
    if (this.cursor?.size !== size || this.cursor.at > from) {
      this.cursor = { size, at: 0, cycles: cyclesOf(this.bySize.get(size) as AArch64Family) };
    }
    const cycles: Cycle<AArch64Access, Order>[] = [];
    for (const { cursor } = this; cursor.at < from + count; cursor.at++) {
      const { value } = cursor.cycles.next();
      if (cursor.at >= from) cycles.push(value);
    }
    return cycles;
  }
}

/** The bound of a search, for a choice that `searchChoice` has completed. */
export function describeBound(choice: FamilyChoice): string[] {
  const { shapes, size, threads, perThread } = choice;
  const threadLimit = threads === undefined ? "" : ` on up to ${threads} threads`;
  const extent =
    shapes === undefined
      ? `cycles of up to ${size} accesses${threadLimit}, with up to ${perThread} in a thread; an atomic counts as two in the size`
      : `the shapes ${shapes.join(", ")}`;
  const lists = (["loads", "stores", "atomics", "barriers", "dependencies"] as const).map(
    (list) => `${list}: ${choice[list]?.join(", ") || "none"}`,
  );
  return [extent, ...lists, ...(choice.sizes ? [`sizes: ${choice.sizes.join(", ")}`] : [])];
}

/** A conventional name grows with each barrier, dependency and ordering. */
export function plainestFirst(a: { readonly name: string }, b: { readonly name: string }): number {
  return a.name.length - b.name.length;
}
