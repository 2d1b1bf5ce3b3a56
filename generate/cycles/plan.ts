import {
  type AccessKind,
  type Cycle,
  changesLocation,
  isExternal,
  type OrderKind,
  overlap,
  rotated,
  runsOf,
} from "./cycle.js";
import { normalise } from "./name.js";

export interface PlannedAccess<A extends AccessKind = AccessKind, O extends OrderKind = OrderKind> {
  readonly kind: A;
  readonly location: string;
  /** What stands between the thread's previous access and this one. Absent from the first, and after rfi, fri or coi. */
  readonly order?: O;
  /** What a load or an update reads in the outcome. Every location starts at 0. */
  readonly reads?: number;
  /** What a store or an update writes: 1, 2, 3… in coherence order. A fetch-and-add adds `writes - reads`. */
  readonly writes?: number;
}

/** A test in outline. Its outcome is that each kept result equals its `reads`, and that memory ends as `finals` says. */
export interface TestPlan<A extends AccessKind = AccessKind, O extends OrderKind = OrderKind> {
  readonly threads: readonly (readonly PlannedAccess<A, O>[])[];
  readonly locations: readonly string[];
  /** The last value of each location that is written more than once. */
  readonly finals: ReadonlyMap<string, number>;
  /** Locations whose writes the outcome leaves in more than one order, so that it can occur without the cycle. */
  readonly ambiguous: readonly string[];
}

interface Slot<A extends AccessKind, O extends OrderKind> extends PlannedAccess<A, O> {
  location: string;
  reads?: number;
  writes?: number;
}

/** The cycle must have no flaw (see `flawOf`). Threads come in the order in which `cycleName` lists them. */
export function planOf<A extends AccessKind, O extends OrderKind>(given: Cycle<A, O>): TestPlan<A, O> {
  const cycle = normalise(given);
  const steps = cycle.map(({ access, link }, i) => {
    const before = cycle[(i + cycle.length - 1) % cycle.length].link;
    const slot: Slot<A, O> = { kind: access, location: "", order: before.kind === "po" ? before.order : undefined };
    return { link, slot };
  });
  const threads = runsOf(steps, (step) => isExternal(step.link)).map((run) => run.map((step) => step.slot));
  const chains = runsOf(rotated(steps, startOfChain(cycle)), (step) => changesLocation(step.link));
  const locations = chains.map((_, i) => locationName(i));
  const finals = new Map<string, number>();
  const ambiguous: string[] = [];
  const splitUpdate = cycle.every((step) => step.link.kind !== "po");
  chains.forEach((run, i) => {
    const chain = run.map((step) => step.slot);
    const written = assignValues(chain, locations[i], splitUpdate);
    if (written > 1) finals.set(locations[i], written);
    if (!fixesOrder(threads, locations[i], written)) ambiguous.push(locations[i]);
  });
  return { threads, locations, finals, ambiguous };
}

/**
 * Where the coherence order of the first access's location begins. With one location, the cycle must break
 * somewhere: best where it moves to other bytes, since coherence alone does not forbid that.
 */
function startOfChain(cycle: Cycle): number {
  const change = cycle.findLastIndex((step) => changesLocation(step.link));
  const apart = cycle.findLastIndex(({ access }, i) => !overlap(access, cycle[(i + 1) % cycle.length].access));
  const cut = [change, apart].find((at) => at >= 0) ?? cycle.findLastIndex((step) => step.link.kind === "po");
  return cut >= 0 ? cut + 1 : cycle.findIndex((step) => step.access.role === "update");
}

/** With `splitUpdate`, the whole chain falls between the read and the write of its first access. */
function assignValues(chain: readonly Slot<AccessKind, OrderKind>[], location: string, splitUpdate: boolean): number {
  let value = 0;
  chain.forEach((slot, i) => {
    slot.location = location;
    if (slot.kind.role !== "store") slot.reads = value;
    if (slot.kind.role !== "load" && !(splitUpdate && i === 0)) slot.writes = ++value;
  });
  if (splitUpdate) chain[0].writes = ++value;
  return value;
}

/**
 * The final value puts the last write last, and an update whose result is kept sticks to the write before it.
 * Any other two writes are in order only if some thread sees one and then the other.
 */
function fixesOrder(threads: readonly (readonly PlannedAccess[])[], location: string, written: number): boolean {
  if (written < 3) return true;
  const sees = (access: PlannedAccess, value: number): boolean =>
    access.location === location && (access.writes === value || (access.reads === value && !access.kind.discards));
  const loose = threads.flat().flatMap((access) => {
    const { writes } = access;
    return writes !== undefined && sees(access, writes) && !sees(access, writes - 1) ? [writes] : [];
  });
  for (let value = Math.min(...loose); value < Math.max(...loose) - 1; value++) {
    const shown = threads.some((thread) => {
      const earlier = thread.findIndex((access) => sees(access, value));
      return earlier >= 0 && thread.slice(earlier).some((access) => sees(access, value + 1));
    });
    if (!shown) return false;
  }
  return true;
}

const LOCATION_LETTERS = "xyzabcdefghijklm";

function locationName(index: number): string {
  return LOCATION_LETTERS[index] ?? `loc${index}`;
}
