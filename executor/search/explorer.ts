import { errorAt, LitmusError } from "../../litmus/diagnostic.js";
import { pastLimit } from "../../litmus/limits.js";
import type { Checker } from "../../model/check/checker.js";
import { withChecker } from "../../model/check/lending.js";
import type { Axiom } from "../../model/model.js";
import { type Clock, Stop, untilStopped } from "../clock.js";
import type { Shortfall } from "../result.js";
import { type Subject, tracesOf, uses } from "../subject.js";
import type { Ending, Trace } from "../tracing/trace.js";
import { type Combination, countCombinations, forEachCombination } from "./combinations.js";
import type { Numbers } from "./numbers.js";
import { Search } from "./search.js";
import type { Share } from "./share.js";
import { Skeleton } from "./skeleton.js";
import { Wiring } from "./wiring.js";

/** One choice of traces, about to be searched. */
export interface Scene {
  readonly skeleton: Skeleton;
  readonly wiring: Wiring;
  readonly checker: Checker;
  readonly arrangements: bigint;
}

export interface Exploration {
  readonly subject: Subject;
  readonly axioms: readonly Axiom[];
  readonly numbers: Numbers;
  readonly clock: Clock;
  readonly share?: Share;
  /** Asks the wiring for the values that it will want, and returns what to do at each execution. That may `Stop`. */
  readonly onScene: (scene: Scene) => (search: Search) => void;
}

/** Visits the executions that pass the axioms and meet the subject's requirements. Returns why some may be missing. */
export function exploreAll(exploration: Exploration): Shortfall[] {
  const { subject, axioms, clock } = exploration;
  const shortfalls = new Set<Shortfall>();
  const stop = untilStopped(() => {
    const traces = tracesOf(subject, clock);
    const pruning = uses(subject.options, "pruning");
    // Whether a fault or a cut can be reached is for the whole model to say, whichever axioms the caller enforces.
    const reach = (ending: Ending, share?: Share): readonly Trace[] | undefined =>
      traces.some((list) => list.some((trace) => trace.ending === ending))
        ? withChecker(subject.model, subject.model.axioms, pruning, (checker) =>
            new Explorer({ ...exploration, share }, checker, shortfalls).reach(traces, ending),
          )
        : undefined;
    const faulting = reach("fault");
    if (faulting) throw faultError(subject, faulting);
    withChecker(subject.model, axioms, pruning, (checker) =>
      new Explorer(exploration, checker, shortfalls).finish(traces),
    );
    // This goes last: a searcher that finds a cut claims no more tasks.
    if (reach("cut", exploration.share)) shortfalls.add("unroll");
  });
  if (stop?.shortfall) shortfalls.add(stop.shortfall);
  return [...shortfalls];
}

function faultError({ test, programs }: Subject, traces: readonly Trace[]): LitmusError {
  const core = traces.findIndex((trace) => trace.fault);
  const { site, cause } = traces[core].fault ?? { site: 0, cause: "" };
  const { text, position } = programs[core].describe(site);
  return errorAt(test.source, position, `P${core} faults at ${text}: ${cause}`);
}

const EFFORT_PER_EVENT = 200;

class Explorer {
  private readonly exploration: Exploration;
  private readonly checker: Checker;
  private readonly shortfalls: Set<Shortfall>;

  constructor(exploration: Exploration, checker: Checker, shortfalls: Set<Shortfall>) {
    this.exploration = exploration;
    this.checker = checker;
    this.shortfalls = shortfalls;
  }

  /** Searches the executions in which every core finishes. */
  finish(traces: readonly (readonly Trace[])[]): void {
    const { subject, onScene } = this.exploration;
    const finished = traces.map((list) => list.filter((trace) => trace.ending === "finished"));
    this.searchEach(finished, (combination) => (skeleton, wiring) => {
      for (const requirement of subject.requirements) wiring.require(requirement);
      return onScene({ skeleton, wiring, checker: this.checker, arrangements: combination.arrangements });
    });
  }

  /** The traces of an allowed execution in which some core's path ends that way. The other cores may be held up by it. */
  reach(traces: readonly (readonly Trace[])[], ending: Ending): readonly Trace[] | undefined {
    let found: readonly Trace[] | undefined;
    const stop = untilStopped(() =>
      this.searchEach(traces, (combination) => {
        if (!combination.traces.some((trace) => trace.ending === ending)) return undefined;
        return () => () => {
          found = combination.traces;
          throw new Stop();
        };
      }),
    );
    if (stop?.shortfall) throw stop;
    return found;
  }

  private searchEach(
    traces: readonly (readonly Trace[])[],
    plan: (combination: Combination) => ((skeleton: Skeleton, wiring: Wiring) => (search: Search) => void) | undefined,
  ): void {
    const { subject, numbers, clock, share } = this.exploration;
    const fanout = share ? countCombinations(traces, subject.classes) : 0;
    const areTasks = share?.isTask(fanout) ?? false;
    forEachCombination(traces, subject.classes, (combination) => {
      clock.spend(EFFORT_PER_EVENT);
      const start = plan(combination);
      if (!start || (areTasks && !share?.claim())) return;
      const skeleton = new Skeleton(combination.traces);
      if (skeleton.events.length > subject.limits.events) throw tooManyEvents(subject);
      clock.spend(EFFORT_PER_EVENT * skeleton.events.length);
      const wiring = new Wiring(subject, skeleton, numbers);
      const visit = start(skeleton, wiring);
      const search = new Search(skeleton, wiring, combination.twins, { checker: this.checker, clock, share });
      search.run(areTasks ? 0 : fanout, () => {
        if (wiring.network.complete) visit(search);
        else this.shortfalls.add("thin-air");
      });
    });
  }
}

function tooManyEvents({ test, limits }: Subject): LitmusError {
  return new LitmusError({
    kind: "limit",
    file: test.source.name,
    message: pastLimit(limits, "events", "events in one execution"),
  });
}
