import { unlessRefused } from "../litmus/diagnostic.js";
import type { Proposition, Test } from "../litmus/test.js";
import { resultOf } from "./conclusion.js";
import { type RunOptions, VARIANTS, type Variant, type Watcher } from "./options.js";
import type { Result } from "./result.js";
import { modelFor, prepare, type Subject } from "./subject.js";
import { countStates, type Hooks, seekWitness, type Tally } from "./tally.js";

export { modelFor } from "./subject.js";
export { mergeTallies, type Tally } from "./tally.js";

/** Lists the final states that the model allows, and judges the test's condition. */
export function run(test: Test, options: RunOptions = {}, watcher?: Watcher): Result {
  const subject = subjectOf(test, options);
  return qualifiedResult(subject, tallyOf(subject, { watcher }), watcher);
}

/** The first half of `run`, which several workers can share. */
export function explore(test: Test, options: RunOptions, hooks: Hooks = {}): Tally {
  return tallyOf(subjectOf(test, options), hooks);
}

/** The second half of `run`. */
export function conclude(test: Test, options: RunOptions, tally: Tally): Result {
  return qualifiedResult(subjectOf(test, options), tally);
}

/** False if the test has no loop, and so no hang. */
export function mayHang(test: Test, options: RunOptions): boolean {
  return prepare(test, options).programs.some(({ mayLoop }) => mayLoop);
}

/** What an execution must meet to settle the verdict: the outcome that `exists` asks for, or that `forall` rules out. */
export function witnessedOutcome({ condition }: Test): Proposition {
  return condition.quantifier === "forall" ? { kind: "not", operand: condition.proposition } : condition.proposition;
}

/** Where the test touches a point at which the architecture is weaker, the verdict is tried under that reading too. */
function qualifiedResult(subject: Subject, tally: Tally, watcher?: Watcher): Result {
  const { test, options } = subject;
  const result = resultOf(subject, tally);
  const { verdict } = result;
  if (tally.variantsMet.length === 0 || (verdict !== "forbidden" && verdict !== "guaranteed")) return result;
  const holdsUnder = (variants: readonly Variant[]): boolean => {
    const weaker = subjectOf(test, {
      ...options,
      verdictOnly: true,
      variants: [...(options.variants ?? []), ...variants],
    });
    return unlessRefused(() => resultOf(weaker, tallyOf(weaker, { watcher })).verdict) === verdict;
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

function subjectOf(test: Test, options: RunOptions): Subject {
  return prepare(test, options, stopsAtWitness(test, options) ? witnessedOutcome(test) : undefined);
}

function tallyOf(subject: Subject, hooks: Hooks): Tally {
  return stopsAtWitness(subject.test, subject.options) ? seekWitness(subject, hooks) : countStates(subject, hooks);
}
