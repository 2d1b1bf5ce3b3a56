// The search splits memory at the edges of every access that any path makes. One execution has fewer edges, and a reader
// wants `x = 1`, not each of its bytes.
import { NONE } from "../../model/events.js";
import type { Trace, TraceCell, TraceEvent } from "./trace.js";

/** Joins neighbouring cells that this execution never tells apart, and that some access has both of. */
export function withCellsJoined(trace: Trace): Trace {
  const { events, cells } = trace;
  const on = cells.map((): number[] => []);
  for (const [event, { cell }] of events.entries()) on[cell]?.push(event);
  const stepOf = (event: number): string =>
    event === NONE ? "" : `${events[event].thread} ${events[event].step} ${events[event].kind}`;
  const outlines = cells.map(({ writes, region }, cell) => {
    const accesses = on[cell].map((event) => `${stepOf(event)} ${stepOf(events[event].source)}`);
    return [region.address, accesses, writes.map(stepOf)].join(";");
  });
  const joins = (cell: number): boolean =>
    outlines[cell] === outlines[cell - 1] &&
    on[cell].some((event, i) => events[event].access === events[on[cell - 1][i]].access) &&
    cells[cell - 1].address + cells[cell - 1].size === cells[cell].address;
  if (!cells.some((_, cell) => joins(cell))) return trace;

  const joined: TraceCell[] = [];
  const changed: TraceEvent[] = [...events];
  /** By event, the part of the same access that now stands for it. */
  const heads = [...events.keys()];
  for (const [cell, own] of cells.entries()) {
    const last = joins(cell) ? joined.pop() : undefined;
    const shift = BigInt(8 * (last?.size ?? 0));
    joined.push(last ? { ...last, size: last.size + own.size, initial: last.initial | (own.initial << shift) } : own);
    for (const [i, event] of on[cell].entries()) {
      const head = last ? heads[on[cell - 1][i]] : event;
      heads[event] = head;
      const value = changed[head].value | (events[event].value << shift);
      changed[head] = { ...changed[head], cell: joined.length - 1, value };
    }
  }
  const kept = heads.filter((head, event) => head === event);
  const numbers = new Map(kept.map((event, number) => [event, number]));
  const renumbered = (event: number): number => numbers.get(heads[event]) ?? NONE;
  const allOf = (some: readonly number[]): number[] => [...new Set(some.map(renumbered))];
  const links = Object.entries(trace.links).map(([name, pairs]) => {
    const distinct = new Map(pairs.map((pair) => [pair.map(renumbered).join(), pair.map(renumbered)]));
    return [name, [...distinct.values()]];
  });
  return {
    ...trace,
    events: kept.map((event) => {
      const own = changed[event];
      return { ...own, source: renumbered(own.source), guards: allOf(own.guards) };
    }),
    cells: joined.map((cell) => ({ ...cell, writes: allOf(cell.writes) })),
    links: Object.fromEntries(links),
    stops: trace.stops.map((stop) => ({ ...stop, causes: allOf(stop.causes) })),
  };
}
