import type { Execution, ExecutionEvent } from "../../executor/execution.js";
import type { Term } from "../../model/model.js";
import type { Emphasis } from "./emphasis.js";
import {
  barrierNames,
  communicationLinks,
  dependencyLinks,
  type EventEdge,
  LOCAL,
  link,
  merged,
  pairLinks,
  sameBytes,
  sameInstruction,
  shownLinks,
} from "./links.js";

/** What is worth drawing of an execution. */
export interface PictureContent {
  /** The events of each instruction that is drawn. An initial write counts as an instruction. */
  readonly instructions: readonly (readonly number[])[];
  /** Between events. One that starts at an event that is not drawn comes from the initial state. */
  readonly links: readonly EventEdge[];
  /** Program order, from the first event of an instruction to the first of the next, standing for both wholes. */
  readonly programOrder: readonly EventEdge[];
  /** The shown sets that each event is in. */
  readonly marks: ReadonlyMap<number, readonly string[]>;
  readonly omitsChecks: boolean;
}

/** The checks that pass against a tag that no core stores. Every access has one, and they tell nothing. */
function idleChecks(events: readonly ExecutionEvent[]): number[] {
  const matters = (check: ExecutionEvent): boolean =>
    events.some(
      (other) =>
        (other.kind === "write" && other.origin !== undefined && sameBytes(check, other)) ||
        (other.kind === "fault" && sameInstruction(check, other)),
    );
  return [...events.keys()].filter((index) => events[index].tags.includes("NExp") && !matters(events[index]));
}

/** A barrier between two accesses becomes the label of their edge, unless another edge ends at it. */
function drawnEvents(events: readonly ExecutionEvent[], needed: ReadonlySet<number>): number[] {
  const accessIn = (core: number, others: readonly ExecutionEvent[]): boolean =>
    others.some(({ origin, access }) => access !== undefined && origin?.core === core);
  return [...events.keys()].filter((index) => {
    const { origin } = events[index];
    if (needed.has(index) || origin === undefined) return needed.has(index);
    if (barrierNames(events[index]).length === 0) return true;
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

/** A dependency into a check goes into the checked access too, which needs no second arrow. */
function firstIntoCheck(events: readonly ExecutionEvent[], links: readonly EventEdge[]): EventEdge[] {
  const intoChecks = links.filter(({ to }) => events[to].tags.includes("NExp"));
  const isSaid = ({ from, to, label }: EventEdge): boolean =>
    intoChecks.some(
      (other) =>
        other.from === from && other.label === label && other.to < to && sameInstruction(events[other.to], events[to]),
    );
  return links.filter((each) => !isSaid(each));
}

/** Joins the links that would run side by side and say much the same. */
function mergeParallel(links: readonly EventEdge[]): EventEdge[] {
  const byEnds = new Map<string, EventEdge>();
  for (const each of links) {
    const key = `${each.from} ${each.to} ${LOCAL.includes(each.kind) ? "local" : each.kind}`;
    const earlier = byEnds.get(key);
    byEnds.set(key, earlier === undefined ? each : merged(earlier, each));
  }
  return [...byEnds.values()];
}

/** Two events of one instruction are not in `po`, so an emphasised edge between them needs other words. */
function reworded(events: readonly ExecutionEvent[], each: EventEdge): EventEdge {
  const [from, to] = [events[each.from], events[each.to]];
  if (!sameInstruction(from, to) || !each.relations.includes("po")) return each;
  const others = each.relations.filter((name) => name !== "po");
  const relations = others.length > 0 ? others : [from.origin?.access === to.origin?.access ? "sm" : "same-instance"];
  return { ...each, relations, label: relations.join(", ") };
}

/** Names, on a local edge, the barriers that it passes and that are not drawn. */
function withBarriers(events: readonly ExecutionEvent[], drawn: ReadonlySet<number>, each: EventEdge): EventEdge {
  if (!LOCAL.includes(each.kind)) return each;
  const passed = events.slice(each.from + 1, each.to).filter((_, i) => !drawn.has(each.from + 1 + i));
  const names = passed.flatMap(barrierNames);
  return names.length === 0 ? each : merged(each, link([each.from, each.to], "barrier", ...names));
}

/** `po` from each instruction to the next, with the sizes of the two. */
function successions(
  events: readonly ExecutionEvent[],
  instructions: readonly number[][],
): [EventEdge, number, number][] {
  return instructions.slice(1).flatMap((next, i): [EventEdge, number, number][] => {
    const [from, to] = [instructions[i][0], next[0]];
    const core = events[from].origin?.core;
    const isOnCore = core !== undefined && core === events[to].origin?.core;
    return isOnCore ? [[link([from, to], "po", "po"), instructions[i].length, next.length]] : [];
  });
}

/** A shown relation adds its name to an edge that is there already, and otherwise gets one of its own. */
function withShown(links: readonly EventEdge[], shown: readonly EventEdge[]): EventEdge[] {
  const all = [...links];
  const positions = new Map(links.map(({ from, to }, i) => [`${from} ${to}`, i]));
  for (const each of shown) {
    const position = positions.get(`${each.from} ${each.to}`) ?? all.length;
    positions.set(`${each.from} ${each.to}`, position);
    const host = all[position] ?? each;
    const isSaid = host.relations.includes(each.label);
    const label = isSaid || host.note === each.label ? host.label : `${host.label}, ${each.label}`;
    all[position] = { ...host, label, relations: isSaid ? host.relations : [...host.relations, each.label] };
  }
  return all;
}

export function selectContent(
  execution: Execution,
  emphasis: Emphasis,
  shown: ReadonlyMap<string, Term>,
  allChecks = false,
): PictureContent {
  const { events } = execution;
  const asked = [...shown].flatMap(([name, term]) => shownLinks(execution, name, term));
  const extra = asked.filter(({ from, to }) => from !== to);
  const marks = new Map<number, string[]>();
  for (const { from, to, label } of asked) if (from === to) marks.set(from, [...(marks.get(from) ?? []), label]);

  const ends = [...emphasis.links, ...extra].flatMap(({ from, to }) => [from, to]);
  const needed = new Set([...emphasis.events, ...ends]);
  const omitted = new Set(
    allChecks ? [] : idleChecks(events).filter((index) => !needed.has(index) && !marks.has(index)),
  );
  const drawn = new Set(drawnEvents(events, needed).filter((index) => !omitted.has(index)));
  const instructions = byInstruction(events, [...drawn]);

  // Between lone events `po` is an edge like any other. A marked edge straight down to a larger instruction replaces it.
  const order: EventEdge[] = [];
  const programOrder: EventEdge[] = [];
  for (const [po, above, below] of successions(events, instructions)) {
    const isMarked = emphasis.links.some(({ from, to, kind }) => from === po.from && to === po.to && kind === "po");
    (above === 1 && (below === 1 || isMarked) ? order : programOrder).push(withBarriers(events, drawn, po));
  }
  const links = mergeParallel([
    ...communicationLinks(execution).filter(({ to }) => !omitted.has(to)),
    ...pairLinks(execution),
    ...firstIntoCheck(
      events,
      dependencyLinks(execution).filter(({ to }) => !omitted.has(to)),
    ),
    ...order,
    ...emphasis.links.map((each) => (each.onCycle ? each : withBarriers(events, drawn, each))),
  ]).map((each) => reworded(events, each));
  return { instructions, links: withShown(links, extra), programOrder, marks, omitsChecks: omitted.size > 0 };
}
