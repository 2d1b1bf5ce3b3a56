import type { Execution } from "../executor/execution.js";
import type { GraphEvent, Thread } from "../executor/search/graph.js";
import type { GrowingExecution } from "../executor/search/growth.js";
import { waitingSite } from "../executor/search/spins.js";
import { Snapshot } from "../model/check/snapshot.js";
import type { Model } from "../model/model.js";
import { requirementsOf } from "../viz/explain/axioms.js";
import { witnessOf } from "../viz/explain/witness.js";
import { type FaultKind, faultOf } from "./faults.js";
import { ASSUMED_AWAY, NOT_STARTED } from "./primitives.js";
import { afterFree, badRead, FREEING } from "./private.js";
import type { Process } from "./thread.js";

export interface Failure {
  readonly kind: FaultKind | "hang" | "limit";
  readonly message: string;
  /** One for each thread that waits for ever, or the one that faults. */
  readonly places: readonly { readonly thread: number; readonly site: number }[];
}

export interface Place {
  readonly thread: number;
  /** Of the source, if the compiler said, and otherwise of the assembly. */
  readonly file: string;
  readonly line: number;
  readonly instruction: string;
}

export interface Step extends Place {
  readonly kind: "read" | "write" | "fence";
  /** A variable with any offset into it, and the value. Both are empty for a fence. */
  readonly location: string;
  readonly value: string;
  /** For a read of another step's write, the index of that step. */
  readonly from?: number;
}

export interface Counterexample {
  readonly message: string;
  readonly places: readonly Place[];
  /** Each thread's fences, and its accesses to what another thread touches too. */
  readonly steps: readonly Step[];
  /** Pairs of steps of one thread that the execution needs the model to leave unordered. */
  readonly reordered: readonly (readonly [number, number])[];
}

/** What is wrong with the execution that the graph holds, if anything is. A bad access comes first: it may have caused the rest. */
export function failureIn({ graph: { threads, cells } }: GrowingExecution, { memory }: Process): Failure | undefined {
  const at = ({ thread, origin }: GraphEvent, message: string): Failure => ({
    kind: "memory",
    message,
    places: [{ thread: thread?.core ?? 0, site: origin?.access.site ?? 0 }],
  });
  const frees = (write: GraphEvent | undefined): boolean => write?.origin?.access.tags.includes(FREEING) === true;
  for (const events of cells) {
    if (!events || !memory.isOnHeap(events.cell.address)) continue;
    const { coherence, readers, cell } = events;
    const read = readers.find(({ source }) => source?.position === 0 || frees(source));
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
  failure: Failure,
  growing: GrowingExecution,
  process: Process,
  model: Model,
): Counterexample {
  const { memory, code } = process;
  const placeOf = (thread: number, site: number): Place => {
    const { origin, source, position, written } = code.image.code[Math.max(0, site)];
    const where = origin ?? { file: code.image.sources[source].name, line: position.line };
    return { thread, file: where.file, line: where.line, instruction: written.replace(/\s+/g, " ") };
  };
  const listing = growing.listing();
  const isTold = ({ thread, origin, cell }: GraphEvent): boolean =>
    origin !== undefined &&
    (origin.access.kind === "fence" ||
      (!cell.isPublished && [...cell.readers, ...cell.writes].some((other) => other.thread !== thread)));
  const told = listing.members.filter(isTold);
  const steps = told.map((event): Step => {
    const { kind, site } = (event.origin as NonNullable<GraphEvent["origin"]>).access;
    const place = placeOf(event.thread?.core ?? 0, site);
    if (kind !== "read" && kind !== "write") return { ...place, kind: "fence", location: "", value: "" };
    const bits = growing.graph.numbers.decode(growing.values.ofEvent(event));
    const value = memory.locate(Number(bits), 1) ? `&${memory.nameAddress(Number(bits))}` : String(bits);
    const from = event.source ? told.indexOf(event.source) : -1;
    return { ...place, kind, location: memory.nameAddress(event.cell.cell.address), value, ...(from >= 0 && { from }) };
  });
  const { unordered } = witnessOf(executionOf(growing, process, model), requirementsOf(model));
  const reordered = unordered
    .map(({ from, to }) => [told.indexOf(listing.members[from]), told.indexOf(listing.members[to])] as const)
    .filter(([from, to]) => from >= 0 && to >= 0 && steps[from].thread === steps[to].thread);
  const places = failure.places.map(({ thread, site }) => placeOf(thread, site));
  return { message: failure.message, places, steps, reordered };
}

function executionOf(growing: GrowingExecution, { memory, code }: Process, model: Model): Execution {
  const listing = growing.listing();
  const snapshot = listing.capture()(new Snapshot(model));
  const events = listing.events.flatMap(({ kind, tags, core, step, access }, index) => {
    if (kind === "intrinsic") return [];
    const event = listing.members[index];
    const { address, size } = event.cell.cell;
    const value = growing.graph.numbers.decode(growing.values.ofEvent(event));
    const loaded = event.origin && code.image.code[Math.max(0, event.origin.access.site)];
    return {
      kind,
      tags,
      access:
        kind === "fence" ? undefined : { location: memory.nameAddress(address), offset: 0, size, whole: true, value },
      origin: loaded && { core, step, access, text: loaded.written, position: loaded.position },
    };
  });
  return {
    events,
    places: [],
    values: [],
    hangs: [],
    edges: (term) => snapshot.edges(term),
    passes: (axiom) => snapshot.passes(axiom),
  };
}
