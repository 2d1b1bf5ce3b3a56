import { acquires, type OperationName, WIDTHS } from "../../litmus/c/operation.js";
import { FETCHES, type MemoryOrder } from "../../litmus/c/syntax.js";
import type { Family } from "../cycles/family.js";
import {
  FENCES,
  fencesOnlyRelaxed,
  hasOneUpdate,
  isOrdered,
  isStrict,
  loadsAndStores,
  outlinesOf,
  SOME_UPDATE,
  updates,
  withUpdates,
} from "./alphabet.js";
import type { CAccess, CFence, Outline } from "./outline.js";

/** They bound the tests of three threads or more. */
interface Bounds {
  readonly threads: number;
  readonly accesses: number;
}

export const DEFAULT_BOUNDS: Bounds = { threads: 4, accesses: 7 };

/** Every cycle that its description admits, the smallest first. No test is in two families. */
interface TestFamily {
  readonly description: string;
  outlines(): Iterable<Outline>;
}

const TWO_THREADS = { orders: FENCES, maxAccesses: 4, maxThreads: 2 };
const COMMON_UPDATES: readonly OperationName[] = ["exchange", "fetch_add", "compare_exchange"];
const ALL_UPDATES: readonly OperationName[] = ["exchange", ...FETCHES, "compare_exchange"];

/** What `verify` checks when no test is named. docs/mappings.md states the same bounds. */
export function testFamilies(bounds: Bounds = DEFAULT_BOUNDS): TestFamily[] {
  return [
    { description: "1 location, with each load, store and read-modify-write", outlines: oneLocation },
    {
      description: "2 threads of 32-bit loads and stores, with every order and every fence",
      outlines: () => outlinesOf({ ...TWO_THREADS, accesses: loadsAndStores(32) }),
    },
    { description: "2 threads with 128-bit loads and stores, with every order or fence", outlines: wide },
    {
      description: "2 threads with a 32-bit exchange, fetch_add or compare-exchange beside every order or fence",
      outlines: commonUpdates,
    },
    { description: "2 threads of 8-, 16- or 64-bit loads and stores, with every order or fence", outlines: narrow },
    { description: "2 threads with each other read-modify-write, at every order and width", outlines: otherUpdates },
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

/** Coherence, single-copy atomicity and the atomicity of read-modify-writes. */
function* oneLocation(): Generator<Outline> {
  const family = { ...TWO_THREADS, maxAccesses: 3, sameLocation: true, orders: FENCES.slice(0, 1) };
  for (const width of WIDTHS) yield* where(outlinesOf({ ...family, accesses: loadsAndStores(width) }), hasNoWideRace);
  const kinds = updates(ALL_UPDATES, WIDTHS).filter(({ width, order }) => width < 128 || order === "relaxed");
  yield* withUpdates(outlinesOf({ ...TWO_THREADS, maxAccesses: 2, accesses: [SOME_UPDATE] }), kinds);
}

function* narrow(): Generator<Outline> {
  for (const width of [8, 16, 64]) {
    yield* outlinesOf({ ...TWO_THREADS, joins: fencesOnlyRelaxed, accesses: loadsAndStores(width) });
  }
}

function* wide(): Generator<Outline> {
  const shares = (a: CAccess, b: CAccess): boolean => a.width === b.width;
  const mixed = { ...TWO_THREADS, joins: fencesOnlyRelaxed, shares, accesses: loadsAndStores(32, 128) };
  const hasBothWidths = (kinds: readonly CAccess[]): boolean => kinds.some((kind) => !shares(kind, kinds[0]));
  yield* where(outlinesOf(mixed, hasBothWidths), hasNoWideRace);
  yield* where(outlinesOf({ ...TWO_THREADS, joins: isOrdered, accesses: loadsAndStores(128) }), hasNoWideRace);
}

/** Two threads with one read-modify-write. `beside` judges its neighbour, and the other thread is strict. */
function aroundUpdate(beside: (neighbour: CAccess, fence: CFence) => boolean, other = isStrict): Iterable<Outline> {
  const joins = (from: CAccess, fence: CFence, to: CAccess): boolean => {
    if (from !== SOME_UPDATE && to !== SOME_UPDATE) return other(from, fence, to);
    return beside(from === SOME_UPDATE ? to : from, fence);
  };
  const accesses = [...loadsAndStores(32), SOME_UPDATE];
  return outlinesOf({ ...TWO_THREADS, accesses, joins }, hasOneUpdate);
}

function commonUpdates(): Iterable<Outline> {
  const outlines = aroundUpdate((neighbour, fence) => fencesOnlyRelaxed(neighbour, fence, SOME_UPDATE));
  return withUpdates(outlines, updates(COMMON_UPDATES, [32]));
}

function* otherUpdates(): Generator<Outline> {
  const isCommon = ({ operation, width }: CAccess): boolean => width === 32 && COMMON_UPDATES.includes(operation);
  const isFenced = (from: CAccess, fence: CFence, to: CAccess): boolean =>
    fence.order !== undefined && isStrict(from, fence, to);
  for (const beside of ["relaxed", "seq_cst"] satisfies MemoryOrder[]) {
    const outlines = aroundUpdate(({ order }, fence) => order === beside && fence.order === undefined, isFenced);
    const kinds = updates(ALL_UPDATES, WIDTHS).filter(
      (kind) => !isCommon(kind) && (kind.order === "seq_cst") === (beside === "seq_cst"),
    );
    yield* where(withUpdates(outlines, kinds), (outline) => hasNoWideRace(outline) || acquiresMessage(outline));
  }
}

/** The one race that cannot be left out: a read-modify-write acquires only what another thread has written. */
function acquiresMessage({ shape, threads }: Outline): boolean {
  const [{ kind }] = threads[1];
  return shape === "MP" && kind.role === "update" && acquires(kind.order);
}

function manyThreads(
  { threads, accesses: maxAccesses }: Bounds,
  accesses: readonly CAccess[],
): Family<CAccess, CFence> {
  const joins = (from: CAccess, fence: CFence, to: CAccess): boolean =>
    from !== SOME_UPDATE && to !== SOME_UPDATE && isOrdered(from, fence, to);
  return { accesses, orders: FENCES, joins, minAccesses: 5, maxAccesses, maxThreads: threads };
}

/** Release sequences: the read-modify-write is alone in its thread, and passes on what another thread released. */
function relays({ threads, accesses }: Bounds): Iterable<Outline> {
  const bounds = { threads: Math.min(threads, 3), accesses: Math.min(accesses, 5) };
  const outlines = outlinesOf(manyThreads(bounds, [...loadsAndStores(32), SOME_UPDATE]), hasOneUpdate);
  return withUpdates(outlines, updates(COMMON_UPDATES, [32], ["relaxed"]));
}
