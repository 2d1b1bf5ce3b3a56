import type { BinaryOperator, Sort, UnaryOperator } from "../model.js";

/** As rf and co grow, a gate's value may gain members, lose them, do both, or stay as it is. */
export const FIXED = 0;
export const RISES = 1;
const FALLS = 2;

export type Trend = number;

export function reversed(trend: Trend): Trend {
  return (trend & RISES ? FALLS : FIXED) | (trend & FALLS ? RISES : FIXED);
}

/**
 * Beside cat's own operators: `from` is `[left]; right` and `to` is `right; [left]`. A `variable` is a name of
 * a `let rec` while it is being solved, and a `solution` is the same name seen from outside.
 */
export type GateOperator =
  UnaryOperator | BinaryOperator | "base" | "empty" | "from" | "to" | "variable" | "solution" | "computed";

/** One step in computing a model. Unlike terms, gates have no names, and equal ones are one object. */
export interface Gate {
  readonly id: number;
  readonly op: GateOperator;
  readonly sort: Sort;
  readonly trend: Trend;
  /** Of a `base`. */
  readonly name: string;
  /** An operand that the operator lacks is the gate itself. A `solution` has its variable on the left. */
  readonly left: Gate;
  readonly right: Gate;
  /** The recursion that it is a solution of, or whose variables it is computed from. */
  readonly recursion: Recursion | undefined;
}

/** Names that are defined in terms of each other. */
export interface Recursion {
  readonly variables: Gate[];
  readonly bodies: Gate[];
  /** The gates to compute again in each round. */
  readonly inner: Gate[];
}

export function isInner(gate: Gate): boolean {
  return gate.recursion !== undefined && gate.op !== "solution";
}
