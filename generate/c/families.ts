import { WIDTHS } from "../../litmus/c/operation.js";
import type { Family } from "../cycles/family.js";
import {
  FENCES,
  fencesOnlyRelaxed,
  hasOneUpdate,
  isOrdered,
  loadsAndStores,
  outlinesOf,
  SOME_UPDATE,
  withUpdates,
} from "./alphabet.js";
import type { CAccessKind, CFence, Outline } from "./outline.js";

/** They bound the tests of three threads or more. */
export interface SuiteBounds {
  readonly threads: number;
  readonly accesses: number;
}

export const DEFAULT_BOUNDS: SuiteBounds = { threads: 4, accesses: 7 };

/** Every cycle that its description admits, the smallest first. No test is in two families. */
interface TestFamily {
  readonly description: string;
  outlines(): Iterable<Outline>;
}

const TWO_THREADS = { orders: FENCES, maxAccesses: 4, maxThreads: 2 };

/** Cycles show how operations work together, which the tests of each one's guarantees do not. */
export function cycleFamilies(bounds: SuiteBounds = DEFAULT_BOUNDS): TestFamily[] {
  return [
    { description: "1 location, with each load and store", outlines: oneLocation },
    {
      description: "2 threads of 32-bit loads and stores, with every order and every fence",
      outlines: () => outlinesOf({ ...TWO_THREADS, accesses: loadsAndStores(32) }),
    },
    { description: "2 threads with 128-bit loads and stores, with every order or fence", outlines: wide },
    {
      description: "3 threads, one of them a relaxed 32-bit read-modify-write",
      outlines: () => relays(bounds),
    },
    {
      description: `3 to ${bounds.threads} threads with up to ${bounds.accesses} 32-bit loads and stores, each thread ordered`,
      outlines: () => outlinesOf(manyThreads(bounds, loadsAndStores(32))),
    },
  ];
}

function* where<T>(items: Iterable<T>, admits: (item: T) => boolean): Generator<T> {
  for (const item of items) if (admits(item)) yield item;
}

/** A 128-bit write may be a compare-and-swap loop, and two of those that race take a hundred times as long to check. */
function hasNoWideRace({ threads, locations }: Outline): boolean {
  return locations.every((location) => {
    const writers = threads.filter((thread) =>
      thread.some((step) => step.location === location && step.kind.width === 128 && step.kind.role !== "load"),
    );
    return writers.length < 2;
  });
}

/** Coherence and single-copy atomicity. */
function* oneLocation(): Generator<Outline> {
  const family = { ...TWO_THREADS, maxAccesses: 3, sameLocation: true, orders: FENCES.slice(0, 1) };
  for (const width of WIDTHS) yield* where(outlinesOf({ ...family, accesses: loadsAndStores(width) }), hasNoWideRace);
}

function* wide(): Generator<Outline> {
  const shares = (a: CAccessKind, b: CAccessKind): boolean => a.width === b.width;
  const mixed = { ...TWO_THREADS, joins: fencesOnlyRelaxed, shares, accesses: loadsAndStores(32, 128) };
  const hasBothWidths = (kinds: readonly CAccessKind[]): boolean => kinds.some((kind) => !shares(kind, kinds[0]));
  yield* where(outlinesOf(mixed, hasBothWidths), hasNoWideRace);
  yield* where(outlinesOf({ ...TWO_THREADS, joins: isOrdered, accesses: loadsAndStores(128) }), hasNoWideRace);
}

function manyThreads(
  { threads, accesses: maxAccesses }: SuiteBounds,
  accesses: readonly CAccessKind[],
): Family<CAccessKind, CFence> {
  const joins = (from: CAccessKind, fence: CFence, to: CAccessKind): boolean =>
    from !== SOME_UPDATE && to !== SOME_UPDATE && isOrdered(from, fence, to);
  return { accesses, orders: FENCES, joins, minAccesses: 5, maxAccesses, maxThreads: threads };
}

/** Release sequences: the read-modify-write is alone in its thread, and passes on what another thread released. */
function relays({ threads, accesses }: SuiteBounds): Iterable<Outline> {
  const bounds = { threads: Math.min(threads, 3), accesses: Math.min(accesses, 5) };
  const outlines = outlinesOf(manyThreads(bounds, [...loadsAndStores(32), SOME_UPDATE]), hasOneUpdate);
  return withUpdates(outlines);
}
