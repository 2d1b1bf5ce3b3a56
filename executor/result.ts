import type { Quantifier } from "../litmus/test.js";
import type { Variant } from "./options.js";

/** A number; an address or a label by name, such as `x`, `x+4` or `P0:L1`; or an array or a vector's lanes. */
export type FinalValue = bigint | string | readonly FinalValue[];

export interface State {
  /** One for each of `Result.places`. */
  readonly values: readonly FinalValue[];
  /** How many allowed executions end in it. */
  readonly executions: bigint;
  /** Whether the proposition inside the condition is true of it. */
  readonly meetsCondition: boolean;
}

/**
 * `exists` and `~exists` ask whether an outcome is `allowed` or `forbidden`; `forall` asks whether it is
 * `guaranteed` or `violated`. `undefined`: the program has a data race. `unknown`: the search stopped too soon to say.
 */
export type Verdict = "allowed" | "forbidden" | "guaranteed" | "violated" | "undefined" | "unknown";

/**
 * Why states may be missing: a loop was cut at the unrolling limit; time ran out; the caller stopped the search;
 * there are more states than the limit; or the model allows a value that depends on itself.
 */
export type Shortfall = "unroll" | "timeout" | "interrupted" | "states" | "thin-air";

/** A place at which a core can wait for ever. */
export interface Hang {
  readonly core: number;
  /** The last read of the loop that it cannot leave; or if the loop reads nothing, its branch. */
  readonly instruction: string;
  readonly line: number;
}

export interface Result {
  readonly name: string;
  readonly model: string;
  readonly quantifier: Quantifier;
  /** The proposition inside the condition, as herd7 prints it. */
  readonly condition: string;
  readonly verdict: Verdict;
  /** Empty when the answer is complete. */
  readonly incomplete: readonly Shortfall[];
  /** True when only the verdict was asked for: there are then no states, and the counts are zero. */
  readonly verdictOnly: boolean;
  /** What the states give values for, such as `1:X0` and `[x]`, in herd7's order. */
  readonly places: readonly string[];
  readonly states: readonly State[];
  /** Allowed executions in which the proposition is true. */
  readonly positive: bigint;
  /** Allowed executions in which it is false. */
  readonly negative: bigint;
  /** The model's flags that were raised, and its `undefined_unless` checks that failed. */
  readonly flags: readonly string[];
  /** In order of core and line. They have no part in the verdict, and are not sought if only that was asked for. */
  readonly hangs: readonly Hang[];
  /** The variants under which a verdict of `forbidden` or `guaranteed` does not hold, or could not be shown to. */
  readonly caveats: readonly Variant[];
}
