import type { Execution, ExecutionEvent } from "../../executor/execution.js";
import type { Term } from "../../model/model.js";
import type { Emphasis } from "./emphasis.js";
import {
  communicationLinks,
  dependencyLinks,
  type Link,
  link,
  pairLinks,
  sameInstruction,
  shownLinks,
} from "./links.js";
import type { EdgeKind } from "./picture.js";

/** What is worth drawing of an execution. */
export interface Content {
  /** The events of each instruction that is drawn. An initial write counts as an instruction. */
  readonly instructions: readonly (readonly number[])[];
  /** Between events. One that starts at an event that is not drawn comes from the initial state. */
  readonly links: readonly Link[];
  /** Program order, from the first event of an instruction to the first of the next, standing for both wholes. */
  readonly spine: readonly Link[];
  /** The shown sets that each event is in. */
  readonly marks: ReadonlyMap<number, readonly string[]>;
}

/** Edges of these kinds follow a core's own order, and one arrow serves for all that join two events. */
const LOCAL: readonly EdgeKind[] = ["rmw", "dependency", "barrier", "po"];

function isBarrier({ kind, tags }: ExecutionEvent): boolean {
  return kind === "fence" && tags.some((tag) => /^(DMB|DSB|ISB)/.test(tag));
}

/** A barrier between two accesses becomes the label of their edge, unless another edge ends at it. */
function drawnEvents(events: readonly ExecutionEvent[], needed: ReadonlySet<number>): number[] {
  const accessIn = (core: number, others: readonly ExecutionEvent[]): boolean =>
    others.some(({ origin, access }) => access !== undefined && origin?.core === core);
  return [...events.keys()].filter((index) => {
    const { origin } = events[index];
    if (needed.has(index) || origin === undefined) return needed.has(index);
    if (!isBarrier(events[index])) return true;
    return !accessIn(origin.core, events.slice(0, index)) || !accessIn(origin.core, events.slice(index));
  });
}

function byInstruction(events: readonly ExecutionEvent[], drawn: readonly number[]): number[][] {
  const instructions: number[][] = [];
  for (const index of drawn) {
    const last = instructions.at(-1);
    if (last !== undefined && sameInstruction(events[last[0]], events[index])) last.push(index);
    else instructions.push([index]);
  }
  return instructions;
}

function merged(a: Link, b: Link): Link {
  const kind = LOCAL.find((each) => each === a.kind || each === b.kind) ?? a.kind;
  const relations = [...new Set([...a.relations, ...b.relations])];
  const label = relations.filter((name) => name !== "po").join(", ") || "po";
  const { note, clause } = a.note === undefined ? b : a;
  return { ...a, kind, relations, label, note, clause, onCycle: a.onCycle || b.onCycle };
}

/** Joins the links that would run side by side and say much the same. */
function mergeParallel(links: readonly Link[]): Link[] {
  const byEnds = new Map<string, Link>();
  for (const each of links) {
    const key = `${each.from} ${each.to} ${LOCAL.includes(each.kind) ? "local" : each.kind}`;
    const earlier = byEnds.get(key);
    byEnds.set(key, earlier === undefined ? each : merged(earlier, each));
  }
  return [...byEnds.values()];
}

/** Two events of one instruction are not in `po`, so an emphasised edge between them needs other words. */
function reworded(events: readonly ExecutionEvent[], each: Link): Link {
  const [from, to] = [events[each.from], events[each.to]];
  if (!sameInstruction(from, to) || !each.relations.includes("po")) return each;
  const others = each.relations.filter((name) => name !== "po");
  const relations = others.length > 0 ? others : [from.origin?.access === to.origin?.access ? "sm" : "same-instance"];
  return { ...each, relations, label: relations.join(", ") };
}

export function selectContent(execution: Execution, emphasis: Emphasis, shown: ReadonlyMap<string, Term>): Content {
  const { events } = execution;
  const asked = [...shown].flatMap(([name, term]) => shownLinks(execution, name, term));
  const extra = asked.filter(({ from, to }) => from !== to);
  const marks = new Map<number, string[]>();
  for (const { from, to, label } of asked) if (from === to) marks.set(from, [...(marks.get(from) ?? []), label]);

  const ends = [...emphasis.links, ...extra].flatMap(({ from, to }) => [from, to]);
  const drawn = drawnEvents(events, new Set([...emphasis.events, ...ends]));
  const instructions = byInstruction(events, drawn);

  const isDrawn = new Set(drawn);
  const withBarriers = (each: Link): Link => {
    if (!LOCAL.includes(each.kind) || each.kind === "rmw") return each;
    const passed = events.slice(each.from + 1, each.to).filter((_, i) => !isDrawn.has(each.from + 1 + i));
    const names = passed.flatMap(({ tags }) => tags.map((tag) => tag.toLowerCase()));
    return names.length === 0 ? each : merged(each, link([each.from, each.to], "barrier", ...names));
  };
  const plain = mergeParallel([
    ...communicationLinks(execution),
    ...pairLinks(execution),
    ...dependencyLinks(execution),
    ...emphasis.links.map(withBarriers),
  ]);
  const said = new Set(plain.flatMap(({ from, to, relations }) => relations.map((name) => `${from} ${to} ${name}`)));
  const links = [
    ...plain,
    ...mergeParallel(extra.filter(({ from, to, label }) => !said.has(`${from} ${to} ${label}`))),
  ];

  // An arrow that already runs straight down from one instruction to the next stands for `po` too.
  const spine = instructions.slice(1).flatMap(([to], i) => {
    const [from] = instructions[i];
    const core = events[from].origin?.core;
    if (core === undefined || core !== events[to].origin?.core) return [];
    const order = withBarriers(link([from, to], "po", "po"));
    const twin = links.findIndex((each) => each.from === from && each.to === to && LOCAL.includes(each.kind));
    if (twin < 0 || instructions[i].length > 1) return [order];
    if (instructions[i + 1].length > 1 && !links[twin].onCycle && links[twin].note === undefined) return [order];
    links[twin] = merged(links[twin], order);
    return [];
  });
  return { instructions, links: links.map((each) => reworded(events, each)), spine, marks };
}
