import type { GateCheck } from "../model/check/plan.js";
import { Clock, Stop, untilStopped } from "./clock.js";
import type { Variant, Watcher } from "./options.js";
import { type Code, Numbers } from "./paths/numbers.js";
import type { PreparedTest } from "./prepare.js";
import type { Hang, Shortfall } from "./result.js";
import { type Exploration, exploreAll } from "./search/explorer.js";
import { Finals } from "./search/finals.js";
import type { GrowingExecution } from "./search/growth.js";
import { type CountedState, Orbits } from "./search/orbits.js";
import { hangAt, waitingSite } from "./search/spins.js";
import { StateTable } from "./search/states.js";

/** What one searcher found. Plain data, so that it can come back from a worker. */
export interface Tally {
  /** In no order, and perhaps with repeats; as are `hangs`. */
  readonly states: readonly CountedState[];
  readonly hangs: readonly Hang[];
  /** True if a search for the verdict alone found an execution that settles it. Other searchers can then stop. */
  readonly settled: boolean;
  /** True if this searcher left nothing to others. They can then stop, too. */
  readonly isWhole: boolean;
  /** The flags raised and the `undefined_unless` checks failed, by their indices among the model's axioms. */
  readonly raised: readonly number[];
  readonly shortfalls: readonly Shortfall[];
  /** As in `CoreProgram`, perhaps with repeats. */
  readonly variantsMet: readonly Variant[];
}

export interface Hooks {
  readonly watcher?: Watcher;
  /** For sharing one test: it must return true to exactly one of the searchers that ask about a task. */
  readonly claim?: (task: number) => boolean;
}

export function mergeTallies(tallies: readonly Tally[]): Tally {
  const whole = tallies.find(({ isWhole, shortfalls }) => isWhole && !shortfalls.includes("interrupted"));
  if (whole) return whole;
  // One that was stopped while it worked alone has seen states that the others count too.
  const parts = tallies.some(({ isWhole }) => !isWhole)
    ? tallies.filter(({ isWhole }) => !isWhole)
    : tallies.slice(0, 1);
  return {
    states: parts.flatMap((tally) => tally.states),
    hangs: tallies.flatMap((tally) => tally.hangs),
    settled: tallies.some((tally) => tally.settled),
    isWhole: true,
    raised: [...new Set(tallies.flatMap((tally) => tally.raised))],
    shortfalls: [...new Set(tallies.flatMap((tally) => tally.shortfalls))],
    variantsMet: tallies.flatMap((tally) => tally.variantsMet),
  };
}

function explorationOf(prepared: PreparedTest, { watcher, claim }: Hooks): Omit<Exploration, "visitorFor"> {
  const clock = new Clock(prepared.options.timeout, watcher);
  return {
    system: prepared,
    requirementsOf: (execution) => new Finals(prepared, execution).requirements(),
    axioms: prepared.model.axioms,
    numbers: new Numbers(),
    clock,
    seeksFaults: true,
    claim,
  };
}

function variantsMetIn({ programs }: PreparedTest): Variant[] {
  return programs.some(({ variantsMet }) => variantsMet.size > 0)
    ? programs.flatMap(({ variantsMet }) => [...variantsMet])
    : [];
}

/** Looks for one execution that meets the prepared test's requirements. */
export function seekWitness(prepared: PreparedTest, hooks: Hooks): Tally {
  let found = false;
  let stopped = false;
  const { shortfalls, isWhole } = exploreAll({
    ...explorationOf(prepared, hooks),
    visitorFor: (execution, mayFault) => {
      found = false;
      const finished = (): void => {
        found = true;
        // A fault overrides a witness, and so does the cutting of loops if the witness lies beyond the cut.
        stopped = !mayFault() && !execution.isPastDefaultUnroll();
        if (stopped) throw new Stop();
      };
      return { finished };
    },
  });
  return {
    states: [],
    hangs: [],
    settled: found,
    isWhole: isWhole || stopped,
    raised: [],
    shortfalls,
    variantsMet: variantsMetIn(prepared),
  };
}

export function countStates(prepared: PreparedTest, hooks: Hooks): Tally {
  const { model, limits } = prepared;
  const exploration = explorationOf(prepared, hooks);
  const orbits = new Orbits(prepared);
  let census: Census | undefined;
  exploration.clock.progress = () => ({ executions: census?.executions ?? 0, states: census?.table.size ?? 0 });
  const { shortfalls, isWhole } = exploreAll({
    ...exploration,
    visitorFor: (execution) => {
      census = new Census(prepared, execution, orbits);
      return census;
    },
  });

  const states: CountedState[] = [];
  const overflow = untilStopped(() =>
    orbits.expand(census?.table.list(exploration.numbers) ?? [], (state) => {
      if (states.length === limits.states) throw new Stop("states");
      states.push(state);
    }),
  );
  if (overflow && !shortfalls.includes("states")) shortfalls.push("states");
  const raised = census?.raised.map(({ axiom }) => model.axioms.indexOf(axiom)) ?? [];
  return {
    states,
    hangs: census?.hangs() ?? [],
    settled: false,
    isWhole,
    raised,
    shortfalls,
    variantsMet: variantsMetIn(prepared),
  };
}

/** The final states, flags and hangs of the executions that a search visits. */
class Census {
  executions = 0;
  readonly table: StateTable;
  readonly raised: GateCheck[] = [];
  private unraised: readonly GateCheck[];
  private readonly readers: readonly (() => Code)[];
  /** By core, the sites at which it can wait for ever. */
  private readonly waits: (Set<number> | undefined)[] = [];

  constructor(
    private readonly prepared: PreparedTest,
    private readonly execution: GrowingExecution,
    { columns }: Orbits,
  ) {
    this.table = new StateTable(columns.length);
    this.unraised = execution.graph.checker.plan.flags;
    const finals = new Finals(prepared, execution);
    this.readers = columns.map((place) => finals.readerOf(place));
  }

  finished(weight: bigint): void {
    this.executions++;
    this.table.add(this.readers, weight);
    this.raiseFlags();
    if (this.table.size > this.prepared.limits.states) throw new Stop("states");
  }

  hung(): void {
    for (const thread of this.execution.graph.threads) {
      if (thread.path.ending.kind !== "spin") continue;
      this.waits[thread.core] = (this.waits[thread.core] ?? new Set()).add(waitingSite(thread));
    }
    this.raiseFlags();
  }

  cut(): void {
    this.raiseFlags();
  }

  /** Where one core of a class can wait, so can the others. */
  hangs(): Hang[] {
    const { classes, programs } = this.prepared;
    if (this.waits.length === 0) return [];
    return classes.flatMap((members) => {
      const sites = new Set(members.flatMap((core) => [...(this.waits[core] ?? [])]));
      return members.flatMap((core) =>
        [...sites].map((site) => hangAt(programs, core, programs[core].siteLike(programs[members[0]], site))),
      );
    });
  }

  private raiseFlags(): void {
    if (this.unraised.length === 0) return;
    const snapshot = this.execution.snapshot();
    const raised = this.unraised.filter((check) => snapshot.passesCheck(check) === (check.axiom.role === "flag"));
    if (raised.length === 0) return;
    this.raised.push(...raised);
    this.unraised = this.unraised.filter((check) => !raised.includes(check));
  }
}
