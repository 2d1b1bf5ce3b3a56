import { rememberingLast } from "../../litmus/cache.js";
import {
  type AccessKind,
  type Cycle,
  changesLocation,
  ENDS,
  isExternal,
  type Link,
  type OrderKind,
  rotated,
  runsOf,
} from "./cycle.js";
import { nameOfPattern } from "./shape.js";

/** By convention, a test starts at the thread that makes its patterns come earliest in this list. */
const PATTERN_ORDER = ["W", "WW", "RR", "RW", "WR", "R"];

interface Thread {
  readonly pattern: string;
  /** Empty for a load or store that is alone in its thread. */
  readonly name: string;
  /** Tells apart threads with one pattern: the shorter comes first, then the one with a barrier or a dependency. */
  readonly rank: string;
  readonly steps: Cycle;
}

/** The conventional name, as diy7 forms it. Every rotation of a cycle has the same. */
export function cycleName(cycle: Cycle): string {
  const { threads } = firstRotation(cycle);
  const names = threads.map((thread) => thread.name).filter((name) => name !== "");
  const loners = threads.filter((thread) => thread.name === "").map((thread) => thread.steps[0].access.name);
  const annotated = loners.some((name) => name !== "") ? [loners.map(spelt).join("").toUpperCase()] : [];
  return [shapeOf(threads, cycle), ...abbreviated(names), ...annotated].join("+");
}

/** The first part of the name, such as `MP`. */
export function shapeName(cycle: Cycle): string {
  return shapeOf(firstRotation(cycle).threads, cycle);
}

/** The rotation that starts at the first access of the test's first thread. */
export function normalise<A extends AccessKind, O extends OrderKind>(cycle: Cycle<A, O>): Cycle<A, O> {
  return firstRotation(cycle).steps as Cycle<A, O>;
}

/** A cycle is named, printed and planned in a row, and each needs its rotation. */
const firstRotation = rememberingLast(
  (cycle: Cycle): { readonly steps: Cycle; readonly threads: readonly Thread[] } => {
    const oneThread = !cycle.some((step) => isExternal(step.link));
    const endsThread = (link: Link): boolean => (oneThread ? link.kind !== "po" : isExternal(link));
    const starts = cycle.map((step, i) => (endsThread(step.link) ? (i + 1) % cycle.length : -1)).filter((i) => i >= 0);
    const first = threadsOf(rotated(cycle, starts[0]));
    const rotations = starts.map((start, i) => (oneThread ? threadsOf(rotated(cycle, start)) : rotated(first, i)));
    const keys = rotations.map(sortKey);
    const least = keys.indexOf(keys.toSorted()[0]);
    return { steps: rotated(cycle, starts[least]), threads: rotations[least] };
  },
);

function sortKey(threads: readonly Thread[]): string {
  let patterns = "";
  let ranks = "";
  for (const { pattern, rank } of threads) {
    patterns += PATTERN_ORDER.indexOf(pattern);
    ranks += ` ${rank}`;
  }
  return patterns + ranks;
}

function shapeOf(threads: readonly Thread[], cycle: Cycle): string {
  const oneLocation = !cycle.some((step) => changesLocation(step.link));
  return nameOfPattern(threads.map((thread) => thread.pattern).join("+"), oneLocation);
}

function abbreviated(names: readonly string[]): readonly string[] {
  if (names.length === 0 || names.some((name) => name !== names[0])) return names;
  if (names[0] === "po" || (names[0] === "pos" && names.length === 1)) return [];
  return names.length === 1 ? names : [`${names[0]}s`];
}

/** The cycle must start at a thread's first access. */
function threadsOf(cycle: Cycle): Thread[] {
  const runs = runsOf(cycle, (step) => isExternal(step.link));
  return runs.map((steps, i) => {
    const entry = endsOfLast(runs.at(i - 1) as Cycle)[1];
    const exit = endsOfLast(steps)[0];
    const name = threadName(steps);
    const strengths = steps.map((step) => strengthOf(step.link)).join("");
    return {
      pattern: steps.length === 1 && entry === exit ? entry : entry + exit,
      name,
      rank: `${steps.length}${strengths}${name || steps[0].access.name}`,
      steps,
    };
  });
}

function endsOfLast(steps: Cycle): readonly [string, string] {
  const { kind } = steps[steps.length - 1].link;
  if (kind === "po") throw new Error("a thread of a cycle must end in communication");
  return ENDS[kind];
}

function strengthOf(link: Link): number {
  if (link.kind !== "po" || link.order.name === "po") return 2;
  return link.order.dependency ? 1 : 0;
}

function threadName(steps: Cycle): string {
  const parts: string[] = [];
  steps.forEach(({ access, link }, i) => {
    if (access.role === "update") parts.push(access.name);
    const next = steps.at(i + 1);
    if (next === undefined) return;
    // Between two edges that may join any accesses, only a letter can say whether this one reads or writes.
    const open = link.kind === "po" && next.link.kind === "po" && !next.link.order.dependency;
    const direction = open ? { load: "R", store: "W", update: "" }[next.access.role] : "";
    const from = halfName(access, 1);
    const to = halfName(next.access, 0);
    parts.push(linkName(link) + direction + (from === "" && to === "" ? "" : spelt(from) + spelt(to)));
  });
  return parts.join("-");
}

function linkName(link: Link): string {
  return link.kind === "po" ? link.order.name + (link.sameLocation ? "s" : "") : `${link.kind}i`;
}

function halfName(access: AccessKind, half: 0 | 1): string {
  return access.role === "update" ? (access.halves?.[half] ?? "") : access.name;
}

function spelt(name: string): string {
  return name === "" ? "p" : name;
}
