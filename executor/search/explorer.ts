import { type Checker, withChecker } from "../../model/check/checker.js";
import { keptSpinsUnder } from "../../model/check/spins.js";
import type { Axiom } from "../../model/model.js";
import { type Clock, untilStopped } from "../clock.js";
import { DEFAULT_UNROLL } from "../options.js";
import { Findings, START_AGAIN } from "../paths/findings.js";
import type { Numbers } from "../paths/numbers.js";
import { record, type Setting } from "../paths/recorder.js";
import { PathTree } from "../paths/tree.js";
import { type System, uses } from "../prepare.js";
import { overlaps } from "../program.js";
import type { Shortfall } from "../result.js";
import { Dives } from "./dives.js";
import { explore } from "./explore.js";
import type { Requirement } from "./finals.js";
import { ExecutionGraph, Thread } from "./graph.js";
import { GrowingExecution } from "./growth.js";
import { Leaves, type Visitor } from "./leaves.js";
import { Scheduler } from "./scheduler.js";
import { forksToShareAt, type Share, smallTree, Tasks, TOO_LONG, WHOLE_TREE } from "./share.js";

export interface Exploration {
  readonly system: System;
  /** What an execution must meet to count. */
  readonly requirementsOf?: (execution: GrowingExecution) => readonly Requirement[];
  readonly axioms: readonly Axiom[];
  readonly numbers: Numbers;
  readonly clock: Clock;
  /** Whether a fault must be found even in an execution that cannot meet the requirements. */
  readonly seeksFaults: boolean;
  /** For sharing one test: it must return true to exactly one of the searchers that ask about a task. */
  readonly claim?: (task: number) => boolean;
  /** Called at each fresh start, after which what earlier visitors saw counts for nothing. */
  readonly visitorFor: (execution: GrowingExecution, mayFault: () => boolean) => Visitor;
}

export interface Coverage {
  /** Why some executions may be missing. */
  readonly shortfalls: Shortfall[];
  /** False if the search was shared, and other searchers have the rest. */
  readonly isWhole: boolean;
}

/** Visits the executions that pass the axioms and meet the requirements. */
export function exploreAll(exploration: Exploration): Coverage {
  const { system, axioms } = exploration;
  return withChecker(system.model, axioms, uses(system.options, "pruning"), (checker) => {
    const explorer = new Explorer(exploration, checker);
    const stop = untilStopped(() => explorer.run());
    const shortfalls = new Set(explorer.leaves?.shortfalls);
    if (stop?.shortfall) shortfalls.add(stop.shortfall);
    return { shortfalls: [...shortfalls], isWhole: explorer.isAlone };
  });
}

/** A search of no more nodes than this is not worth sharing. */
const NODES_ALONE = 40_000;
const NODES_BEFORE_DIVES = 5_000;
const DIVES = 200;
const EVERY_SPIN = { reading: Infinity, writing: Infinity, writeBacks: true };

/** Runs the search as often as it takes to run it through with no new findings. */
class Explorer {
  leaves: Leaves | undefined;
  isAlone = true;
  private readonly exploration: Exploration;
  private readonly checker: Checker;
  private readonly dives = new Dives();
  private findings: Findings;
  private trees: PathTree[] | undefined;

  constructor(exploration: Exploration, checker: Checker) {
    this.exploration = exploration;
    this.checker = checker;
    this.findings = this.firstFindings();
  }

  run(): void {
    const { claim, system } = this.exploration;
    if (!claim && !system.divesFirst) {
      this.untilSettled(() => this.search(WHOLE_TREE));
      return;
    }
    // Every searcher does this much alike, so they agree on the findings and on the tasks.
    let forks: number | undefined;
    this.untilSettled(() => {
      if (completes(() => this.search(smallTree(system.divesFirst ? NODES_BEFORE_DIVES : NODES_ALONE)), TOO_LONG))
        return;
      if (system.divesFirst) this.dive();
      if (claim) forks = forksToShareAt((share) => this.search(share));
      else this.search(WHOLE_TREE);
    });
    if (!claim || forks === undefined) return;
    const tasks = new Tasks(forks, claim);
    this.isAlone = false;
    if (completes(() => this.search(tasks), START_AGAIN)) return;
    // The others cannot be told what this one has found, so it does the whole of the work without them.
    this.isAlone = true;
    this.findings = this.firstFindings();
    this.trees = undefined;
    this.untilSettled(() => this.search(WHOLE_TREE));
  }

