// Which events matter: those that the fault's values come from, and the cycle that shows the reordering. Others are taken
// out for as long as no interleaving gives the values that are left.
import { NONE } from "../../model/events.js";
import type { Model } from "../../model/model.js";
import type { CoreRelation } from "../../model/vocabulary.js";
import { cycleIn, type StoryLink } from "./cycle.js";
import { type Budget, hasInterleaving, orderInTime } from "./interleaving.js";
import { missingWrites, type Projection, project } from "./projection.js";
import { partnersIn, runsOf, type Trace, type TraceStop } from "./trace.js";

/** About a second's work. */
const MOST_STATES = 300_000;

export interface Slice extends Projection {
  /** Empty if the execution is an interleaving. */
  readonly cycle: readonly StoryLink[];
  /** If it is one, the events in the order in which they happen. */
  readonly inTime?: readonly number[];
}

export function isOnRecord({ events, cells }: Trace, event: number): boolean {
  return cells[events[event].cell]?.region.kind === "record";
}

/** A thread that waits to join another is only a consequence. */
export function isJoining(trace: Trace, { causes }: TraceStop): boolean {
  return causes.length > 0 && causes.every((event) => isOnRecord(trace, event));
}

export function sliceOf(trace: Trace, model: Model): Slice {
  const own = trace.stops.filter((stop) => !isJoining(trace, stop));
  const causes = (own.length > 0 ? own : trace.stops).flatMap((stop) => stop.causes);
  const order = orderInTime(trace);
  if (!order) return reorderedSlice(trace, causes, model);
  const kept = closed(trace, interleavedEvents(trace, causes, order));
  return { ...project(trace, kept), cycle: [], inTime: order.filter((event) => kept.has(event)) };
}

/** With both halves of each atomic, and the writes that a projection needs. */
function closed(trace: Trace, some: Iterable<number>): Set<number> {
  const partners = partnersIn(trace);
  const kept = new Set<number>();
  for (let more = [...some]; more.length > 0; more = missingWrites(trace, kept))
    for (const event of more) kept.add(event).add(partners.get(event) ?? event);
  return kept;
}

function sourcesOf({ links }: Trace, event: number, relations: readonly CoreRelation[]): number[] {
  return relations.flatMap((name) => links[name].flatMap(([from, to]) => (to === event ? from : [])));
}

/** An interleaving is told by all that happens, up to the fault, to the variables that led there. */
function interleavedEvents(trace: Trace, causes: readonly number[], order: readonly number[]): number[] {
  const { events, cells } = trace;
  // The write that a bad read came too early for, or that a bad write came too late after.
  const rivals = causes.flatMap((event) => {
    const { kind, cell, source, thread } = events[event];
    const { writes } = cells[cell];
    if (kind === "write") return writes[writes.indexOf(event) - 1] ?? [];
    return writes.slice(writes.indexOf(source) + 1).find((write) => events[write].thread !== thread) ?? [];
  });
  const deciding = causes.flatMap((event) => sourcesOf(trace, event, ["pick-ctrl"]));
  const origins = [...originsOf(trace, [...causes, ...deciding], ["data", "addr"]).keys()];
  const guards = origins.flatMap((event) => (events[event].kind === "write" ? events[event].guards : []));
  const isChanging = (cell: number): boolean =>
    cells[cell].region.kind !== "record" && cells[cell].writes.some((write) => !isSetUp(trace, write));
  const told = new Set([...origins, ...guards].map((event) => events[event].cell).filter(isChanging));
  const end = order.findLastIndex((event) => causes.includes(event));
  const before = order.slice(0, end + 1).filter((event) => told.has(events[event].cell) && !isSetUp(trace, event));
  return [...causes, ...rivals, ...before];
}

function reorderedSlice(trace: Trace, causes: readonly number[], model: Model): Slice {
  const { events, links } = trace;
  const origins = originsOf(trace, causes, ["data"]);
  const deciding = originsOf(trace, causes, ["data", "addr", "pick-ctrl"]);
  const cycle = cycleIn(trace, model, [new Set(origins.keys()), new Set(deciding.keys())]);
  const onCycle = cycle.map(({ from }) => from);
  // How the cycle's values reach the fault, if they do; and both halves of an increment.
  const leads = onCycle.filter((event) => origins.has(event));
  for (const event of leads) if (origins.get(event) !== NONE) leads.push(origins.get(event) as number);
  const valueCells = new Set(Array.from(origins.keys(), (event) => events[event].cell));
  const updates = links.data.filter(
    (pair) =>
      events[pair[0]].cell === events[pair[1]].cell &&
      valueCells.has(events[pair[0]].cell) &&
      pair.some((event) => onCycle.includes(event)),
  );
  const needed = [...causes, ...(leads.length > 0 ? leads : origins.keys()), ...updates.flat()];
  return { ...showing(trace, cycle, needed, [...events.keys()]), cycle };
}

