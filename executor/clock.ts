import type { Progress, Watcher } from "./options.js";
import type { Shortfall } from "./result.js";

/** Thrown through a search to end it before it has seen everything. */
export class Stop {
  /** Absent when the search has found what it came for. */
  readonly shortfall: Shortfall | undefined;

  constructor(shortfall?: Shortfall) {
    this.shortfall = shortfall;
  }
}

/** Runs `work`, and returns the `Stop` that ended it, if one did. */
export function untilStopped(work: () => void): Stop | undefined {
  try {
    work();
    return undefined;
  } catch (thrown) {
    if (thrown instanceof Stop) return thrown;
    throw thrown;
  }
}

const EFFORT_BETWEEN_LOOKS = 200_000;

/** Looks at the time, and asks the watcher, often enough to stop promptly and seldom enough to cost nothing. */
export class Clock {
  progress: () => Progress = () => ({ executions: 0, states: 0 });
  private readonly deadline: number;
  private readonly watcher: Watcher | undefined;
  private credit = EFFORT_BETWEEN_LOOKS;

  constructor(timeout: number | undefined, watcher: Watcher | undefined) {
    this.deadline = timeout === undefined ? Infinity : Date.now() + timeout * 1000;
    this.watcher = watcher;
  }

  /** A unit of effort is some ten nanoseconds of work. Throws a `Stop` when the search must end. */
  spend(effort: number): void {
    this.credit -= effort;
    if (this.credit > 0) return;
    this.credit = EFFORT_BETWEEN_LOOKS;
    if (Date.now() >= this.deadline) throw new Stop("timeout");
    if (this.watcher?.(this.progress())) throw new Stop("interrupted");
  }
}
