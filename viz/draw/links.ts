import type { Edge, Execution, ExecutionEvent } from "../../executor/execution.js";
import type { Term } from "../../model/model.js";
import type { EdgeKind, PictureEdge } from "./picture.js";

/** An edge of the picture, between events by their indices. */
export interface EventEdge extends PictureEdge {
  readonly from: number;
  readonly to: number;
}

export function link([from, to]: Edge, kind: EdgeKind, ...relations: readonly string[]): EventEdge {
  return { from, to, kind, relations, label: relations.join(", "), onCycle: false };
}

/** Edges of these kinds follow a core's own order, and one arrow serves for all that join two events. */
export const LOCAL: readonly EdgeKind[] = ["rmw", "dependency", "barrier", "po"];

/** One link for two that have the same ends. */
export function merged(a: EventEdge, b: EventEdge): EventEdge {
  const kind = LOCAL.find((each) => each === a.kind || each === b.kind) ?? a.kind;
  const relations = [...new Set([...a.relations, ...b.relations])];
  const label = relations.filter((name) => name !== "po").join(", ") || "po";
  const { note, clause } = a.onCycle || a.note !== undefined ? a : b;
  return {
    ...a,
    kind,
    relations,
    label,
    note: note === label ? undefined : note,
    clause,
    onCycle: a.onCycle || b.onCycle,
  };
}

/** Such as `dmb.sy`. A C fence has none: it is always drawn as an event, as synchronisation may start or end at it. */
export function barrierNames({ tags }: ExecutionEvent): string[] {
  return tags.filter((tag) => /^(DMB|DSB|ISB)/.test(tag)).map((tag) => tag.toLowerCase());
}

export function sameInstruction({ origin: a }: ExecutionEvent, { origin: b }: ExecutionEvent): boolean {
  return a !== undefined && a.core === b?.core && a.step === b.step;
}

export function sameBytes({ access: a }: ExecutionEvent, { access: b }: ExecutionEvent): boolean {
  return a !== undefined && a.location === b?.location && a.offset === b.offset;
}

export function baseEdges(execution: Execution, name: string): Edge[] {
  return execution.edges({ op: "base", sort: "relation", name });
}

/** Bit j of row i is set if i is related to j. */
function rowsOf(edges: readonly Edge[]): Map<number, bigint> {
  const rows = new Map<number, bigint>();
  for (const [from, to] of edges) rows.set(from, (rows.get(from) ?? 0n) | (1n << BigInt(to)));
  return rows;
}

function has(rows: ReadonlyMap<number, bigint>, [from, to]: Edge): boolean {
  return (((rows.get(from) ?? 0n) >> BigInt(to)) & 1n) === 1n;
}

function sequence(first: readonly Edge[], second: readonly Edge[]): Map<number, bigint> {
  const onward = rowsOf(second);
  const rows = new Map<number, bigint>();
  for (const [from, via] of first) rows.set(from, (rows.get(from) ?? 0n) | (onward.get(via) ?? 0n));
  return rows;
}

function without(edges: readonly Edge[], rows: ReadonlyMap<number, bigint>): Edge[] {
  return edges.filter((edge) => !has(rows, edge));
}

/** The transitive reduction of a strict order. Any other relation is kept whole, as no edge of it can be inferred. */
function reduced(edges: readonly Edge[]): Edge[] {
  const rows = rowsOf(edges);
  const twice = sequence(edges, edges);
  const isTransitive = [...twice].every(([from, row]) => (row & ~(rows.get(from) ?? 0n)) === 0n);
  const isStrict = edges.every(([from, to]) => from !== to);
  return isTransitive && isStrict ? without(edges, twice) : [...edges];
}

/** `rf`; `co` between neighbours; and `fr` to the next write, unless `rmw` says the same. */
export function communicationLinks(execution: Execution): EventEdge[] {
  const { events } = execution;
  const [rf, co, fr, amo, lxsx] = ["rf", "co", "fr", "amo", "lxsx"].map((name) => baseEdges(execution, name));
  const rmw = [...amo, ...lxsx].filter(([read, write]) => sameBytes(events[read], events[write]));
  const successors = reduced(co).filter(([write]) => events[write].origin !== undefined);
  return [
    ...rmw.map((edge) => link(edge, "rmw", "rmw")),
    ...rf.map((edge) => link(edge, "rf", "rf")),
    ...successors.map((edge) => link(edge, "co", "co")),
    ...without(without(fr, sequence(fr, co)), rowsOf(rmw)).map((edge) => link(edge, "fr", "fr")),
  ];
}

/** The order inside one instruction, such as LDIAPP's, between the last part of an access and the first of the next. */
export function pairLinks(execution: Execution): EventEdge[] {
  const ordered = without(baseEdges(execution, "iico_order"), rowsOf(baseEdges(execution, "amo")));
  const neighbours = ordered.filter(([from, to]) => Math.abs(from - to) === 1);
  return neighbours.map((edge) => link(edge, "po", "iico_order"));
}

/** A branch governs all that follows it, so only the first instruction that accesses memory is marked. */
function firstGoverned(events: readonly ExecutionEvent[], edges: readonly Edge[]): Edge[] {
  const first = new Map<number, number>();
  for (const [from, to] of edges) first.set(from, Math.min(to, first.get(from) ?? to));
  return edges.filter(([from, to]) => sameInstruction(events[to], events[first.get(from) ?? to]));
}

/** Leaves out those that come through another read's address, and a pick where the plain dependency holds. */
export function dependencyLinks(execution: Execution): EventEdge[] {
  const { events } = execution;
  const addr = baseEdges(execution, "addr");
  const betweenAccesses = ([from, to]: Edge): boolean =>
    events[to].access !== undefined && !sameInstruction(events[from], events[to]);
  return ["addr", "data", "ctrl"].flatMap((name) => {
    const plain = baseEdges(execution, name);
    const picked = without(baseEdges(execution, `pick-${name}`), rowsOf(plain));
    return [plain, picked].flatMap((all, i) => {
      const direct = without(all, sequence(addr, all)).filter(betweenAccesses);
      const edges = name === "ctrl" ? firstGoverned(events, direct) : direct;
      return edges.map((edge) => link(edge, "dependency", i === 0 ? name : `pick-${name}`));
    });
  });
}

/** A relation that the user asked for. An event that it relates to itself gets a loop, which is drawn as a mark. */
export function shownLinks(execution: Execution, name: string, term: Term): EventEdge[] {
  const edges = execution.edges(term);
  const loops = edges.filter(([from, to]) => from === to);
  const pairs = edges.filter(([from, to]) => from !== to);
  // Initial writes come before everything, which is worth drawing only if the relation says nothing else.
  const amongCores = pairs.filter((pair) => pair.every((end) => execution.events[end].origin !== undefined));
  const others = reduced(amongCores.length > 0 ? amongCores : pairs);
  return [...loops, ...others].map((edge) => link(edge, "other", name));
}
