import type { CoreRelation } from "../../model/vocabulary.js";
import type { Expression } from "../expression.js";
import type { AccessSet } from "../value.js";

export interface Access {
  readonly kind: "read" | "write" | "fence";
  readonly tags: readonly string[];
  readonly step: number;
  readonly site: number;
  readonly address: number;
  /** Zero for a fence. */
  readonly size: number;
  /** What a write stores, or a read returns. A write that stores its own result stores a value that nobody knows. */
  readonly value: Expression;
}

/** The path is taken only if the expression is non-zero exactly when `holds`. */
export interface Constraint {
  readonly expression: Expression;
  readonly holds: boolean;
}

/** `cut`: at the unrolling limit. `waiting`: after a turn of a loop that changed nothing. */
export type Ending = "finished" | "cut" | "waiting" | "fault";

/** One path through a core's code, with the values that it reads left open. */
export interface Trace {
  readonly accesses: readonly Access[];
  /** Pairs of accesses, flattened: from, to, from, to… */
  readonly links: ReadonlyMap<CoreRelation, readonly number[]>;
  readonly constraints: readonly Constraint[];
  readonly ending: Ending;
  /** The sources of `ctrl` and `pick-ctrl` for any event that would come next. */
  readonly control: AccessSet;
  readonly pickControl: AccessSet;
  /** The observed registers by name, if it finished. */
  readonly registers: ReadonlyMap<string, Expression>;
  readonly fault?: { readonly site: number; readonly cause: string };
  /** The addresses that depend on reads. */
  readonly computed: readonly { readonly site: number; readonly expression: Expression }[];
  /** True if it left one of those open. Such a trace serves only to find what values can be stored. */
  readonly blind: boolean;
}
