import { sameExpression } from "../expression.js";
import { type AccessSet, only, type Value } from "../value.js";
import type { Ending } from "./trace.js";

export interface LoopPolicy {
  readonly unroll: number;
  /** How many turns that only wait are kept in a loop before the path ends; or nothing, to treat them like any turn. */
  waitingTurns(): number | undefined;
}

/** How far a path had got when it came to a loop's head. */
interface Arrival {
  readonly loop: number;
  /** The state that matters from here on, with what the branches so far depend on. */
  readonly live: readonly Value[];
  readonly accesses: number;
  readonly writes: number;
  /** Branches that followed a load or a choice. */
  readonly openBranches: number;
}

/** Counts the turns of the loops on one path. */
export class Loops {
  private readonly policy: LoopPolicy;
  private readonly exact: boolean;
  /** The loops that the path is inside, outermost first. */
  private readonly nest: Arrival[] = [];
  private readonly turns = new Map<number, number>();
  private readonly waits = new Map<number, number>();

  constructor(policy: LoopPolicy, exact: boolean) {
    this.exact = exact;
    this.policy = policy;
  }

  /** How the path ends here, if it does. */
  arrive(now: Arrival): Ending | undefined {
    const depth = this.nest.findIndex(({ loop }) => loop === now.loop);
    const [before] = depth < 0 ? [] : this.nest.splice(depth);
    this.nest.push(now);
    if (!before) return undefined;
    const kept = onlyWaited(before, now, this.exact) ? this.policy.waitingTurns() : undefined;
    if (kept !== undefined) return increment(this.waits, now.loop) > kept ? "waiting" : undefined;
    if (before.openBranches === now.openBranches) return undefined;
    return increment(this.turns, now.loop) > this.policy.unroll ? "cut" : undefined;
  }
}

function increment(counts: Map<number, number>, key: number): number {
  const count = (counts.get(key) ?? 0) + 1;
  counts.set(key, count);
  return count;
}

/**
 * Without such a turn the rest of the path computes the same values, with no dependency that it lacked. If `exact`, it
 * loses none either, but those on the turn's own reads.
 */
function onlyWaited(before: Arrival, now: Arrival, exact: boolean): boolean {
  const earlier = only(before.accesses) - 1n;
  const keeps = (old: AccessSet, next: AccessSet): boolean => (next & (exact ? earlier : old)) === old;
  return (
    before.writes === now.writes &&
    before.live.length === now.live.length &&
    before.live.every((old, i) => {
      const { expression, sources, pickers } = now.live[i];
      return sameExpression(old.expression, expression) && keeps(old.sources, sources) && keeps(old.pickers, pickers);
    })
  );
}
