import { NONE } from "../../model/events.js";
import { type Content, contentOf, type Trace } from "./trace.js";

export interface ProjectedCell {
  /** The write that stands for the initial value, or `NONE` for the true one. */
  readonly base: number;
  /** In coherence order. */
  readonly writes: readonly number[];
  readonly initial: Content;
  readonly final: Content;
}

/**
 * Some events of a trace, which make an execution by themselves: each read takes a write that is among them, or one that
 * comes before all those. With fewer events there is less order, so a model that allows the whole allows this too.
 */
export interface Projection {
  readonly trace: Trace;
  /** In the trace's order. */
  readonly events: readonly number[];
  readonly cells: ReadonlyMap<number, ProjectedCell>;
}

/** By cell, the writes that are kept or read, in coherence order. */
function writesInPlay({ events, cells }: Trace, kept: ReadonlySet<number>): Map<number, number[]> {
  const inPlay = new Map<number, Set<number>>();
  for (const event of kept) {
    const { kind, cell, source } = events[event];
    if (cell !== NONE) inPlay.set(cell, (inPlay.get(cell) ?? new Set<number>()).add(kind === "read" ? source : event));
  }
  const ordered = Array.from(inPlay, ([cell, writes]): [number, number[]] => [
    cell,
    [NONE, ...cells[cell].writes].filter((write) => writes.has(write)),
  ]);
  return new Map(ordered.sort(([a], [b]) => a - b));
}

/** The writes that must join these events before they make a projection. */
export function missingWrites(trace: Trace, kept: ReadonlySet<number>): number[] {
  return [...writesInPlay(trace, kept).values()].flatMap((writes) =>
    writes.slice(1).filter((write) => !kept.has(write)),
  );
}

export function project(trace: Trace, kept: ReadonlySet<number>): Projection {
  const cells = Array.from(writesInPlay(trace, kept), ([cell, inPlay]): [number, ProjectedCell] => {
    const all = trace.cells[cell].writes;
    const base = kept.has(inPlay[0]) ? (all[all.indexOf(inPlay[0]) - 1] ?? NONE) : inPlay[0];
    const writes = inPlay.filter((write) => kept.has(write));
    const [initial, final] = [base, writes.at(-1) ?? base].map((write) => contentOf(trace, cell, write));
    return [cell, { base, writes, initial, final }];
  });
  return { trace, events: [...kept].sort((a, b) => a - b), cells: new Map(cells) };
}
