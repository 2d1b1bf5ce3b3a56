import { unlessRefused } from "../litmus/diagnostic.js";
import type { Proposition, Test } from "../litmus/test.js";
import { resultOf } from "./conclusion.js";
import { type RunOptions, VARIANTS, type Variant, type Watcher } from "./options.js";
import { modelFor, type PreparedTest, prepare } from "./prepare.js";
import type { Result } from "./result.js";
import { countStates, type Hooks, seekWitness, type Tally } from "./tally.js";

export { modelFor } from "./prepare.js";
export { mergeTallies, type Tally } from "./tally.js";

/** Lists the final states that the model allows, and judges the test's condition. */
export function run(test: Test, options: RunOptions = {}, watcher?: Watcher): Result {
  const prepared = prepareRun(test, options);
  return conclude(prepared, explore(prepared, { watcher }), watcher);
}

/** The first step of `run`. */
export function prepareRun(test: Test, options: RunOptions = {}): PreparedTest {
  return prepare(test, options, stopsAtWitness(test, options) ? witnessedOutcome(test) : undefined);
}

/** The second step of `run`, which several workers can share. */
export function explore(prepared: PreparedTest, hooks: Hooks = {}): Tally {
  return stopsAtWitness(prepared.test, prepared.options) ? seekWitness(prepared, hooks) : countStates(prepared, hooks);
}

/** False if the test has no loop, and so no hang. */
export function mayHang(test: Test, options: RunOptions): boolean {
  return prepare(test, options).programs.some(({ mayLoop }) => mayLoop);
}

/** What an execution must meet to settle the verdict: the outcome that `exists` asks for, or that `forall` rules out. */
export function witnessedOutcome({ condition }: Test): Proposition {
  return condition.quantifier === "forall" ? { kind: "not", operand: condition.proposition } : condition.proposition;
}

/** The last step of `run`. Where the architecture is weaker than the model, the verdict is tried under that reading too. */
export function conclude(prepared: PreparedTest, tally: Tally, watcher?: Watcher): Result {
  const { test, options } = prepared;
  const result = resultOf(prepared, tally);
  const { verdict } = result;
  if (tally.variantsMet.length === 0 || (verdict !== "forbidden" && verdict !== "guaranteed")) return result;
  const holdsUnder = (variants: readonly Variant[]): boolean => {
    const weaker = prepareRun(test, {
      ...options,
      verdictOnly: true,
      variants: [...(options.variants ?? []), ...variants],
    });
    return unlessRefused(() => resultOf(weaker, explore(weaker, { watcher })).verdict) === verdict;
  };
  const met = VARIANTS.filter((variant) => tally.variantsMet.includes(variant));
  if (holdsUnder(met)) return result;
  const alone = met.length === 1 ? met : met.filter((variant) => !holdsUnder([variant]));
  return { ...result, caveats: alone.length > 0 ? alone : met };
}

/** A race in any execution overrides a witness, so a model that looks for races needs them all. */
function stopsAtWitness(test: Test, options: RunOptions): boolean {
  return (
    options.verdictOnly === true && !modelFor(test, options).axioms.some(({ role }) => role === "undefined-unless")
  );
}
