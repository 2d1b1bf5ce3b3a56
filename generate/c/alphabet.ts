import { ordersOf } from "../../litmus/c/operation.js";
import { MEMORY_ORDERS } from "../../litmus/c/syntax.js";
import { cyclesOf, type Family } from "../cycles/family.js";
import { shapeName } from "../cycles/name.js";
import { planOf } from "../cycles/plan.js";
import type { CAccessKind, CFence, Outline, OutlineStep } from "./outline.js";

export const FENCES: readonly CFence[] = [
  { name: "po" },
  ...MEMORY_ORDERS.filter((order) => order !== "relaxed").map((order) => ({ name: order, order })),
];

/** Holds the place of a read-modify-write in a cycle, until `withUpdates` puts each real one there. */
export const SOME_UPDATE: CAccessKind = {
  role: "update",
  name: "rmw",
  operation: "exchange",
  order: "relaxed",
  width: 32,
};

const UPDATES: readonly CAccessKind[] = (["exchange", "fetch_add", "compare_exchange"] as const).flatMap((operation) =>
  [false, true].map((discards) => ({ ...SOME_UPDATE, operation, discards })),
);

export function loadsAndStores(...widths: readonly number[]): CAccessKind[] {
  return (["store", "load"] as const).flatMap((role) =>
    widths.flatMap((width) =>
      ordersOf(role).map((order) => ({ role, name: order + width, operation: role, order, width })),
    ),
  );
}

export function fencesOnlyRelaxed(from: CAccessKind, { order }: CFence, to: CAccessKind): boolean {
  return order === undefined || (from.order === "relaxed" && to.order === "relaxed");
}

/** All seq_cst, or relaxed around a seq_cst fence: such a thread shows whatever another reorders. */
function isStrict(from: CAccessKind, { order }: CFence, to: CAccessKind): boolean {
  if (from.order !== to.order) return false;
  return from.order === "seq_cst" ? order === undefined : from.order === "relaxed" && order === "seq_cst";
}

/** Strict; or release stores and acquire loads; or relaxed around the weakest fence that orders the two. */
export function isOrdered(from: CAccessKind, fence: CFence, to: CAccessKind): boolean {
  if (isStrict(from, fence, to)) return true;
  if (fence.order === undefined) return [from, to].every(({ order }) => order === "release" || order === "acquire");
  const weakest = from.role === "load" ? "acquire" : to.role === "store" ? "release" : undefined;
  return fence.order === weakest && fencesOnlyRelaxed(from, fence, to);
}

export function* outlinesOf(
  family: Family<CAccessKind, CFence>,
  admits: (kinds: CAccessKind[]) => boolean = () => true,
): Generator<Outline> {
  for (const cycle of cyclesOf(family)) {
    if (admits(cycle.map((step) => step.access))) yield { shape: shapeName(cycle), ...planOf(cycle) };
  }
}

export function hasOneUpdate(kinds: readonly CAccessKind[]): boolean {
  return kinds.filter((kind) => kind === SOME_UPDATE).length === 1;
}

/** Each outline, with each of `UPDATES` in place of `SOME_UPDATE`. */
export function* withUpdates(outlines: Iterable<Outline>): Generator<Outline> {
  for (const outline of outlines) {
    for (const kind of UPDATES) {
      const replace = (step: OutlineStep): OutlineStep => (step.kind === SOME_UPDATE ? { ...step, kind } : step);
      yield { ...outline, threads: outline.threads.map((thread) => thread.map(replace)) };
    }
  }
}
