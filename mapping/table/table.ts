import { FETCHES } from "../../litmus/c/syntax.js";

const C11_OPERATIONS: readonly string[] = ["load", "store", "exchange", ...FETCHES, "compare_exchange", "fence"];

/** A table is whole if it has these operations. `key` is a name, or from `printOperation`. */
export function isInC11(key: string): boolean {
  return C11_OPERATIONS.includes(key.split(" ")[0]);
}

/** One row of a mapping file. Its lines are labels, with their colons, and instructions, with their placeholders. */
export interface MappingRow {
  readonly file: string;
  readonly line: number;
  /** As written, without its colon. */
  readonly heading: string;
  readonly lines: readonly string[];
}

/** A mapping, with all that it extends. Plain data, so that it can be sent to a worker. */
export interface MappingTable {
  readonly name: string;
  /** Whether it counts on FEAT_LSE2, the one feature that changes what an instruction means. */
  readonly lse2: boolean;
  /** By `printOperation`. */
  readonly rows: ReadonlyMap<string, MappingRow>;
  /** Every row that is from no shipped mapping, even if a later one overrides it. */
  readonly ownRows: readonly MappingRow[];
}