  private dive(): void {
    for (let i = 0; i < DIVES; i++) completes(() => this.search(this.dives.begin()), TOO_LONG);
  }

  private untilSettled(work: () => void): void {
    while (!completes(work, START_AGAIN)) this.trees = undefined;
  }

  /** Without the model's help, as when only some axioms are enforced, few loops would end. */
  private firstFindings(): Findings {
    const { system, axioms } = this.exploration;
    const { options, model } = system;
    return new Findings(options.unroll === undefined && axioms === model.axioms && uses(options, "pruning"));
  }

  private search(share: Share): void {
    const { system, axioms, numbers, clock, seeksFaults, visitorFor } = this.exploration;
    this.leaves = undefined;
    const trees = this.trees ?? this.plantTrees();
    this.trees = trees;
    const threads = threadsOf(system, trees);
    // Most searches never ask, and the answer takes a pass over the code.
    const mayFault = (): boolean =>
      seeksFaults &&
      trees.some(({ root, setting }) => root.ending.kind !== "finished" && setting.program.outlook().mayFault());
    const graph = new ExecutionGraph(threads, this.checker, numbers, system.layout);
    const execution = new GrowingExecution(system, graph, this.findings, mayFault, this.exploration.requirementsOf);
    const leaves = new Leaves(system, axioms, execution, visitorFor(execution, mayFault));
    this.leaves = leaves;
    const scheduler = new Scheduler(graph, this.findings, execution.causalOrder);
    explore({ execution, scheduler, clock, share, visit: (leaf, weight) => leaves.visit(leaf, weight) });
  }

  /** By core. The cores of a class share one, unless their paths are reviewed. */
  private plantTrees(): PathTree[] {
    const { system, numbers } = this.exploration;
    const { findings } = this;
    const { reviewPath } = system;
    const owners = reviewPath ? system.programs.map((_, core) => [core]) : system.classes;
    const settings = owners.map(([core]) => this.settingOf(core));
    const starts = settings.map((setting) => record(setting, []));
    for (const { accesses } of starts) findings.coverStart(accesses);
    const forest = { source: system.source, findings, numbers, localOrder: this.checker.localOrder };
    const trees: PathTree[] = [];
    for (const [i, cores] of owners.entries()) {
      const tree = new PathTree(
        settings[i],
        forest,
        starts[i],
        reviewPath && ((answers, own) => reviewPath(i, answers, own, (other) => record(settings[other], answers))),
      );
      for (const core of cores) trees[core] = tree;
    }
    return trees;
  }

  private settingOf(core: number): Setting {
    const { system, clock } = this.exploration;
    const { options, model, limits, layout, programs, registers } = system;
    const loops = {
      unroll: this.findings.loopsEnd ? Math.max(limits.unroll, DEFAULT_UNROLL) : (options.unroll ?? DEFAULT_UNROLL),
      keptSpins: () => (uses(options, "waiting") ? keptSpinsUnder(model) : EVERY_SPIN),
      runaways: system.runaways,
      forwardsAsArm: system.forwardsAsArm === true,
      isReadOnlyWhenFinal: system.isReadOnlyWhenFinal,
      keepsDependencies: this.findings.keepsDependencies,
      isOwn: (address: number, size: number) =>
        programs.every((program, other) => other === core || !overlaps(program.outlook().writes(), address, size)),
    };
    return { layout, limits, clock, loops, program: programs[core], observed: registers[core] };
  }
}

function threadsOf({ classes }: System, trees: readonly PathTree[]): Thread[] {
  const threads: Thread[] = [];
  for (const members of classes) {
    let previous: Thread | undefined;
    for (const core of members) {
      const thread = new Thread(core, trees[core]);
      thread.previous = previous;
      thread.mirrorsPrevious = previous !== undefined;
      if (previous) previous.next = thread;
      threads[core] = thread;
      previous = thread;
    }
  }
  return threads;
}

/** Runs `work`, and says whether it got through without throwing `signal`. */
function completes(work: () => void, signal: symbol): boolean {
  try {
    work();
    return true;
  } catch (thrown) {
    if (thrown !== signal) throw thrown;
    return false;
  }
}
