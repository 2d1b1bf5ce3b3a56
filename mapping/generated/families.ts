import { MEMORY_ORDERS, type MemoryOrder, UPDATES } from "../../litmus/c/syntax.js";
import { cyclesOf, type Family } from "../cycles/family.js";
import { shapeName } from "../cycles/name.js";
import { planOf } from "../cycles/plan.js";
import { type OperationName, ordersOf, WIDTHS } from "../operation.js";
import type { CAccess, CFence, Outline, Step } from "./outline.js";

/** They bound the tests of three threads or more. */
export interface Bounds {
  readonly threads: number;
  readonly accesses: number;
}

export const DEFAULT_BOUNDS: Bounds = { threads: 4, accesses: 7 };

/** Every cycle that its description admits, the smallest first. No test is in two families. */
export interface TestFamily {
  readonly description: string;
  outlines(): Iterable<Outline>;
}

const FENCES: readonly CFence[] = [
  { name: "po" },
  ...MEMORY_ORDERS.filter((order) => order !== "relaxed").map((order) => ({ name: order, order })),
];

const TWO_THREADS = { orders: FENCES, maxAccesses: 4, maxThreads: 2 };
const ONE_LOCATION = { ...TWO_THREADS, maxAccesses: 3, sameLocation: true };
const COMMON_UPDATES: readonly OperationName[] = ["exchange", "fetch_add", "compare_exchange"];
const ALL_UPDATES: readonly OperationName[] = [...UPDATES, "compare_exchange"];

/** Holds the place of a read-modify-write in a cycle, until `withUpdates` puts each real one there. */
const SOME_UPDATE: CAccess = { role: "update", name: "rmw", operation: "exchange", order: "relaxed", width: 32 };

function loadsAndStores(...widths: readonly number[]): CAccess[] {
  return (["store", "load"] as const).flatMap((role) =>
    widths.flatMap((width) =>
      ordersOf(role).map((order) => ({ role, name: order + width, operation: role, order, width })),
    ),
  );
}

function updates(
  operations: readonly OperationName[],
  widths: readonly number[],
  orders: readonly MemoryOrder[] = MEMORY_ORDERS,
): CAccess[] {
  return widths.flatMap((width) =>
    operations.flatMap((operation) =>
      orders.flatMap((order) =>
        [false, true].map((discards) => ({ ...SOME_UPDATE, operation, order, width, discards })),
      ),
    ),
  );
}

function fencesOnlyRelaxed(from: CAccess, { order }: CFence, to: CAccess): boolean {
  return order === undefined || (from.order === "relaxed" && to.order === "relaxed");
}

/** All seq_cst, or relaxed around a seq_cst fence: such a thread shows whatever another reorders. */
function isStrict(from: CAccess, { order }: CFence, to: CAccess): boolean {
  if (from.order !== to.order) return false;
  return from.order === "seq_cst" ? order === undefined : from.order === "relaxed" && order === "seq_cst";
}

/** Strict; or release stores and acquire loads; or relaxed around the weakest fence that orders the two. */
function isOrdered(from: CAccess, fence: CFence, to: CAccess): boolean {
  if (isStrict(from, fence, to)) return true;
  if (fence.order === undefined) return [from, to].every(({ order }) => order === "release" || order === "acquire");
  const weakest = from.role === "load" ? "acquire" : to.role === "store" ? "release" : undefined;
  return fence.order === weakest && fencesOnlyRelaxed(from, fence, to);
}

function* outlinesOf(
  family: Family<CAccess, CFence>,
  admits: (kinds: CAccess[]) => boolean = () => true,
): Generator<Outline> {
  for (const cycle of cyclesOf(family)) {
    if (admits(cycle.map((step) => step.access))) yield { shape: shapeName(cycle), ...planOf(cycle) };
  }
}

function countUpdates(kinds: readonly CAccess[]): number {
  return kinds.filter((kind) => kind === SOME_UPDATE).length;
}

/** Each of `kinds` in place of `SOME_UPDATE`. The other accesses to its location take its width. */
function* withUpdates(outlines: Iterable<Outline>, kinds: readonly CAccess[]): Generator<Outline> {
  for (const outline of outlines) {
    const location = outline.threads.flat().find((step) => step.kind === SOME_UPDATE)?.location;
    for (const update of kinds) {
      const replace = (step: Step): Step => {
        if (step.location !== location) return step;
        return { ...step, kind: step.kind === SOME_UPDATE ? update : { ...step.kind, width: update.width } };
      };
      yield { ...outline, threads: outline.threads.map((thread) => thread.map(replace)) };
    }
  }
}

