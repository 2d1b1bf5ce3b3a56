import type { ExecutionEvent } from "../../executor/execution.js";
import type { PictureContent } from "./content.js";
import { type EventEdge, sameBytes } from "./links.js";

/** Fewer edges of `rf`, `co` or `fr` than this are clearer one by one. */
const SMALLEST_BUNDLE = 3;

/** A link whose ends may stand for the whole instructions of its two events. */
export interface Bundle extends EventEdge {
  readonly fromWhole?: boolean;
  readonly toWhole?: boolean;
}

/** The links of one kind and label, from the events of one instruction to those of another. */
interface ParallelEdges {
  readonly links: EventEdge[];
  readonly from: readonly number[];
  readonly to: readonly number[];
}

function parallelEdgesOf({ instructions, links }: PictureContent): Iterable<ParallelEdges> {
  const owners = new Map(instructions.flatMap((members) => members.map((index) => [index, members] as const)));
  const groups = new Map<string, ParallelEdges>();
  for (const link of links) {
    const [from, to] = [link.from, link.to].map((end) => owners.get(end) ?? []);
    const key = `${from[0]} ${to[0]} ${link.kind} ${link.label}`;
    const parallel = groups.get(key) ?? { links: [], from, to };
    parallel.links.push(link);
    groups.set(key, parallel);
  }
  return groups.values();
}

/** Whether every byte that the two instructions share has its edge, so that one arrow loses nothing. */
function coversSharedBytes(events: readonly ExecutionEvent[], { links, from, to }: ParallelEdges): boolean {
  const like = (members: readonly number[], model: number): number[] =>
    members.filter((index) => events[index].kind === events[model].kind);
  const sources = like(from, links[0].from);
  const isShared = (target: number): boolean => sources.some((source) => sameBytes(events[source], events[target]));
  return links.length === like(to, links[0].to).filter((target) => from.length === 0 || isShared(target)).length;
}

function bundleOf(events: readonly ExecutionEvent[], parallel: ParallelEdges): Bundle | undefined {
  const { links, from, to } = parallel;
  if (links.length === 1) return undefined;
  const plain = { ...links[0], note: undefined, clause: undefined, onCycle: false };
  const label = `${plain.label} ×${links.length}`;
  if (from === to) {
    if (plain.kind !== "rmw") return undefined;
    // A split atomic lists all its reads before its writes, so one arrow between the two lists stands for them all.
    const write = Math.min(...links.map((link) => link.to));
    return { ...plain, from: write - 1, to: write, relations: ["amo"], label };
  }
  const fromWhole = links.some((link) => link.from !== plain.from);
  const toWhole = links.some((link) => link.to !== plain.to);
  switch (plain.kind) {
    case "rf":
    case "co":
    case "fr":
      if (links.length < SMALLEST_BUNDLE || !coversSharedBytes(events, parallel)) return undefined;
      return { ...plain, fromWhole, toWhole, label };
    case "other":
      return links.length === from.length * to.length ? { ...plain, fromWhole, toWhole, label } : undefined;
    default:
      return { ...plain, fromWhole, toWhole };
  }
}

/** Replaces parallel edges between two instructions by one. An edge that an explanation points to stays as it is. */
export function bundle(events: readonly ExecutionEvent[], content: PictureContent): Bundle[] {
  return [...parallelEdgesOf(content)].flatMap((parallel) => {
    const marked = parallel.links.filter(({ onCycle, note }) => onCycle || note !== undefined);
    const whole = marked.length < parallel.links.length ? bundleOf(events, parallel) : undefined;
    return whole === undefined ? parallel.links : [whole, ...marked];
  });
}