/** The `needed` events and the cycle's, with enough more of those `among` that no interleaving gives their values. */
export function showing(
  trace: Trace,
  cycle: readonly StoryLink[],
  needed: Iterable<number>,
  among: readonly number[],
): Projection {
  const { events } = trace;
  const least = closed(trace, [...needed, ...cycle.map(({ from }) => from)]);
  const accesses = among.filter((event) => events[event].cell !== NONE);
  const budget = { states: MOST_STATES };
  const suffices = (kept: Iterable<number>): boolean => !hasInterleaving(project(trace, new Set(kept)), budget);
  const kept = suffices(least) || !suffices(accesses) ? least : minimised(trace, accesses, least, budget);
  // A reader will ask why a barrier on the way did not help.
  const isOnTheWay = (event: number): boolean =>
    cycle.some(({ kind, from, to }) => kind === "po" && from < event && event < to);
  return project(
    trace,
    new Set([...kept, ...among.filter((event) => events[event].cell === NONE && isOnTheWay(event))]),
  );
}

/** Whether it is the first use of a variable, by a thread that has yet to start the others that use it. */
function isSetUp(trace: Trace, write: number): boolean {
  const { events, cells } = trace;
  const { thread, cell, kind } = events[write];
  const started = events.flatMap((later, event) =>
    event > write && later.thread === thread && later.kind === "write" && isOnRecord(trace, event)
      ? cells[later.cell].region.owner
      : [],
  );
  const others = events.filter((other) => other.cell === cell && other.thread !== thread);
  return (
    kind === "write" &&
    cells[cell].region.kind !== "record" &&
    others.length > 0 &&
    others.every((other) => started.includes(other.thread))
  );
}

/** The events, and those that their values come from. Each maps to the one that it was reached from, or to `NONE`. */
function originsOf(trace: Trace, seeds: readonly number[], relations: readonly CoreRelation[]): Map<number, number> {
  const origins = new Map(seeds.map((event) => [event, NONE]));
  for (const event of origins.keys()) {
    const { source } = trace.events[event];
    const write = source === NONE || isSetUp(trace, source) ? [] : [source];
    for (const other of [...write, ...sourcesOf(trace, event, relations)])
      if (!isOnRecord(trace, other) && !origins.has(other)) origins.set(other, event);
  }
  return origins;
}

function minimised(
  trace: Trace,
  accesses: readonly number[],
  needed: ReadonlySet<number>,
  budget: Budget,
): Set<number> {
  const { events, cells } = trace;
  const partners = partnersIn(trace);
  const neededCells = new Set(Array.from(needed, (event) => events[event].cell));
  const groupedBy = (keyOf: (event: number) => number): number[][] =>
    runsOf(
      accesses.filter((event) => !needed.has(event)).sort((a, b) => keyOf(a) - keyOf(b)),
      keyOf,
    );
  // Large groups go first, for speed, and of those the ones that are least likely to be part of the story.
  const rankOf = ([event]: readonly number[]): number =>
    cells[events[event].cell].region.kind === "record" ? 1 : neededCells.has(events[event].cell) ? 2 : 0;
  const byCell = groupedBy((event) => events[event].cell).sort((a, b) => rankOf(a) - rankOf(b));
  const groups = [
    accesses.filter((event) => isOnRecord(trace, event) && !needed.has(event)),
    ...byCell,
    ...groupedBy((event) => events[event].thread),
    ...groupedBy((event) => Math.min(event, partners.get(event) ?? event)),
  ];
  let kept = new Set(accesses);
  for (let size = Infinity; kept.size < size; ) {
    size = kept.size;
    for (const group of groups) {
      if (budget.states < 0 || !group.some((event) => kept.has(event))) continue;
      const rest = new Set(kept);
      for (const event of group) rest.delete(event);
      if (missingWrites(trace, rest).length === 0 && !hasInterleaving(project(trace, rest), budget)) kept = rest;
    }
  }
  return kept;
}
