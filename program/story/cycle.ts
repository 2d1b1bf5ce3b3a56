// An execution that no interleaving gives has cycles of program order and communication, often many. The one to tell goes
// through what the fault depends on, and has the fewest pairs that the model leaves unordered: the rest of it is then the
// synchronisation that the programmer meant, and those pairs are where it gave way.
import { NONE } from "../../model/events.js";
import type { Model } from "../../model/model.js";
import { requirementsOf, staysAtOneLocation } from "../../viz/explain/axioms.js";
import type { CycleEdge } from "../../viz/explain/explanation.js";
import { closureOf, Relations } from "../../viz/explain/relations.js";
import { executionOf } from "./execution.js";
import { project } from "./projection.js";
import type { Trace } from "./trace.js";

/** Between events of the trace. */
export interface StoryLink extends CycleEdge {
  /** Whether it is within a thread, and the model does not order it. */
  readonly isUnordered: boolean;
}

interface Hop extends StoryLink {
  readonly cost: number;
}

/**
 * Threads synchronise by reading, so a way through reads is the likelier one. To miss a write that changes nothing can
 * hardly be the cause. Of two pairs, the nearer is plainer.
 */
const COSTS = { ordered: 1, read: 1, overwrite: 8, sameValue: 20, unordered: 1000, perEventBetween: 0.001 };
/** Each takes a search of the whole execution. */
const MOST_STARTS = 64;

/** `suspects` are sets of events, the likeliest first. The cycle has communication at one, from the first set that allows it. */
export function cycleIn(trace: Trace, model: Model, suspects: readonly ReadonlySet<number>[]): StoryLink[] {
  const between = communicationIn(trace);
  const hops = trace.events.map((): Hop[] => []);
  for (const hop of [...between, ...localHops(trace, model, between)]) hops[hop.from].push(hop);
  const costOf = (cycle: readonly Hop[]): number => cycle.reduce((sum, { cost }) => sum + cost, 0);
  for (const events of [...suspects, undefined]) {
    const starts = between.filter(({ from, to, kind }) => events?.has(kind === "fr" ? from : to) ?? true);
    const targets = [...new Set(starts.toSorted((a, b) => b.cost - a.cost).map(({ to }) => to))].slice(0, MOST_STARTS);
    const cycles = targets.flatMap((target) => {
      const wayTo = cheapestWays(hops, target);
      return starts
        .filter(({ to }) => to === target)
        .flatMap((start) => wayTo(start.from).map((way) => [start, ...way]));
    });
    if (cycles.length > 0) return cycles.reduce((best, cycle) => (costOf(cycle) < costOf(best) ? cycle : best));
  }
  return [];
}

function communicationIn({ events, cells }: Trace): Hop[] {
  const edges = events.flatMap(({ kind, cell, source }, event): CycleEdge[] => {
    if (cell === NONE) return [];
    const { writes } = cells[cell];
    const later = writes.slice(writes.indexOf(kind === "read" ? source : event) + 1);
    const overwrites = later.map((to) => ({ from: event, to, kind: kind === "read" ? "fr" : "co" }) as const);
    return source === NONE ? overwrites : [{ from: source, to: event, kind: "rf" }, ...overwrites];
  });
  const costOf = ({ from, to, kind }: CycleEdge): number =>
    kind === "rf" ? COSTS.read : events[from].value === events[to].value ? COSTS.sameValue : COSTS.overwrite;
  return edges
    .filter(({ from, to }) => events[from].thread !== events[to].thread)
    .map((edge) => ({ ...edge, isUnordered: false, cost: costOf(edge) }));
}

/** Between the events of each thread that communicate. */
function localHops(trace: Trace, model: Model, between: readonly Hop[]): Hop[] {
  const { events } = trace;
  const whole = project(trace, new Set(events.keys()));
  const relations = new Relations(executionOf(whole, model));
  const orders = requirementsOf(model)
    .filter(({ check, negated, term }) => check !== "empty" && !negated && !staysAtOneLocation(term))
    .map(({ term }) => closureOf(term));
  const isOrdered = (from: number, to: number): boolean =>
    orders.some((order) => relations.holds(order, whole.cells.size + from, whole.cells.size + to));
  const ends = [...new Set(between.flatMap(({ from, to }) => [from, to]))];
  return ends.flatMap((from) =>
    ends.flatMap((to): Hop[] => {
      const [first, second] = [events[from], events[to]];
      if (from === to || first.thread !== second.thread || first.step > second.step) return [];
      if (first.access === second.access) return [{ from, to, kind: "same-access", isUnordered: false, cost: 0 }];
      const kind = first.step === second.step ? "same-instruction" : "po";
      if (kind === "same-instruction" && first.kind === "write" && second.kind === "read") return [];
      const isUnordered = !isOrdered(from, to);
      const cost = isUnordered ? COSTS.unordered + COSTS.perEventBetween * Math.abs(to - from) : COSTS.ordered;
      return [{ from, to, kind, isUnordered, cost }];
    }),
  );
}

/** Dijkstra's search. What it returns gives the cheapest way to an event, in a list that is empty if there is none. */
function cheapestWays(hops: readonly (readonly Hop[])[], start: number): (end: number) => Hop[][] {
  const costs = new Map([[start, 0]]);
  const arrivals = new Map<number, Hop>();
  const costOf = (event: number): number => costs.get(event) ?? Infinity;
  for (const open = new Set([start]); open.size > 0; ) {
    const nearest = [...open].reduce((best, event) => (costOf(event) < costOf(best) ? event : best));
    open.delete(nearest);
    for (const hop of hops[nearest]) {
      if (costOf(nearest) + hop.cost >= costOf(hop.to)) continue;
      costs.set(hop.to, costOf(nearest) + hop.cost);
      arrivals.set(hop.to, hop);
      open.add(hop.to);
    }
  }
  return (end) => {
    const way: Hop[] = [];
    for (let hop = arrivals.get(end); hop; hop = arrivals.get(hop.from)) way.unshift(hop);
    return way.length > 0 ? [way] : [];
  };
}
