// A long execution has too many edges to follow. Its story is the cycle that the explanation is about: that is drawn at
// full strength, the other edges are faint, and the other `co` and `fr`, which are most of the tangle, are left out.
import type { ExecutionEvent } from "../../executor/execution.js";
import type { PictureContent } from "./content.js";
import type { Emphasis } from "./emphasis.js";
import { type EventEdge, LOCAL, sameInstruction } from "./links.js";

/** An execution with up to this many `co` and `fr` edges between instructions beside its story is drawn whole. */
const MOST_ASIDES = 3;

export interface FocusedEdges extends Pick<PictureContent, "links" | "programOrder"> {
  /** The relations that lost edges. */
  readonly thinned: readonly string[];
}

/** `co` and `fr` within a core, and `co` into an atomic whose `rf` says the same, tell a reader nothing new. */
function isPlain(
  events: readonly ExecutionEvent[],
  links: readonly EventEdge[],
  { from, to, kind }: EventEdge,
): boolean {
  if (kind === "fr" || (from < to && events[from].origin?.core === events[to].origin?.core)) return true;
  const update = links.find((each) => each.kind === "rmw" && each.to === to);
  return links.some((each) => each.kind === "rf" && each.from === from && each.to === update?.from);
}

function countBetweenInstructions(events: readonly ExecutionEvent[], links: readonly EventEdge[]): number {
  const startOf = (event: number): number => events.findIndex((other) => sameInstruction(other, events[event]));
  return new Set(links.map(({ from, to, kind }) => `${startOf(from)} ${startOf(to)} ${kind}`)).size;
}

/** Relations in `wanted` are always drawn in full. */
export function tellStory(
  events: readonly ExecutionEvent[],
  { links, programOrder }: PictureContent,
  emphasis: Emphasis,
  wanted: (relation: string) => boolean,
): FocusedEdges {
  const cycle = [...emphasis.links, ...(emphasis.cycle ?? [])];
  const ends = new Set(cycle.map(({ from, to }) => `${from} ${to}`));
  // A stretch of program order that has no mark has no arrow of its own either, and is told by the steps along it.
  const stretches = cycle.filter(
    (edge) => edge.kind === "po" && !links.some(({ from, to }) => from === edge.from && to === edge.to),
  );
  const isStep = ({ from, to, kind }: EventEdge): boolean =>
    LOCAL.includes(kind) &&
    stretches.some((edge) => to <= edge.to && (from >= edge.from || sameInstruction(events[from], events[edge.from])));
  const isAside = (link: EventEdge): boolean =>
    !ends.has(`${link.from} ${link.to}`) && !isStep(link) && !link.relations.some(wanted);
  const asides = links.filter((link) => (link.kind === "co" || link.kind === "fr") && isAside(link));
  if (countBetweenInstructions(events, asides) <= MOST_ASIDES) return { links, programOrder, thinned: [] };

  // With no cycle to follow, the order of the writes is the story.
  const isFocused = cycle.length > 0;
  const dropped = new Set(isFocused ? asides : asides.filter((link) => isPlain(events, links, link)));
  const paled = (link: EventEdge): EventEdge => (isFocused && isAside(link) ? { ...link, faint: true } : link);
  return {
    links: links.filter((link) => !dropped.has(link)).map(paled),
    programOrder: programOrder.map(paled),
    thinned: [...new Set([...dropped].map(({ kind }) => kind))].sort(),
  };
}