/** Two threads with one read-modify-write. `beside` judges its neighbour, and the other thread is strict. */
function aroundUpdate(beside: (neighbour: CAccess, fence: CFence) => boolean, other = isStrict): Iterable<Outline> {
  const joins = (from: CAccess, fence: CFence, to: CAccess): boolean => {
    if (from !== SOME_UPDATE && to !== SOME_UPDATE) return other(from, fence, to);
    return beside(from === SOME_UPDATE ? to : from, fence);
  };
  const accesses = [...loadsAndStores(32), SOME_UPDATE];
  return outlinesOf({ ...TWO_THREADS, accesses, joins }, (kinds) => countUpdates(kinds) === 1);
}

/** Coherence, single-copy atomicity and the atomicity of read-modify-writes. */
function* oneLocation(): Generator<Outline> {
  const orders = FENCES.slice(0, 1);
  for (const width of WIDTHS) yield* outlinesOf({ ...ONE_LOCATION, orders, accesses: loadsAndStores(width) });
  const accesses = [...loadsAndStores(32).filter(({ order }) => order === "relaxed"), SOME_UPDATE];
  yield* withUpdates(outlinesOf({ ...TWO_THREADS, maxAccesses: 2, accesses }), updates(ALL_UPDATES, WIDTHS));
}

function* narrowAndWide(): Generator<Outline> {
  const family = { ...TWO_THREADS, joins: fencesOnlyRelaxed, shares: (a: CAccess, b: CAccess) => a.width === b.width };
  const isWide = (kinds: CAccess[]): boolean => kinds.some(({ width }) => width === 128);
  yield* outlinesOf({ ...family, accesses: loadsAndStores(32, 128) }, isWide);
  for (const width of [8, 16, 64]) yield* outlinesOf({ ...family, accesses: loadsAndStores(width) });
}

function* otherUpdates(): Generator<Outline> {
  const isCommon = ({ operation, width }: CAccess): boolean => width === 32 && COMMON_UPDATES.includes(operation);
  const kinds = updates(ALL_UPDATES, WIDTHS).filter((kind) => !isCommon(kind));
  const fenced = (from: CAccess, fence: CFence, to: CAccess): boolean =>
    fence.order !== undefined && isStrict(from, fence, to);
  const bare = (order: MemoryOrder): Iterable<Outline> =>
    aroundUpdate((neighbour, fence) => neighbour.order === order && fence.order === undefined, fenced);
  yield* withUpdates(
    bare("relaxed"),
    kinds.filter(({ order }) => order !== "seq_cst"),
  );
  yield* withUpdates(
    bare("seq_cst"),
    kinds.filter(({ order }) => order === "seq_cst"),
  );
}

function manyThreads(
  { threads, accesses: maxAccesses }: Bounds,
  accesses: readonly CAccess[],
): Family<CAccess, CFence> {
  const joins = (from: CAccess, fence: CFence, to: CAccess): boolean =>
    from !== SOME_UPDATE && to !== SOME_UPDATE && isOrdered(from, fence, to);
  return { accesses, orders: FENCES, joins, minAccesses: 5, maxAccesses, maxThreads: threads };
}

/** What `verify` checks when no test is named. */
export function testFamilies(bounds: Bounds = DEFAULT_BOUNDS): TestFamily[] {
  const plain = loadsAndStores(32);
  const families: TestFamily[] = [
    {
      description: "1 location, with each load, store and read-modify-write at every order and width",
      outlines: oneLocation,
    },
    {
      description: "2 threads of 32-bit loads and stores, with every order and fence",
      outlines: () => outlinesOf({ ...TWO_THREADS, accesses: plain }),
    },
    {
      description: "2 threads of 8-, 16-, 64- and 128-bit loads and stores, with every order or fence",
      outlines: narrowAndWide,
    },
    {
      description: "2 threads with a 32-bit exchange, fetch_add or compare-exchange beside every order or fence",
      outlines: () => {
        const outlines = aroundUpdate((neighbour, fence) => fencesOnlyRelaxed(neighbour, fence, SOME_UPDATE));
        return withUpdates(outlines, updates(COMMON_UPDATES, [32]));
      },
    },
    { description: "2 threads with each other read-modify-write, at every order and width", outlines: otherUpdates },
  ];
  if (bounds.threads < 3) return families;
  const relaying = manyThreads({ threads: 3, accesses: Math.min(bounds.accesses, 5) }, [...plain, SOME_UPDATE]);
  return [
    ...families,
    {
      description: "3 threads, one of them a relaxed 32-bit read-modify-write that carries a release on",
      outlines: () =>
        withUpdates(
          outlinesOf(relaying, (kinds) => countUpdates(kinds) === 1),
          updates(COMMON_UPDATES, [32], ["relaxed"]),
        ),
    },
    {
      description: `3 to ${bounds.threads} threads of up to ${bounds.accesses} 32-bit loads and stores, each thread ordered`,
      outlines: () => outlinesOf(manyThreads(bounds, plain)),
    },
  ];
}
