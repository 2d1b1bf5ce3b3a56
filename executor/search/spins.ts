import { UNKNOWN } from "../paths/numbers.js";
import type { CoreProgram } from "../program.js";
import type { Hang } from "../result.js";
import type { GraphEvent, Thread } from "./graph.js";
import { maySpin } from "./scheduler.js";
import type { Values } from "./values.js";

/** The reads of the spin iteration that a thread ends in. */
export function spinningReads({ events }: Thread): GraphEvent[] {
  const reads: GraphEvent[] = [];
  for (let i = events.length - 1; i >= 0 && maySpin(events[i]); i--) if (events[i].isRead) reads.push(events[i]);
  return reads.reverse();
}

/** Whether a write that comes after the read's source in co is known to store another value. */
export function isOvertaken({ source, cell: { coherence } }: GraphEvent, values: Values): boolean {
  if (!source) return false;
  const seen = values.ofEvent(source);
  for (let i = source.position + 1; i < coherence.length && seen !== UNKNOWN; i++) {
    const stored = values.ofEvent(coherence[i]);
    if (stored !== UNKNOWN && stored !== seen) return true;
  }
  return false;
}

/** Whether the thread's spin iteration reads only the last writes in co, apart from what spin iterations write back. */
export function spinsForEver(thread: Thread): boolean {
  return spinningReads(thread).every(({ source, cell }) =>
    cell.coherence.slice((source?.position ?? 0) + 1).every(maySpin),
  );
}

/** Where a thread that spins is waiting: at the last read of its iteration, or if there is none, where that ends. */
export function waitingSite(thread: Thread): number {
  return spinningReads(thread).at(-1)?.origin?.access.site ?? thread.path.site;
}

export function hangAt(programs: readonly CoreProgram[], core: number, site: number): Hang {
  const { text, position } = programs[core].describe(site);
  return { core, instruction: text, line: position.line };
}
