import type { GraphEvent, Thread } from "../executor/search/graph.js";
import type { GrowingExecution } from "../executor/search/growth.js";
import { waitingSite } from "../executor/search/spins.js";
import type { Model } from "../model/model.js";
import { type FaultKind, faultOf } from "./faults.js";
import { ASSUMED_AWAY, NOT_STARTED } from "./primitives.js";
import { afterFree, badRead, FREEING, MOVING } from "./private.js";
import { captureTrace } from "./story/capture.js";
import type { Trace } from "./story/trace.js";
import type { Process } from "./thread.js";

export interface Failure {
  readonly kind: FaultKind | "hang" | "limit";
  readonly message: string;
  /** One for each thread that waits for ever, or the one that faults. */
  readonly places: readonly { readonly thread: number; readonly site: number }[];
  /** A bad access to shared memory, which only the whole execution shows to be bad. */
  readonly event?: GraphEvent;
}

/** The whole execution in which a program fails. Plain data, so that it can come from a worker; `tell` makes it a story. */
export interface ProgramCounterexample extends Trace {
  readonly message: string;
  readonly model: string;
}

/** What is wrong with the execution that the graph holds, if anything is. A bad access comes first: it may have caused the rest. */
export function failureIn({ graph: { threads, cells } }: GrowingExecution, { memory }: Process): Failure | undefined {
  const at = (event: GraphEvent, message: string): Failure => ({
    kind: "memory",
    message,
    places: [{ thread: event.thread?.core ?? 0, site: event.origin?.access.site ?? 0 }],
    event,
  });
  const frees = (write: GraphEvent | undefined): boolean => write?.origin?.access.tags.includes(FREEING) === true;
  for (const events of cells) {
    if (!events || !memory.isOnHeap(events.cell.address)) continue;
    const { coherence, readers, cell } = events;
    const read = readers.find(
      ({ source, origin }) => (source?.position === 0 && !origin?.access.tags.includes(MOVING)) || frees(source),
    );
    if (read) return at(read, badRead(frees(read.source), memory.nameAddress(cell.address)));
    const write = coherence.find((_, position) => position > 0 && frees(coherence[position - 1]));
    if (write) return at(write, afterFree(write.origin?.access.tags ?? [], memory.nameAddress(cell.address)));
  }
  const faults = threads.flatMap(({ core, path: { ending, site } }): Failure[] => {
    if (ending.kind !== "fault" && ending.kind !== "limit") return [];
    const fault = ending.kind === "limit" ? { kind: ending.kind, message: ending.cause } : faultOf(ending.cause);
    return [{ ...fault, places: [{ thread: core, site }] }];
  });
  return faults.find(({ kind }) => kind !== "limit") ?? faults.at(0) ?? hangOf(threads);
}

function hangOf(threads: readonly Thread[]): Failure | undefined {
  const excuses = ({ path: { ending, site, registers } }: Thread): boolean =>
    ending.kind === "cut" || site === ASSUMED_AWAY || registers[0]?.code === 1;
  const waiting = threads.filter(({ path }) => path.ending.kind === "spin" && path.site !== NOT_STARTED);
  if (waiting.length === 0 || threads.some(excuses)) return undefined;
  const places = waiting.map((thread) => ({ thread: thread.core, site: waitingSite(thread) }));
  return { kind: "hang", message: "it waits for ever", places };
}

export function counterexampleOf(
  { kind, message, places, event }: Failure,
  growing: GrowingExecution,
  process: Process,
  model: Model,
): ProgramCounterexample {
  const ending = { threads: places.map(({ thread }) => thread), isHang: kind === "hang", event };
  return { message, model: model.name, ...captureTrace(growing, process, ending) };
}
