import type { Axiom } from "../model/model.js";
import { Clock, Stop, untilStopped } from "./clock.js";
import type { Watcher } from "./options.js";
import type { Shortfall } from "./result.js";
import { exploreAll, type Scene } from "./search/explorer.js";
import { Numbers } from "./search/numbers.js";
import { type CountedState, Orbits } from "./search/orbits.js";
import type { Search } from "./search/search.js";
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

function exploreWith(
  subject: Subject,
  hooks: Hooks,
  numbers: Numbers,
  clock: Clock,
  onScene: (scene: Scene) => (search: Search) => void,
): Shortfall[] {
  const share = hooks.claim && new Share(hooks.claim);
  return exploreAll({ subject, axioms: subject.model.axioms, numbers, clock, share, onScene });
}

/** Looks for one execution that meets the subject's requirements. */
export function seekWitness(subject: Subject, hooks: Hooks): Tally {
  let settled = false;
  const shortfalls = exploreWith(
    subject,
    hooks,
    new Numbers(),
    new Clock(subject.options.timeout, hooks.watcher),
    () => () => {
      settled = true;
      throw new Stop();
    },
  );
  return { states: [], settled, raised: [], shortfalls };
}

export function countStates(subject: Subject, hooks: Hooks): Tally {
  const { model, limits } = subject;
  const numbers = new Numbers();
  const orbits = new Orbits(subject);
  const table = new StateTable(orbits.columns.length);
  const raised = new Set<Axiom>();
  const flags = model.axioms.filter((axiom) => axiom.role !== "require").length;
  const clock = new Clock(subject.options.timeout, hooks.watcher);
  let executions = 0;
  clock.progress = () => ({ executions, states: table.size });

  const shortfalls = exploreWith(subject, hooks, numbers, clock, ({ wiring, checker, arrangements }) => {
    const state = orbits.columns.map((place) => wiring.finalValue(place));
    let weighed = false;
    return ({ twins }) => {
      if (!weighed) table.setWeight(arrangements * twins.writerOrders);
      weighed = true;
      executions++;
      table.add(state, twins.readerOrders());
      if (raised.size < flags) checker.raiseFlags(raised);
      if (table.size > limits.states) throw new Stop("states");
    };
  });

  const recorded: CountedState[] = [];
  table.forEach((codes, count) => {
    recorded.push({ bits: codes.map((code) => numbers.decode(code)), executions: count });
  });
  const states: CountedState[] = [];
  const overflow = untilStopped(() =>
    orbits.expand(recorded, (state) => {
      if (states.length === limits.states) throw new Stop("states");
      states.push(state);
    }),
  );
  if (overflow && !shortfalls.includes("states")) shortfalls.push("states");
  return { states, settled: false, raised: [...raised].map((axiom) => model.axioms.indexOf(axiom)), shortfalls };
}
