import type { RunOptions, Watcher } from "../executor/options.js";
import type { FinalValue, Hang, Result, State } from "../executor/result.js";
import { modelFor } from "../executor/run.js";
import { LitmusError } from "../litmus/diagnostic.js";
import { machineFor } from "../litmus/isa/features.js";
import { observedPlaces, placeKey } from "../litmus/places.js";
import { loadedPlaces, observesTooLittle, showingLoads } from "../litmus/slips.js";
import type { Test } from "../litmus/test.js";
import { showValue } from "../viz/text/words.js";
import { gradesBelow, includes, type LatticePoint, strongest } from "./ordering/lattice.js";
import { sitesToWeaken } from "./ordering/sites.js";
import {
  type Assurance,
  type Change,
  DEFAULT_MAX,
  hangsBeyond,
  type Revision,
  remembered,
  requireAArch64,
  Trials,
} from "./ordering/trials.js";

/** `timeout` is for the whole search. */
interface WeakenOptions extends RunOptions {
  readonly max?: number;
}

/** What a variant can do that the test cannot. A state is one that meets the condition, if any new one does. */
export type Harm =
  | { readonly kind: "state"; readonly values: readonly FinalValue[]; readonly meetsCondition: boolean }
  | { readonly kind: "flag"; readonly flag: string }
  | ({ readonly kind: "hang" } & Hang)
  | { readonly kind: "fault"; readonly message: string };

export interface Refusal {
  readonly change: Change;
  readonly adds: Harm;
}

interface Weakening extends Revision {
  /** Further changes that would be safe alone, but are not on top of these. */
  readonly refused: readonly Refusal[];
}

export interface Weakenings extends Assurance {
  readonly name: string;
  readonly model: string;
  /** What states give values for. A weakening may well change what the test does not observe. */
  readonly places: readonly string[];
  /** Sets of changes that add no final state, and to which no change can be added. The lightest result comes first. */
  readonly weakenings: readonly Weakening[];
  /** True if `max` left some out. */
  readonly more: boolean;
  /** The mildest changes that add a state even alone. */
  readonly refused: readonly Refusal[];
}

/** The maximal sets of weakenings that add no final state and no hang. */
export function weaken(given: Test, options: WeakenOptions = {}, watcher?: Watcher): Weakenings {
  if (observedPlaces(given).length === 0) {
    const example = loadedPlaces(given).map(placeKey).join("; ") || "x";
    const message = `the test observes nothing, so no ordering would seem needed: add a condition, or locations [${example};]`;
    throw new LitmusError({ kind: "input", file: given.source.name, message });
  }
  // A slip in the condition must not make the orderings of the register that was meant look needless.
  const shown = <T extends Test>(variant: T): T => (observesTooLittle(given) ? { ...variant, locations } : variant);
  const { locations } = showingLoads(given);
  const test = shown(requireAArch64(given, "weaken"));
  const sites = sitesToWeaken(test, machineFor(options));
  const origin = strongest(sites.map((site) => site.forms));
  const trials = new Trials(test, sites, origin, options, watcher);
  const weakenings: Weakening[] = [];
  let places: readonly string[] = [];
  let refused: Refusal[] = [];
  let more = false;
  trials.attempt(() => {
    const baseline = trials.run(test);
    places = baseline.places;
    trials.requireComplete(baseline);
    const harmOf = harmsBeside(baseline, trials);
    const isSafe = remembered((point) => harmOf(trials.testAt(point), false) === undefined);
    const refusalsAt = (point: LatticePoint, wanted: (site: number, grade: number) => boolean): Refusal[] =>
      mildestUnsafe(trials, point, isSafe)
        .filter(([site, grade]) => wanted(site, grade))
        .map(([site, grade]) => ({
          change: trials.changeAt(site, grade),
          adds: harmOf(trials.testAt(point.with(site, grade)), true) as Harm,
        }));
    refused = refusalsAt(origin, () => true);
    for (const point of trials.search(isSafe)) {
      if (point.every((grade, site) => grade === origin[site])) continue;
      more = weakenings.length === (options.max ?? DEFAULT_MAX);
      if (more) break;
      const revision = trials.revisionAt(point, (again) => harmOf(shown(again), true) === undefined);
      weakenings.push({ ...revision, refused: refusalsAt(point, (site, grade) => isSafe(origin.with(site, grade))) });
    }
  });
  const model = modelFor(test, options).name;
  return { name: test.name, model, places, weakenings, more, refused, ...trials.assurance };
}

/** The single changes to `point` that are unsafe, and that go no further than another such. */
function mildestUnsafe(
  trials: Trials,
  point: LatticePoint,
  isSafe: (point: LatticePoint) => boolean,
): [number, number][] {
  return trials.lattice.flatMap((grades, site) => {
    const unsafe: number[] = [];
    for (const grade of gradesBelow(grades, point[site])) {
      if (unsafe.some((milder) => includes(grades[milder], grades[grade]))) continue;
      if (!isSafe(point.with(site, grade))) unsafe.push(grade);
    }
    return unsafe.map((grade): [number, number] => [site, grade]);
  });
}

/** Unless `thorough`, a run stops as soon as it has more states than the baseline. */
function harmsBeside(baseline: Result, trials: Trials): (variant: Test, thorough: boolean) => Harm | undefined {
  const keyOf = (state: State): string => showValue(state.values);
  const known = new Set(baseline.states.map(keyOf));
  return function harmOf(variant, thorough): Harm | undefined {
    let result: Result;
    try {
      result = trials.run(variant, {}, ({ states }) => !thorough && states > known.size);
    } catch (error) {
      if (!(error instanceof LitmusError) || error.diagnostic.kind === "limit") throw error;
      return { kind: "fault", message: error.diagnostic.message };
    }
    const added = result.states.filter((state) => !known.has(keyOf(state)));
    const telling = variant.condition.quantifier !== "forall";
    const state = added.find(({ meetsCondition }) => meetsCondition === telling) ?? added.at(0);
    if (state !== undefined) return { kind: "state", values: state.values, meetsCondition: state.meetsCondition };
    const flag = result.flags.find((raised) => !baseline.flags.includes(raised));
    if (flag !== undefined) return { kind: "flag", flag };
    const [hang] = hangsBeyond(result.hangs, baseline.hangs, variant.source === trials.test.source);
    if (hang !== undefined) return { kind: "hang", ...hang };
    if (!thorough && result.incomplete.includes("interrupted")) return harmOf(variant, true);
    trials.requireComplete(result);
    return undefined;
  };
}
