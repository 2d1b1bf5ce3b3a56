import type { ExecutionEvent } from "../../executor/execution.js";
import { COMMUNICATION } from "../../model/vocabulary.js";
import type { Content } from "./content.js";
import { type Link, sameBytes } from "./links.js";

/** Fewer parallel edges than this are clearer one by one. */
const SMALLEST_BUNDLE = 3;

export interface Bundles {
  /** Links that join the whole instructions of their two events. */
  readonly bundles: readonly Link[];
  readonly loose: readonly Link[];
}

/** How many edges of the link's kind there could be between the two instructions. */
function possible(
  events: readonly ExecutionEvent[],
  { kind }: Link,
  from: readonly number[],
  to: readonly number[],
): number {
  if (!(COMMUNICATION as readonly string[]).includes(kind)) return from.length * to.length;
  const sources = from.filter((index) => events[index].kind === (kind === "fr" ? "read" : "write"));
  const targets = to.filter((index) => events[index].kind === (kind === "rf" ? "read" : "write"));
  if (from.length === 0) return targets.length;
  return sources.filter((source) => targets.some((target) => sameBytes(events[source], events[target]))).length;
}

/** Replaces a relation's edges between two instructions by one, but only if none is missing, so nothing is lost. */
export function bundle(events: readonly ExecutionEvent[], { instructions, links }: Content): Bundles {
  const owners = new Map(instructions.flatMap((members) => members.map((index) => [index, members] as const)));
  const sheaves = new Map<string, Link[]>();
  for (const link of links) {
    const key = `${owners.get(link.from)?.[0]} ${owners.get(link.to)?.[0]} ${link.kind} ${link.label}`;
    if (sheaves.has(key)) sheaves.get(key)?.push(link);
    else sheaves.set(key, [link]);
  }
  const bundles: Link[] = [];
  const loose: Link[] = [];
  for (const sheaf of sheaves.values()) {
    const [first] = sheaf;
    const [from, to] = [first.from, first.to].map((end) => owners.get(end) ?? []);
    const isWhole = from !== to && sheaf.length === possible(events, first, from, to);
    const isBundled = isWhole && sheaf.length >= (first.kind === "dependency" ? 2 : SMALLEST_BUNDLE);
    const kept = sheaf.filter(({ onCycle, note }) => !isBundled || onCycle || note !== undefined);
    loose.push(...kept);
    if (kept.length === sheaf.length) continue;
    const label = first.kind === "dependency" ? first.label : `${first.label} ×${sheaf.length}`;
    bundles.push({ ...first, label, note: undefined, clause: undefined, onCycle: false });
  }
  return { bundles, loose };
}
