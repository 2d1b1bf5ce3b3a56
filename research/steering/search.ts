import type { RunOptions } from "../../executor/options.js";
import { parseCycle } from "../../generate/aarch64/edges.js";
import type { FamilyChoice } from "../../generate/aarch64/family.js";
import { type GeneratedTest, testOf } from "../../generate/aarch64/test.js";
import { unlessRefused } from "../../litmus/diagnostic.js";
import type { Model } from "../../model/model.js";
import { showState } from "../../viz/text/words.js";
import { type Both, differingStates } from "../compare.js";
import type { SliceComparison, SliceRun, Trial } from "../differences.js";
import { type AArch64Cycle, type Alphabet, alphabetFor } from "./alphabet.js";
import { differingClauses } from "./clauses.js";
import { steeredCycles } from "./draw.js";
import { accessesIn, complexityOf, shrink } from "./shrink.js";

export const DEFAULT_STEERED = 10_000;

/** Some steered cycles. The search ends with the first round that has a difference. */
export interface SteeredSlice {
  readonly round: number;
  readonly from: number;
  readonly count: number;
}

/** Part of what a results file means, as the length of a family's slices is. */
const SLICE_LENGTH = 50;
const ROUND_LENGTH = 200;

/** They name no cycles, since a pool takes slices long before it runs them, and drawing takes as long as running. */
export function* steeredSlices(total: number): Generator<SteeredSlice> {
  for (let from = 0; from < total; from += SLICE_LENGTH)
    yield { round: 1 + Math.floor(from / ROUND_LENGTH), from, count: Math.min(SLICE_LENGTH, total - from) };
}

/** The steered cycles of two models, drawn as far as they are asked for. */
export class SteeredSpace {
  readonly alphabet: Alphabet;
  private readonly supply: Iterator<string>;
  private readonly drawn: string[] = [];

  constructor(models: Both<Model>, machine: FamilyChoice, options: RunOptions) {
    this.alphabet = alphabetFor(machine);
    this.supply = steeredCycles(models, differingClauses(models), this.alphabet, options);
  }

  /** Fewer than asked for, if no more can be found. */
  cyclesIn({ from, count }: SteeredSlice): AArch64Cycle[] {
    while (this.drawn.length < from + count) {
      const next = this.supply.next();
      if (next.done) break;
      this.drawn.push(next.value);
    }
    return this.drawn.slice(from, from + count).map(parseCycle);
  }
}

/** Runs a slice's tests, and shrinks the plainest on which the models differ. */
export function compareSteered(space: SteeredSpace, slice: SteeredSlice, run: SliceRun): SliceComparison {
  const { round } = slice;
  const drawn = space.cyclesIn(slice).sort((a, b) => complexityOf(a) - complexityOf(b));
  const [plainest] = drawn.filter((cycle) => run.add(testOf(cycle)) !== undefined);
  if (plainest === undefined)
    return { ...run.summary(drawn.length, []), size: Math.max(0, ...drawn.map(accessesIn)), round };
  const shows = (cycle: AArch64Cycle): boolean =>
    !run.isStopped() && unlessRefused(() => run.compare(testOf(cycle)).comparison.status) === "different";
  const shrunk = shrink(plainest, space.alphabet, shows);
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
