import type { CoreRelation } from "./vocabulary.js";

export const NONE = -1;

/** All that a model can know of an event before rf and co are chosen. */
export interface ModelEvent {
  readonly kind: "read" | "write" | "fence";
  readonly tags: readonly string[];
  /** `NONE` for an initial write. */
  readonly core: number;
  /** Rises along a core, and is shared by the events of one instruction. */
  readonly step: number;
  /** Rises along a core, and is shared by the parts of one single-copy atomic access. */
  readonly access: number;
  /** The run of bytes that it touches, or `NONE` for a fence. Two events touch the same bytes or none in common. */
  readonly cell: number;
}

export interface EventStructure {
  /** Each core's events stand together, in program order. */
  readonly events: readonly ModelEvent[];
  /** The tags that some event has. */
  readonly tags: readonly string[];
  /** Pairs of events, flattened: from, to, from, to… */
  links(relation: CoreRelation): readonly number[];
}
