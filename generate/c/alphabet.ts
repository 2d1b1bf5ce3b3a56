import { type OperationName, ordersOf } from "../../litmus/c/operation.js";
import { MEMORY_ORDERS, type MemoryOrder } from "../../litmus/c/syntax.js";
import { cyclesOf, type Family } from "../cycles/family.js";
import { shapeName } from "../cycles/name.js";
import { planOf } from "../cycles/plan.js";
import type { CAccess, CFence, Outline, OutlineStep } from "./outline.js";

export const FENCES: readonly CFence[] = [
  { name: "po" },
  ...MEMORY_ORDERS.filter((order) => order !== "relaxed").map((order) => ({ name: order, order })),
];

/** Holds the place of a read-modify-write in a cycle, until `withUpdates` puts each real one there. */
export const SOME_UPDATE: CAccess = { role: "update", name: "rmw", operation: "exchange", order: "relaxed", width: 32 };

export function loadsAndStores(...widths: readonly number[]): CAccess[] {
  return (["store", "load"] as const).flatMap((role) =>
    widths.flatMap((width) =>
      ordersOf(role).map((order) => ({ role, name: order + width, operation: role, order, width })),
    ),
  );
}

export function updates(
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

export function fencesOnlyRelaxed(from: CAccess, { order }: CFence, to: CAccess): boolean {
  return order === undefined || (from.order === "relaxed" && to.order === "relaxed");
}

/** All seq_cst, or relaxed around a seq_cst fence: such a thread shows whatever another reorders. */
function isStrict(from: CAccess, { order }: CFence, to: CAccess): boolean {
  if (from.order !== to.order) return false;
  return from.order === "seq_cst" ? order === undefined : from.order === "relaxed" && order === "seq_cst";
}

/** Strict; or release stores and acquire loads; or relaxed around the weakest fence that orders the two. */
export function isOrdered(from: CAccess, fence: CFence, to: CAccess): boolean {
  if (isStrict(from, fence, to)) return true;
  if (fence.order === undefined) return [from, to].every(({ order }) => order === "release" || order === "acquire");
  const weakest = from.role === "load" ? "acquire" : to.role === "store" ? "release" : undefined;
  return fence.order === weakest && fencesOnlyRelaxed(from, fence, to);
}

export function* outlinesOf(
  family: Family<CAccess, CFence>,
  admits: (kinds: CAccess[]) => boolean = () => true,
): Generator<Outline> {
  for (const cycle of cyclesOf(family)) {
    if (admits(cycle.map((step) => step.access))) yield { shape: shapeName(cycle), ...planOf(cycle) };
  }
}

export function hasOneUpdate(kinds: readonly CAccess[]): boolean {
  return kinds.filter((kind) => kind === SOME_UPDATE).length === 1;
}

/** Each of `kinds` in place of `SOME_UPDATE`. The other accesses to its location take its width. */
export function* withUpdates(outlines: Iterable<Outline>, kinds: readonly CAccess[]): Generator<Outline> {
  for (const outline of outlines) {
    const location = outline.threads.flat().find((step) => step.kind === SOME_UPDATE)?.location;
    for (const update of kinds) {
      const replace = (step: OutlineStep): OutlineStep => {
        if (step.location !== location) return step;
        return { ...step, kind: step.kind === SOME_UPDATE ? update : { ...step.kind, width: update.width } };
      };
      yield { ...outline, threads: outline.threads.map((thread) => thread.map(replace)) };
    }
  }
}
