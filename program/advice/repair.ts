// Each round takes the cheapest orderings that rule out every failed execution seen so far, and checks the program with
// them. Either it is safe, or there is one more execution to rule out.
import type { Watcher } from "../../executor/options.js";
import { shippedModel } from "../../model/shipped.js";
import { type Costs, DEFAULT_COSTS } from "../../research/ordering/costs.js";
import { costOf, type LatticePoint } from "../../research/ordering/lattice.js";
import { learnDeadEnds } from "../../research/ordering/search.js";
import { DEFAULT_MAX, remembered } from "../../research/ordering/trials.js";
import type { ProgramCounterexample } from "../counterexample.js";
import { debugInformationOf } from "../debugging.js";
import { isShipped } from "../findings.js";
import type { Program } from "../program.js";
import { orderInTime } from "../story/interleaving.js";
import { RepairSites } from "./sites.js";
import { type Advice, type AdviceOptions, type LineChange, ProgramTrials } from "./trials.js";

export interface ProgramRepairOptions extends AdviceOptions {
  readonly costs?: Partial<Costs>;
  /** Go on past the cheapest repairs, to every one that has no needless part. */
  readonly all?: boolean;
  readonly max?: number;
}

export interface ProgramRepair {
  readonly cost: number;
  readonly changes: readonly LineChange[];
}

interface Findings {
  /** `impossible`: it fails with no reordering at all. `unavailable`: nothing on offer mends it. */
  readonly status: "repaired" | "unnecessary" | "impossible" | "unavailable" | "unknown";
  /** The cheapest first. With each, a complete search found the program safe. */
  readonly repairs: readonly ProgramRepair[];
  /** True if `max` left some out. */
  readonly more: boolean;
}

export interface ProgramRepairs extends Advice, Findings {}

/** A fault under sc that takes longer to find is found all the same, in more rounds. */
const SECONDS_UNDER_SC = 2;

/** Unwinds a search that has run out of time. */
class Stopped extends Error {}

export function repairProgram(program: Program, options: ProgramRepairOptions, watcher?: Watcher): ProgramRepairs {
  const trials = new ProgramTrials(program, options, watcher);
  const { verdict, counterexample, model } = trials.check(new Map());
  const findings = counterexample
    ? search(trials, counterexample, options)
    : nothing(verdict === "safe" ? "unnecessary" : "unknown");
  const { files, compiler } = program;
  return {
    files,
    compiler,
    model,
    verdict,
    ...findings,
    ...trials.shortfalls,
    assumesArmLike: !isShipped(trials.model),
  };
}

function nothing(status: Findings["status"]): Findings {
  return { status, repairs: [], more: false };
}

function search(trials: ProgramTrials, first: ProgramCounterexample, options: ProgramRepairOptions): Findings {
  if (trials.explore(new Map(), { model: shippedModel("sc"), timeout: SECONDS_UNDER_SC }).counterexample)
    return nothing("impossible");
  const sites = new RepairSites(trials, debugInformationOf(trials.program), { ...DEFAULT_COSTS, ...options.costs });
  let best: Findings = nothing("unavailable");
  for (let failure: ProgramCounterexample | undefined = first; failure; ) {
    if (best.repairs.length === 0 && orderInTime(failure)) return nothing("impossible");
    sites.learnFrom(failure);
    const round = new Round(trials, sites, options);
    failure = round.run();
    const { repairs, more } = round;
    if (repairs.length > 0) best = { status: "repaired", repairs, more };
  }
  return best.repairs.length === 0 && trials.shortfalls.incomplete.length > 0 ? nothing("unknown") : best;
}

class Round {
  readonly repairs: ProgramRepair[] = [];
  more = false;

  constructor(
    private readonly trials: ProgramTrials,
    private readonly sites: RepairSites,
    private readonly options: ProgramRepairOptions,
  ) {}

  /** Lists repairs until there are no more, or a candidate fails. Gives the execution in which it does. */
  run(): ProgramCounterexample | undefined {
    const { trials, sites, repairs } = this;
    const { all = false, max = DEFAULT_MAX } = this.options;
    const { lattice } = sites;
    const mayDo = remembered((point: LatticePoint): boolean => {
      if (trials.mustStop()) throw new Stopped();
      const patch = sites.patchAt(point);
      return !trials.known(patch)?.counterexample && sites.rulesOutAll(patch);
    });
    try {
      for (const point of learnDeadEnds(lattice, mayDo)) {
        const cost = costOf(lattice, point);
        if (!all && cost > (repairs.at(0)?.cost ?? Infinity)) break;
        const { verdict, counterexample } = trials.check(sites.patchAt(point));
        if (verdict !== "safe") return counterexample;
        this.more = repairs.length === max;
        if (this.more) break;
        repairs.push({ cost, changes: sites.changesAt(point) });
      }
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
    }
    return undefined;
  }
}
