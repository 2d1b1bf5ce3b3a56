import type { Axiom } from "../model/model.js";
import { Clock, Stop, untilStopped } from "./clock.js";
import type { Watcher } from "./options.js";
import type { Shortfall } from "./result.js";
import { type Exploration, exploreAll } from "./search/explorer.js";
import { Numbers } from "./search/numbers.js";
import { type CountedState, Orbits } from "./search/orbits.js";
import { Share } from "./search/share.js";
import { StateTable } from "./search/states.js";
import type { Subject } from "./subject.js";

/** What one searcher found. Plain data, so that it can come back from a worker. */
export interface Tally {
  /** In no order, and perhaps with repeats. */
  readonly states: readonly CountedState[];
  /** True if a search for the verdict alone found an execution that settles it. Other searchers can then stop. */
  readonly settled: boolean;
  /** The flags raised and the `undefined_unless` checks failed, by their indices among the model's axioms. */
  readonly raised: readonly number[];
  readonly shortfalls: readonly Shortfall[];
}

export interface Hooks {
  readonly watcher?: Watcher;
  /** For sharing one test: it must return true to exactly one of the searchers that ask about a task. */
  readonly claim?: (task: number) => boolean;
}

export function mergeTallies(tallies: readonly Tally[]): Tally {
  return {
    states: tallies.flatMap((tally) => tally.states),
    settled: tallies.some((tally) => tally.settled),
    raised: [...new Set(tallies.flatMap((tally) => tally.raised))],
    shortfalls: [...new Set(tallies.flatMap((tally) => tally.shortfalls))],
  };
}

function explorationOf(subject: Subject, { watcher, claim }: Hooks): Omit<Exploration, "visitorFor"> {
  return {
    subject,
    axioms: subject.model.axioms,
    numbers: new Numbers(),
    clock: new Clock(subject.options.timeout, watcher),
    share: claim && new Share(claim),
  };
}

/** Looks for one execution that meets the subject's requirements. */
export function seekWitness(subject: Subject, hooks: Hooks): Tally {
  let settled = false;
  const settle = (): never => {
    settled = true;
    throw new Stop();
  };
  const shortfalls = exploreAll({ ...explorationOf(subject, hooks), visitorFor: () => settle });
  return { states: [], settled, raised: [], shortfalls };
}

export function countStates(subject: Subject, hooks: Hooks): Tally {
  const { model, limits } = subject;
  const exploration = explorationOf(subject, hooks);
  const { numbers, clock } = exploration;
  const orbits = new Orbits(subject);
  const table = new StateTable(orbits.columns.length);
  const raised = new Set<Axiom>();
  const flags = model.axioms.filter((axiom) => axiom.role !== "require").length;
  let executions = 0;
  clock.progress = () => ({ executions, states: table.size });

  const visitorFor: Exploration["visitorFor"] = ({ combination, wiring, checker }) => {
    const state = orbits.columns.map((place) => wiring.finalValue(place));
    let weighed = false;
    return ({ twins }) => {
      if (!weighed) table.setWeight(combination.arrangements * twins.writerOrders);
      weighed = true;
      executions++;
      table.add(state, twins.readerOrders());
      if (raised.size < flags) checker.raiseFlags(raised);
      if (table.size > limits.states) throw new Stop("states");
    };
  };
  const shortfalls = exploreAll({ ...exploration, visitorFor });

  const states: CountedState[] = [];
  const overflow = untilStopped(() =>
    orbits.expand(table.list(numbers), (state) => {
      if (states.length === limits.states) throw new Stop("states");
      states.push(state);
    }),
  );
  if (overflow && !shortfalls.includes("states")) shortfalls.push("states");
  return { states, settled: false, raised: [...raised].map((axiom) => model.axioms.indexOf(axiom)), shortfalls };
}
