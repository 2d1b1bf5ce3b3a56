import type { EventSet } from "../events.js";
import type { Gate } from "./gate.js";

/** The base names that may be non-empty on a thread, and by gate, whether it must then be empty. */
export interface Vocabulary {
  readonly names: readonly string[];
  readonly absent: (boolean | undefined)[];
  readonly wider: Map<string, Vocabulary>;
}

export type Lists = readonly (readonly number[])[];

/** One event, with all that the checker needs to know of the thread up to it. Lists hold events of that thread. */
export interface LocalEvent {
  readonly index: number;
  readonly self: EventSet;
  readonly stepStart: number;
  readonly accessStart: number;
  readonly accessEnd: number;
  readonly sameCell: EventSet;
  readonly links: ReadonlyMap<string, EventSet>;
  /** By the vocabulary's names, the base sets up to the end of its access. */
  readonly sets: readonly EventSet[];
  readonly vocabulary: Vocabulary;
  /** What `sourcesOf` has computed. */
  sources: Map<Gate, EventSet> | undefined;
  /** By acyclicity: all events with a local path to it, and as few of them as the rest have paths to. */
  ancestors: readonly EventSet[];
  parents: Lists;
  /** By edge term: where its edges start if this event starts an edge of the relation, and the like for their ends. */
  starts: Lists;
  ends: Lists;
  /** By atomicity, the reads that it is paired with. */
  paired: Lists;
  isPaired: boolean;
  /** In the last event of an access: the events of each access that has been seen to follow. */
  next: Map<string, readonly LocalEvent[]> | undefined;
}
