import type { Limits } from "../litmus/limits.js";
import { TAG_VARIANTS, type TagVariant } from "../litmus/variants.js";
import type { Model } from "../model/model.js";

/**
 * Ways of doing less work for the same states. `pruning` checks monotone axioms on partial executions; `symmetry`
 * explores identical cores in one order; `waiting` leaves out spin iterations, and finds hangs.
 */
export const REDUCTIONS = ["pruning", "symmetry", "waiting"] as const;

export type Reduction = (typeof REDUCTIONS)[number];

/**
 * Points at which the architecture allows more than herd7 and the default do. `cu`: a store-exclusive may succeed at
 * another address or size than its load-exclusive's. `torn-ldxp`: an LDXP of X registers may tear unless its STXP
 * succeeds. `ldnp`: an address dependency into LDNP orders nothing.
 */
export const VARIANTS = ["cu", "ldnp", "torn-ldxp"] as const;

export type Variant = (typeof VARIANTS)[number];

export const ALL_VARIANTS: readonly (Variant | TagVariant)[] = [...VARIANTS, ...TAG_VARIANTS];

export const DEFAULT_UNROLL = 2;

/** Plain data, so that it can be sent to a worker. */
export interface RunOptions {
  /** By default `arm` for an AArch64 test, `arm-mte` if it has tags, and `rc11` for a C test. */
  readonly model?: Model;
  /**
   * How many times a loop that depends on memory may go round again. With none, loops run to their end; but if one
   * can go on changing things for ever, all are cut at `DEFAULT_UNROLL`.
   */
  readonly unroll?: number;
  /** A compiler's `-march` spelling, such as `armv8.2-a+rcpc`. */
  readonly arch?: string;
  readonly features?: readonly string[];
  /** The order of the bytes of data in an AArch64 test. By default `little`. */
  readonly endian?: "little" | "big";
  /** The weaker readings to take and the ways of checking tags, beside those that the test asks for. */
  readonly variants?: readonly (Variant | TagVariant)[];
  /** Stop at the first execution that settles the verdict. */
  readonly verdictOnly?: boolean;
  /** In seconds, for each test. */
  readonly timeout?: number;
  /** Reductions to switch off. */
  readonly without?: readonly Reduction[];
  readonly limits?: Partial<Limits>;
}

export interface Progress {
  /** Allowed executions visited so far; one may stand for many by symmetry. */
  readonly executions: number;
  readonly states: number;
}

/** Called every few milliseconds of a long search. Returning true stops it, as `interrupted`. */
export type Watcher = (progress: Progress) => boolean;
