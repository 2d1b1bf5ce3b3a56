import { castDraft } from "immer";
import type { RunOptions, Watcher } from "../executor/options.js";
import type { Hang } from "../executor/result.js";
import { mayHang, modelFor, witnessedOutcome } from "../executor/run.js";
import { LitmusError } from "../litmus/diagnostic.js";
import { machineFor } from "../litmus/isa/features.js";
import { printProposition } from "../litmus/print.js";
import type { AArch64Test, Proposition, Test } from "../litmus/test.js";
import { shippedModel } from "../model/shipped.js";
import { type Costs, DEFAULT_COSTS } from "./ordering/costs.js";
import { costOf, type LatticePoint, strongest, weakest } from "./ordering/lattice.js";
import { produce } from "./ordering/rewrite.js";
import { type Site, sitesToStrengthen } from "./ordering/sites.js";
import {
  type Assurance,
  DEFAULT_MAX,
  hangsBeyond,
  type Revision,
  remembered,
  requireAArch64,
  Trials,
} from "./ordering/trials.js";

/** `timeout` is for the whole search. */
interface RepairOptions extends RunOptions {
  /** What to forbid. By default what the condition asks about, or for `forall`, its failure. */
  readonly outcome?: Proposition;
  readonly costs?: Partial<Costs>;
  /** Go on past the cheapest repairs, to every one that has no needless part. */
  readonly all?: boolean;
  readonly max?: number;
}

interface Repair extends Revision {
  readonly cost: number;
}

export interface Repairs extends Assurance {
  readonly name: string;
  readonly model: string;
  readonly outcome: string;
  /**
   * `unnecessary`: the outcome is forbidden as it is. `impossible`: no ordering forbids it, and it happens even under
   * sequential consistency. `unavailable`: nothing on offer forbids it under this model, architecture and cost table.
   */
  readonly status: "repaired" | "unnecessary" | "impossible" | "unavailable" | "unknown";
  /** Unless an outcome was given: the hangs that each repair removes, and those that no ordering on offer can. */
  readonly removedHangs: readonly Hang[];
  readonly remainingHangs: readonly Hang[];
  /** The cheapest first. */
  readonly repairs: readonly Repair[];
  /** True if `max` left some out. */
  readonly more: boolean;
}

const NOTHING: Proposition = { kind: "constant", holds: false };

/** The cheapest sets of strengthenings that forbid an outcome, and remove the hangs that orderings can. */
export function repair(given: Test, options: RepairOptions = {}, watcher?: Watcher): Repairs {
  const seeksHangs = options.outcome === undefined && mayHang(given, options);
  if (given.condition.implied && options.outcome === undefined && !seeksHangs) {
    const message = "the test has no condition, so there is no outcome to forbid: add one, or give --outcome";
    throw new LitmusError({ kind: "input", file: given.source.name, message });
  }
  const {
    outcome = given.condition.implied ? NOTHING : witnessedOutcome(given),
    all = false,
    max = DEFAULT_MAX,
  } = options;
  const test = asking(requireAArch64(given, "repair"), outcome);
  const trials = trialsFor(test, options, watcher);
  let removedHangs: readonly Hang[] = [];
  let remainingHangs: readonly Hang[] = [];
  const forbids = (variant: Test, verdictOnly = removedHangs.length === 0): boolean => {
    const result = trials.run(variant, { verdictOnly });
    if (result.verdict === "allowed" || result.verdict === "undefined") return false;
    if (seeksHangs && hangsBeyond(result.hangs, remainingHangs, variant.source === test.source).length > 0)
      return false;
    trials.requireComplete(result);
    return true;
  };
  const hangsAt = (point: LatticePoint): readonly Hang[] => {
    const result = trials.run(trials.testAt(point));
    trials.requireComplete(result);
    return result.hangs;
  };
  const suffices = remembered((point) => forbids(trials.testAt(point)));
  const hasNeedlessPart = (point: LatticePoint): boolean =>
    point.some((grade, site) => grade > 0 && suffices(point.with(site, 0)));
  const repairs: Repair[] = [];
  let status: Repairs["status"] = "unknown";
  let more = false;
  trials.attempt(() => {
    const hangs = seeksHangs ? hangsAt(weakest(trials.lattice)) : [];
    if (hangs.length > 0) remainingHangs = hangsAt(strongest(trials.lattice));
    removedHangs = hangsBeyond(hangs, remainingHangs, true);
    if (suffices(weakest(trials.lattice))) {
      status = "unnecessary";
      return;
    }
    for (const point of trials.search(suffices)) {
      const cost = costOf(trials.lattice, point);
      if (!all && cost > (repairs.at(0)?.cost ?? Infinity)) break;
      if (hasNeedlessPart(point)) continue;
      more = repairs.length === max;
      if (more) break;
      repairs.push({ cost, ...trials.revisionAt(point, (again) => forbids(asking(again, outcome), false)) });
      status = "repaired";
    }
    if (status === "repaired") return;
    status = happensInterleaved(test, options, watcher) ? "impossible" : "unavailable";
  });
  const model = modelFor(test, options).name;
  return {
    name: test.name,
    model,
    outcome: printProposition(outcome),
    status,
    removedHangs,
    remainingHangs,
    repairs,
    more,
    ...trials.assurance,
  };
}

function asking<T extends Test>(test: T, proposition: Proposition): T {
  return produce<Test>(test, (draft) => {
    draft.condition = castDraft({ quantifier: "exists", proposition });
  }) as T;
}

/** Whether sequential consistency allows it with the most order that any machine offers, LDIAPP and STILP included. */
function happensInterleaved(test: AArch64Test, options: RepairOptions, watcher: Watcher | undefined): boolean {
  const features = [...(options.features ?? []), "rcpc3"];
  const trials = trialsFor(test, { ...options, features, costs: {}, model: shippedModel("sc") }, watcher);
  return trials.run(trials.testAt(strongest(trials.lattice)), { verdictOnly: true }).verdict === "allowed";
}

/** An access that may be unaligned while plain faults once it is ordered, and so cannot be part of a repair. */
function trialsFor(test: AArch64Test, options: RepairOptions, watcher: Watcher | undefined): Trials {
  const trialsOf = (sites: readonly Site[]): Trials =>
    new Trials(
      test,
      sites,
      sites.map(() => 0),
      options,
      watcher,
    );
  const sites = sitesToStrengthen(test, machineFor(options), { ...DEFAULT_COSTS, ...options.costs });
  const trials = trialsOf(sites);
  const faults = (test: AArch64Test): boolean => {
    try {
      trials.attempt(() => trials.run(test));
      return false;
    } catch (error) {
      if (error instanceof LitmusError && error.diagnostic.kind !== "limit") return true;
      throw error;
    }
  };
  if (!faults(trials.testAt(strongest(trials.lattice)))) return trials;
  const origin = weakest(trials.lattice);
  const safe = (site: number, grade: number): boolean =>
    grade === 0 || !faults(trials.testAt(origin.with(site, grade)));
  return trialsOf(sites.map((each, site) => ({ ...each, forms: each.forms.filter((_, grade) => safe(site, grade)) })));
}
