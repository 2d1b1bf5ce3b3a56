import { errorAt, LitmusError } from "../../litmus/diagnostic.js";
import { pastLimit } from "../../litmus/limits.js";
import type { Checker } from "../../model/check/checker.js";
import { withChecker } from "../../model/check/lending.js";
import { axiomsSurvivingRemoval } from "../../model/check/removal.js";
import type { Axiom } from "../../model/model.js";
import { type Clock, Stop, untilStopped } from "../clock.js";
import type { Shortfall } from "../result.js";
import { type Subject, tracesOf, uses } from "../subject.js";
import { withSequels } from "../tracing/sequel.js";
import type { Ending, Trace } from "../tracing/trace.js";
import { type Combination, countCombinations, forEachCombination } from "./combinations.js";
import type { Numbers } from "./numbers.js";
import { Search } from "./search.js";
import type { Share } from "./share.js";
import { Skeleton } from "./skeleton.js";
import { Wiring } from "./wiring.js";

/** One choice of traces, about to be searched. */
export interface Scene {
  readonly combination: Combination;
  readonly skeleton: Skeleton;
  readonly wiring: Wiring;
  readonly checker: Checker;
  /** As `Share` counts it. */
  readonly fanout: number;
}

/** Called on each execution, while the search holds it. It may throw a `Stop`. */
type Visitor = (search: Search) => void;

export interface Exploration {
  readonly subject: Subject;
  readonly axioms: readonly Axiom[];
  readonly numbers: Numbers;
  readonly clock: Clock;
  readonly share?: Share;
  /** Asks the scene's wiring for the values that its visitor will want. */
  readonly visitorFor: (scene: Scene) => Visitor;
}

/** By core. */
type Traces = readonly (readonly Trace[])[];

/** Visits the executions that pass the axioms and meet the subject's requirements. Returns why some may be missing. */
export function exploreAll(exploration: Exploration): Shortfall[] {
  const explorer = new Explorer(exploration);
  const stop = untilStopped(() => {
    const traces = tracesOf(exploration.subject, exploration.clock);
    explorer.refuseFaults(traces);
    explorer.visitFinished(traces);
    // This goes last: a searcher that finds a cut claims no more tasks.
    explorer.stopAtCut(traces);
  });
  if (stop?.shortfall) explorer.shortfalls.add(stop.shortfall);
  return [...explorer.shortfalls];
}

const EFFORT_PER_EVENT = 200;

/** Whether a fault or a cut can be reached is for the model to say, whichever axioms the caller enforces. */
class Explorer {
  readonly shortfalls = new Set<Shortfall>();
  private readonly exploration: Exploration;

  constructor(exploration: Exploration) {
    this.exploration = exploration;
  }

  /** This search is not shared, so that every searcher reports the same fault. */
  refuseFaults(traces: Traces): void {
    if (!someEnd(traces, "fault")) return;
    const { subject } = this.exploration;
    this.forEachScene(traces, "fault", subject.model.axioms, undefined, (scene) =>
      this.search(scene, () => {
        if (scene.wiring.network.complete) throw faultError(subject, scene.combination.traces);
        this.shortfalls.add("thin-air");
      }),
    );
  }

  visitFinished(traces: Traces): void {
    const { subject, axioms, share, visitorFor } = this.exploration;
    const finished = traces.map((list) => list.filter((trace) => trace.ending === "finished"));
    this.forEachScene(finished, "finished", axioms, share, (scene) => {
      const { wiring } = scene;
      for (const requirement of subject.requirements) wiring.require(requirement);
      const visit = visitorFor(scene);
      this.search(scene, (search) => {
        if (wiring.network.complete) visit(search);
        else this.shortfalls.add("thin-air");
      });
    });
  }

  /** An axiom that can fail for want of events says nothing of a path that is cut short. */
  stopAtCut(traces: Traces): void {
    if (!someEnd(traces, "cut")) return;
    const { subject, share } = this.exploration;
    const paths = subject.options.overlooksBufferedTurns ? traces : withSequels(traces);
    this.forEachScene(paths, "cut", axiomsSurvivingRemoval(subject.model), share, (scene) =>
      this.search(scene, () => {
        throw new Stop("unroll");
      }),
    );
  }

  /** Takes the combinations in which some core's path has that ending. The other cores may be held up by it. */
  private forEachScene(
    traces: Traces,
    ending: Ending,
    axioms: readonly Axiom[],
    share: Share | undefined,
    visit: (scene: Scene) => void,
  ): void {
    const { subject, numbers, clock } = this.exploration;
    const { model, options, classes, limits } = subject;
    const fanout = share ? countCombinations(traces, classes) : 0;
    const areTasks = share?.isTask(fanout) ?? false;
    withChecker(model, axioms, uses(options, "pruning"), (checker) =>
      forEachCombination(traces, classes, (combination) => {
        clock.spend(EFFORT_PER_EVENT);
        if (!combination.traces.some((trace) => trace.ending === ending) || (areTasks && !share?.claim())) return;
        const skeleton = new Skeleton(combination.traces);
        if (skeleton.events.length > limits.events) throw tooManyEvents(subject);
        clock.spend(EFFORT_PER_EVENT * skeleton.events.length);
        const wiring = new Wiring(subject, skeleton, numbers);
        visit({ combination, skeleton, wiring, checker, fanout: areTasks ? 0 : fanout });
      }),
    );
  }

  private search({ combination, skeleton, wiring, checker, fanout }: Scene, visit: Visitor): void {
    const { clock, share } = this.exploration;
    new Search(skeleton, wiring, combination.twins, { checker, clock, share }).run(fanout, visit);
  }
}

function someEnd(traces: Traces, ending: Ending): boolean {
  return traces.some((list) => list.some((trace) => trace.ending === ending));
}

function faultError({ test, programs, classes }: Subject, traces: readonly Trace[]): LitmusError {
  const faulting = traces.findIndex((trace) => trace.fault);
  const { site, cause } = traces[faulting].fault ?? { site: 0, cause: "" };
  // The trace is that of the first core in the class, which can fault just as the others can.
  const core = classes.find((members) => members.includes(faulting))?.[0] ?? faulting;
  const { text, position } = programs[core].describe(site);
  return errorAt(test.source, position, `P${core} faults at ${text}: ${cause}`);
}

function tooManyEvents({ test, limits }: Subject): LitmusError {
  return new LitmusError({
    kind: "limit",
    file: test.source.name,
    message: pastLimit(limits, "events", "events in one execution"),
  });
}
