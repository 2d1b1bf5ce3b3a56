import { type Decision, WAIT } from "./scheduler.js";
import { type Share, TOO_LONG } from "./share.js";

const NODES_IN_DIVE = 1500;
const ODDS_OF_STALE = 4;

/**
 * Steers searches that each end at their first execution. They change threads at random, and so meet in a moment what a
 * depth-first search meets late: a fault, or something that makes it start again. The numbers are the same in every run.
 */
export class Dives implements Share {
  private state = 1;
  private nodesLeft = 0;
  /** One in this many steps changes threads. */
  private oddsOfSwitch = 1;

  begin(): this {
    this.nodesLeft = NODES_IN_DIVE;
    this.oddsOfSwitch = 2 ** (1 + this.below(4));
    return this;
  }

  /** One of so many threads to run now, or nothing to go on as usual. */
  threadAmong(threads: number): number | undefined {
    return this.below(this.oddsOfSwitch) === 0 ? this.below(threads) : undefined;
  }

  ownsSubtree({ event, options, taken }: Decision): boolean {
    if (this.nodesLeft-- <= 0) throw TOO_LONG;
    const hasAnother = (options[taken + 1] ?? WAIT) < WAIT;
    if (!hasAnother || !event) return !hasAnother || this.below(2) === 0;
    // Most reads take the last write, which is their first option, and most writes come last.
    return (this.below(ODDS_OF_STALE) === 0) !== (event.isRead && taken === 0);
  }

  ownsLeaf(): boolean {
    this.nodesLeft = 0;
    return true;
  }

  private below(bound: number): number {
    this.state = (this.state * 48_271) % 0x7fff_ffff;
    return this.state % bound;
  }
}
