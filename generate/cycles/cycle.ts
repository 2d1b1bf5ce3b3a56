import type { Communication } from "../../model/vocabulary.js";
/**
 * Litmus tests as cycles of program order and communication (Alglave et al., "Fences in weak memory models", CAV 2010),
 * in no particular language. A caller extends `AccessKind` and `OrderKind` with what its language needs, and then:
 *
 *     const family = { accesses, orders, maxAccesses: 6, maxThreads: 3 };
 *     countCycles(family);                          // family.ts: a bigint, with no cycle built
 *     for (const cycle of cyclesOf(family)) {       // family.ts: lazy, smallest first, always in the same order
 *       cycleName(cycle);                           // name.ts: "MP+dmb.sy+addr"
 *       const { threads, finals } = planOf(cycle);  // plan.ts: locations, values and the outcome to ask for
 *     }
 *
 * Passing over a cycle costs about a microsecond, so a worker or a shard can count along and take its own.
 */

/** An `update` is a read-modify-write. It is one access of the cycle. */
export type Role = "load" | "store" | "update";

export interface AccessKind {
  readonly role: Role;
  /** Its part of a test's name, unique within its role: `l`, `acq`, `amo.swpal`; empty for a plain load or store. */
  readonly name: string;
  /** For an update, the names that its read and its write give to the neighbouring edges, as in `popa-amo.swpal`. */
  readonly halves?: readonly [read: string, write: string];
  /** True for an update whose result the program drops, so that the outcome cannot mention it. */
  readonly discards?: boolean;
  /** The part of its location that it accesses; by default all of it. */
  readonly bytes?: ByteRange;
}

export interface ByteRange {
  readonly offset: number;
  readonly size: number;
}

export function overlap({ bytes: a }: Pick<AccessKind, "bytes">, { bytes: b }: Pick<AccessKind, "bytes">): boolean {
  return a === undefined || b === undefined || (a.offset < b.offset + b.size && b.offset < a.offset + a.size);
}

/** What stands between two accesses in program order: nothing, a barrier or a dependency. */
export interface OrderKind {
  /** Its part of a test's name: `po` for nothing at all, `dmb.sy`, `addr`. */
  readonly name: string;
  readonly dependency?: boolean;
}

export type Link<O extends OrderKind = OrderKind> =
  | { readonly kind: "po"; readonly order: O; readonly sameLocation: boolean }
  | { readonly kind: Communication; readonly external: boolean };

/** An access, and the edge from it to the next. */
export interface CycleStep<A extends AccessKind = AccessKind, O extends OrderKind = OrderKind> {
  readonly access: A;
  readonly link: Link<O>;
}

export type Cycle<A extends AccessKind = AccessKind, O extends OrderKind = OrderKind> = readonly CycleStep<A, O>[];

export type Direction = "R" | "W";

export const ENDS: Readonly<Record<Communication, readonly [source: Direction, target: Direction]>> = {
  rf: ["W", "R"],
  fr: ["R", "W"],
  co: ["W", "W"],
};

export function communicationBetween(source: Direction, target: Direction): Communication | undefined {
  if (source === "R") return target === "W" ? "fr" : undefined;
  return target === "W" ? "co" : "rf";
}

export function isExternal(link: Link): boolean {
  return link.kind !== "po" && link.external;
}

export function changesLocation(link: Link): boolean {
  return link.kind === "po" && !link.sameLocation;
}

export function rotated<T>(items: readonly T[], start: number): T[] {
  return [...items.slice(start), ...items.slice(0, start)];
}

/** Cuts after each item that `ends` a run, and after the last. */
export function runsOf<T>(items: readonly T[], ends: (item: T) => boolean): T[][] {
  const runs: T[][] = [];
  let start = 0;
  items.forEach((item, i) => {
    if (!ends(item) && i < items.length - 1) return;
    runs.push(items.slice(start, i + 1));
    start = i + 1;
  });
  return runs;
}

/** Why no test has this cycle, if none does. Cycles from `cyclesOf` never have a flaw. */
export function flawOf(cycle: Cycle): string | undefined {
  const links = cycle.map((step) => step.link);
  const external = links.filter(isExternal).length;
  const programOrder = links.filter((link) => link.kind === "po").length;
  if (programOrder === links.length) return "it has no communication edge (Rf, Fr or Co)";
  if (external === 1) return "it has one external edge, so it never returns to the core that it left";
  if (links.filter(changesLocation).length === 1) return "it changes location once, so it never returns to the first";
  if (programOrder === 0 && cycle.every((step) => step.access.role !== "update")) return "it has no program-order edge";
  const isApart = ({ access, link }: CycleStep, i: number): boolean =>
    link.kind !== "po" && !overlap(access, cycle[(i + 1) % cycle.length].access);
  if (cycle.some(isApart)) return "a communication edge joins two accesses that share no byte";
  return undefined;
}
