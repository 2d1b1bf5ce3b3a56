import { NONE } from "../../model/events.js";
import type { Skeleton } from "./skeleton.js";

/**
 * Keeps one execution out of all those that differ only by exchanging identical cores that took the same path.
 * If the path writes, the twins' first writes must be in co in the order of the cores. If it only reads, the twins'
 * choices of rf must be in dictionary order.
 */
export class Twins {
  /** By write: the twin that must come before it in co. By read: the twin whose source it may not undercut. */
  readonly previous: number[];
  /** By core: whether its reads have so far chosen just as its previous twin's did. */
  readonly tied: boolean[];
  /** How many executions each one that is kept stands for, on account of twins that write. */
  readonly writerOrders: bigint = 1n;
  private readonly readers: (readonly number[])[] = [];

  /** `groups` lists the cores that are twins; `cellOrder` is the order in which the search takes the cells. */
  constructor(skeleton: Skeleton, groups: readonly (readonly number[])[], cellOrder: readonly number[]) {
    const { events, cells, firstEvents } = skeleton;
    this.previous = events.map(() => NONE);
    this.tied = firstEvents.map(() => true);
    for (const group of groups) {
      const leader = firstEvents[group[0]];
      const start = leader[0];
      const writes = cellOrder.flatMap((cell) => cells[cell].writes);
      const write = writes.find((event) => events[event].core === group[0]);
      const offsets =
        write === undefined ? Array.from({ length: leader[leader.length - 1] - start }, (_, i) => i) : [write - start];
      if (write === undefined) this.readers.push(group);
      for (let i = 1; i < group.length; i++) {
        if (write !== undefined) this.writerOrders *= BigInt(i + 1);
        for (const offset of offsets)
          this.previous[firstEvents[group[i]][0] + offset] = firstEvents[group[i - 1]][0] + offset;
      }
    }
  }

  /** How many executions the present one stands for, on account of twins that only read. */
  readerOrders(): bigint {
    let orders = 1n;
    for (let g = 0; g < this.readers.length; g++) {
      const group = this.readers[g];
      for (let i = 1, run = 1; i < group.length; i++) {
        run = this.tied[group[i]] ? run + 1 : 1;
        orders = (orders * BigInt(i + 1)) / BigInt(run);
      }
    }
    return orders;
  }
}
