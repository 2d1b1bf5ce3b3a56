/** Bounds that turn a runaway input into a quick refusal. `--limit NAME=N` raises one. */
export interface Limits {
  /** Bytes in one input file. */
  readonly size: number;
  readonly cores: number;
  /** Events in one execution. */
  readonly events: number;
  /** Brackets, blocks and function calls inside each other. */
  readonly nesting: number;
  /** Files that include or extend each other. */
  readonly includes: number;
  /** Instructions that one core runs on one path, and comparisons in a condition. */
  readonly steps: number;
  /** Paths through one core's code. */
  readonly paths: number;
  /** Distinct final states of one test. */
  readonly states: number;
  /** The largest `--unroll`. */
  readonly unroll: number;
}

export const DEFAULT_LIMITS: Limits = {
  size: 4_000_000,
  cores: 64,
  events: 2_000,
  nesting: 200,
  includes: 32,
  steps: 100_000,
  paths: 20_000,
  states: 500_000,
  unroll: 100,
};

/** The words of every refusal at a limit; `what` is the counted thing, in the plural. */
export function pastLimit(limits: Limits, name: keyof Limits, what: string): string {
  return `more than ${limits[name]} ${what}; raise the limit with --limit ${name}=N`;
}

/** How many bytes outside a location an address is still shown by that location's name, and has a tag. */
export const NEARBY = 4096;
