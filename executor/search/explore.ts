// The search: stateless model checking on one growing execution graph, as in GenMC (Kokologiannakis, Raad and
// Vafeiadis, "Model Checking for Weakly Consistent Libraries", PLDI 2019). Each read chooses a write that is there, and
// each write a place in co. Where GenMC revisits an earlier read for a later write, a read here chooses to wait for
// one, so that the graph only ever grows and every step is undone from a stack. An execution fixes each of these
// choices, so it is found exactly once. docs/architecture.md gives the reductions, and why each is sound.
import type { Clock } from "../clock.js";
import type { GrowingExecution } from "./growth.js";
import { type Decision, isEnd, type Leaf, type Scheduler, STOP_WAITING } from "./scheduler.js";
import type { Share } from "./share.js";

export interface Search {
  readonly execution: GrowingExecution;
  readonly scheduler: Scheduler;
  readonly clock: Clock;
  readonly share: Share;
  /** Called while the graph holds the leaf, which stands for `weight` executions. */
  visit(leaf: Leaf, weight: bigint): void;
}

const EFFORT_PER_EVENT = 4;
/** The axioms that must be evaluated afresh cost as much as many steps, so they are tried at every few forks only. */
const FORKS_BETWEEN_CHECKS = 3;

export function explore({ execution, scheduler, clock, share, visit }: Search): void {
  const { monotone } = execution.graph.checker.plan;
  const sharedForks = share.forks ?? 0;
  const marks: number[] = [];
  let last: Decision | undefined;
  for (let isViable = execution.start(); ; ) {
    if (isViable) {
      const next = scheduler.next(last, share.threadAmong?.(execution.graph.threads.length));
      const depth = last?.depth ?? 0;
      if (isEnd(next)) execution.rivals?.noteEnd();
      if (typeof next === "string") {
        if (share.ownsLeaf(depth)) visit(next, last?.weight ?? 1n);
      } else {
        next.depth = depth + Number(next.options.length > 1);
        // Another searcher may be the one to meet the rival.
        if (depth < sharedForks) next.waitsAnyway = true;
        if (next.depth === depth || next.depth % FORKS_BETWEEN_CHECKS !== 0 || execution.passes(monotone)) {
          next.parent = last;
          next.marks = last?.marksEnd ?? 0;
          // With one option or none, the search never comes back to a decision.
          next.marksEnd = next.depth === depth ? next.marks : execution.mark(marks, next.marks);
          last = next;
        }
      }
    }
    while (last && ++last.taken === last.options.length) last = last.parent;
    if (!last) return;
    clock.spend(EFFORT_PER_EVENT * execution.graph.size);
    if (last.taken > 0) execution.undo(marks, last.marks);
    weigh(last, execution);
    isViable = execution.apply(last, last.options[last.taken]) && share.ownsSubtree(last);
  }
}

/**
 * Threads that mirror each other take their options in ascending order. That one order stands for as many as there are
 * ways to deal those options among them, which is a multinomial coefficient.
 */
function weigh(decision: Decision, { graph }: GrowingExecution): void {
  const { thread, rank, parent } = decision;
  const option = decision.options[decision.taken];
  decision.weight = parent?.weight ?? 1n;
  // Hangs are not counted, and are sought one thread at a time.
  if (option === STOP_WAITING && thread.next) graph.breakSymmetry(thread.next);
  if (!parent || rank === 1) return;
  const isAlike = option === parent.options[parent.taken];
  decision.alike = isAlike ? parent.alike + 1 : 1;
  decision.weight = (decision.weight * BigInt(rank)) / BigInt(decision.alike);
  if (!isAlike) graph.breakSymmetry(thread);
}
