import type { RunOptions } from "../../executor/options.js";
import { parseCycle } from "../../generate/aarch64/edges.js";
import type { FamilyChoice } from "../../generate/aarch64/family.js";
import { type GeneratedTest, testOf } from "../../generate/aarch64/test.js";
import { unlessRefused } from "../../litmus/diagnostic.js";
import type { Model } from "../../model/model.js";
import { showState } from "../../viz/text/words.js";
import { type Both, differingStates } from "../compare.js";
import type { SliceComparison, SliceRun, Trial } from "../differences.js";
import { type AArch64Cycle, alphabetFor } from "./alphabet.js";
import { differingClauses } from "./clauses.js";
import { steeredCycles } from "./draw.js";
import { accessesIn, complexityOf, shrink } from "./shrink.js";

export const DEFAULT_STEERED = 10_000;

/** Some steered cycles. The search ends with the first round that has a difference. */
export interface SteeredSlice {
  readonly round: number;
  readonly cycles: readonly string[];
}

/** Part of what a results file means, as the length of a family's slices is. */
const SLICE_LENGTH = 50;
const ROUND_LENGTH = 200;

/** Up to `count` cycles; none if the models are the same. */
export function* steeredSlices(
  models: Both<Model>,
  machine: FamilyChoice,
  options: RunOptions,
  count: number,
): Generator<SteeredSlice> {
  const clauses = differingClauses(models);
  if (clauses.length === 0) return;
  const supply = steeredCycles(models, clauses, alphabetFor(machine), options);
  for (let drawn = 0; drawn < count; drawn += SLICE_LENGTH) {
    const cycles = Array.from({ length: Math.min(SLICE_LENGTH, count - drawn) }).flatMap(
      (): string | [] => supply.next().value ?? [],
    );
    if (cycles.length === 0) return;
    yield { round: 1 + Math.floor(drawn / ROUND_LENGTH), cycles };
  }
}

/** Runs a slice's tests, and shrinks the plainest on which the models differ. */
export function compareSteered({ round, cycles }: SteeredSlice, machine: FamilyChoice, run: SliceRun): SliceComparison {
  const drawn = cycles.map(parseCycle).sort((a, b) => complexityOf(a) - complexityOf(b));
  const [plainest] = drawn.filter((cycle) => run.add(testOf(cycle)) !== undefined);
  if (plainest === undefined)
    return { ...run.summary(drawn.length, []), size: Math.max(...drawn.map(accessesIn)), round };
  const shows = (cycle: AArch64Cycle): boolean =>
    !run.isStopped() && unlessRefused(() => run.compare(testOf(cycle)).comparison.status) === "different";
  const shrunk = shrink(plainest, alphabetFor(machine), shows);
  const trial = run.compare(testOf(shrunk));
  return { ...run.summary(drawn.length, [run.compare(askingForDifference(trial))]), size: accessesIn(shrunk), round };
}

/** All final states are compared, so the one that differs may not be the cycle's. */
function askingForDifference({ generated, comparison }: Trial): GeneratedTest {
  const states = differingStates(comparison);
  if (states.length === 0 || states.some(({ meetsCondition }) => meetsCondition)) return generated;
  const outcome = showState(comparison.results[0].places, states[0].values);
  return { ...generated, text: generated.text.replace(/^exists .*/m, () => `exists (${outcome})`) };
}
