// One execution of a program, with all that a story may need of it, and no reference to the search that found it.
import type { FrameState } from "../../compiler/debug/locations.js";
import type { Extent } from "../../compiler/image.js";
import { NONE } from "../../model/events.js";
import type { CoreRelation } from "../../model/vocabulary.js";
import type { ProgramRegion } from "../memory.js";
import { FREEING } from "../private.js";

/** A function's activation, at one of its instructions. */
export interface CallFrame extends FrameState {
  readonly index: number;
}

/** Where a thread is at some time. */
export interface Moment {
  readonly thread: number;
  /** The user's instruction, which may be a call of the library, and then the calls that led to it. */
  readonly sites: readonly number[];
  /** The innermost first. */
  readonly frames: readonly CallFrame[];
}

export interface TraceEvent extends Moment {
  readonly kind: "read" | "write" | "fence";
  readonly tags: readonly string[];
  /** As in `ModelEvent`. */
  readonly step: number;
  readonly access: number;
  /** Counts the user's instructions, so the events of one call of the library share it. */
  readonly userStep: number;
  /** Into `cells`, or `NONE` for a fence. */
  readonly cell: number;
  readonly value: bigint;
  /** For a read, its write, or `NONE` for the initial value. */
  readonly source: number;
  /** The reads that settled the last branch before it. */
  readonly guards: readonly number[];
}

export interface TraceCell {
  readonly address: number;
  readonly size: number;
  readonly region: OwnedRegion;
  readonly initial: bigint;
  /** In coherence order. */
  readonly writes: readonly number[];
}

export interface OwnedRegion extends ProgramRegion {
  /** The thread whose stack, record or thread-local variable it is. */
  readonly owner?: number;
}

export interface Block extends Pick<Extent, "address" | "size"> {
  readonly allocated: Moment;
  readonly freed?: Moment;
}

/** A pointer to a heap block that a thread stored, whether or not the store was an event. */
export interface Sighting extends Moment {
  readonly address: number;
  readonly pointer: number;
}

/** Where a thread fails or waits for ever. */
export interface TraceStop extends Moment {
  /** The events that are at once to blame: the bad access, or the reads that it spins on or last branched on. */
  readonly causes: readonly number[];
}

export interface Trace {
  /** Each thread's stand together, in program order. There are no initial writes. */
  readonly events: readonly TraceEvent[];
  /** By rising address. */
  readonly cells: readonly TraceCell[];
  /** Pairs of events. */
  readonly links: Readonly<Record<CoreRelation, readonly (readonly [from: number, to: number])[]>>;
  readonly stops: readonly TraceStop[];
  /** An address that the message speaks of, with the words that it uses. */
  readonly badAddress?: { readonly address: number; readonly words: string };
  /** Those that any address or value here points into, by rising address. */
  readonly regions: readonly OwnedRegion[];
  readonly blocks: readonly Block[];
  readonly sightings: readonly Sighting[];
}

/** What a cell holds. The two that are no numbers equal nothing that a program could store. */
export type Content = bigint | "unwritten" | "freed";

/** What a write leaves in its cell; for `NONE`, what the cell starts with. */
export function contentOf({ events, cells }: Trace, cell: number, write: number): Content {
  if (write === NONE) return cells[cell].region.kind === "heap" ? "unwritten" : cells[cell].initial;
  return events[write].tags.includes(FREEING) ? "freed" : events[write].value;
}

/** What an access reads or writes. */
export function contentAt(trace: Trace, event: number): Content {
  const { kind, cell, source } = trace.events[event];
  return contentOf(trace, cell, kind === "read" ? source : event);
}

/** The other half of each atomic, or pair of exclusives, on the same cell. */
export function partnersIn({ links, events }: Trace): Map<number, number> {
  const pairs = [...links.amo, ...links.lxsx].filter(([read, write]) => events[read].cell === events[write].cell);
  return new Map(pairs.flatMap(([read, write]) => [[read, write] as const, [write, read] as const]));
}

/** Splits a list where the key changes. */
export function runsOf<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  const runs: T[][] = [];
  for (const [i, item] of items.entries()) {
    if (i > 0 && keyOf(item) === keyOf(items[i - 1])) runs[runs.length - 1].push(item);
    else runs.push([item]);
  }
  return runs;
}
