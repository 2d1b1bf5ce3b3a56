import { EXTERNAL, INTERNAL } from "../../model/check/edges.js";
import type { Guarantees } from "../../model/check/guarantees.js";
import { NONE } from "../../model/events.js";
import { isUnresolvedWrite } from "../paths/recording.js";
import type { ExecutionGraph, GraphEvent, Thread } from "./graph.js";
import { Prospects } from "./prospects.js";

/** No read takes its value from the write of its own read-modify-write, under any model. */
export function isOwnWrite(write: GraphEvent, read: GraphEvent): boolean {
  if (write.thread !== read.thread || write.local.index < read.local.index) return false;
  return ((write.local.links.get("amo") ?? 0n) & read.local.self) !== 0n;
}

/** Either some reads can never be given a write, or some thread holds a write that one of them may take. */
type Standstill = { readonly deadlocked: readonly GraphEvent[] } | { readonly helper: Thread };

/** Says whether a write may yet come for a read that waits. It may say yes wrongly, which only costs time. */
export class Waits {
  private readonly graph: ExecutionGraph;
  private readonly guarantees: readonly Guarantees[];
  private readonly readsOwnFuture: boolean;
  /** The threads that have not issued all their events from the start. */
  private readonly growing: readonly Thread[];
  private prospects: Prospects | undefined;

  constructor(graph: ExecutionGraph) {
    this.graph = graph;
    this.growing = graph.threads.filter(({ tree }) => tree.root.ending.kind !== "finished");
    this.guarantees = graph.checker.plan.acyclicities.map(({ guarantees }) => guarantees);
    this.readsOwnFuture = graph.checker.readsOwnFuture;
  }

  mayEnd(read: GraphEvent): boolean {
    const { writes, coherence, isPublished } = read.cell;
    if (isPublished && coherence.length > 1) return false;
    if (writes.length >= coherence.length) {
      for (let i = writes.length - 1; i >= 0; i--) if (this.isPendingFor(writes[i], read)) return true;
    }
    const threads = this.growing;
    for (let i = 0; i < threads.length; i++) if (this.mayWriteLater(threads[i], read)) return true;
    return this.hasUnresolvedWrite(read, [], NONE);
  }

  /**
   * For when every thread has ended or has a waiting read. Some reads are deadlocked if, in one acyclic relation that
   * holds rf, every write that one of them might take comes after one of them: whatever they took would close a cycle.
   */
  atStandstill(): Standstill {
    let helper: Thread | undefined;
    const strength = (order: number): number => Number(this.guarantees[order].branchThenWrite);
    const orders = this.guarantees.flatMap(({ rf }, order) => (rf & EXTERNAL ? [order] : []));
    for (const order of orders.length > 0 ? orders.sort((a, b) => strength(b) - strength(a)) : [NONE]) {
      let reads = this.graph.waiting;
      for (let shrinking = true; shrinking && reads.length > 0; ) {
        const stuck = reads;
        reads = stuck.filter((read) => {
          const writer = this.freeWriter(read, stuck, order);
          if (writer && (!helper || (stuck === this.graph.waiting && !canStep(helper)))) helper = writer;
          return !writer && !this.hasUnresolvedWrite(read, stuck, order);
        });
        shrinking = reads.length < stuck.length;
      }
      if (reads.length > 0) return { deadlocked: reads };
    }
    // With no helper, only a write that has no address could free them.
    return helper ? { helper } : { deadlocked: this.graph.waiting };
  }

  /** Whether the order puts every write that has yet to come after some waiting read. It is the usual deadlock. */
  holdAllWrites(order: number): boolean {
    if (this.readsOwnFuture) return false;
    const { threads, waiting } = this.graph;
    const isHeld = (event: GraphEvent): boolean => this.isAfterAny(waiting, event, order);
    this.prospects ??= new Prospects(this.guarantees);
    for (const thread of threads) {
      const { events, cursor } = thread;
      for (let i = cursor; i < events.length; i++) if (!events[i].isRead && !isHeld(events[i])) return false;
      if (!this.prospects.areAllHeld(thread, order, isHeld)) return false;
    }
    return true;
  }

  /** At a dead end, the writes that have not come, and that need no stuck read, may be rivals of reads that chose. */
  noteUnseenRivals(order: number): void {
    const { threads } = this.graph;
    const stuck = this.stuckReads(order);
    for (const { events, cursor } of threads) {
      for (let i = 0; i < cursor; i++) {
        const read = events[i];
        if (read.source && read.couldWait && !read.hasRival && this.freeWriter(read, [read, ...stuck], order))
          read.hasRival = true;
      }
    }
  }

  /** The waiting reads that would get no write even if the execution went on. One alone is enough to end it. */
  private stuckReads(order: number): readonly GraphEvent[] {
    let reads = this.graph.waiting.filter(({ age, cell }) => age >= cell.coherence.length);
    for (;;) {
      const stuck = reads;
      reads = stuck.filter((read) => !this.freeWriter(read, stuck, order));
      if (reads.length === stuck.length) return reads;
    }
  }

  /**
   * A write whose address was left unresolved may be to any cell. The read never takes it, but must stay waiting while the
   * other threads go on, until that address has a value.
   */
  private hasUnresolvedWrite(read: GraphEvent, stuck: readonly GraphEvent[], order: number): boolean {
    const threads = this.growing;
    for (let i = 0; i < threads.length; i++) {
      if (!threads[i].path.writesUnresolved) continue;
      for (const write of threads[i].events) {
        if (!write.origin || !isUnresolvedWrite(write.origin.access) || !this.isPendingFor(write, read)) continue;
        if (!this.holdsRf(order, write.thread, read) || !this.isAfterAny(stuck, write, order)) return true;
      }
    }
    return false;
  }

  private isAfterAny(stuck: readonly GraphEvent[], event: GraphEvent, order: number): boolean {
    const { orders } = this.graph.checker;
    return stuck.some((read) => read === event || orders[order].reaches(read.id, event.id));
  }

  private holdsRf(order: number, writer: Thread | undefined, read: GraphEvent): boolean {
    return order !== NONE && (this.guarantees[order].rf & (writer === read.thread ? INTERNAL : EXTERNAL)) !== 0;
  }

  /** A thread with a write for `read` that the order does not put after any of `stuck`. */
  private freeWriter(read: GraphEvent, stuck: readonly GraphEvent[], order: number): Thread | undefined {
    const { threads } = this.graph;
    const isHeld = (event: GraphEvent): boolean => this.isAfterAny(stuck, event, order);
    for (const write of read.cell.writes) {
      if (this.isPendingFor(write, read) && !(this.holdsRf(order, write.thread, read) && isHeld(write)))
        return write.thread;
    }
    this.prospects ??= new Prospects(this.guarantees);
    let cut: Thread | undefined;
    for (const thread of threads) {
      if (!this.mayWriteLater(thread, read)) continue;
      if (this.holdsRf(order, thread, read) && this.prospects.areHeld(thread, read.cell, order, isHeld)) continue;
      if (canStep(thread)) return thread;
      cut = thread;
    }
    return cut;
  }

  private isPendingFor(write: GraphEvent, read: GraphEvent): boolean {
    if (write.position !== NONE || isOwnWrite(write, read)) return false;
    const scope = write.thread === read.thread ? INTERNAL : EXTERNAL;
    if (scope === INTERNAL && !this.readsOwnFuture && write.local.stepStart > read.local.stepStart) return false;
    const { orders } = this.graph.checker;
    for (let i = 0; i < orders.length; i++) {
      if (this.guarantees[i].rf & scope && orders[i].reaches(read.id, write.id)) return false;
    }
    return true;
  }

  private mayWriteLater(thread: Thread, read: GraphEvent): boolean {
    const { tree, path } = thread;
    if (thread === read.thread && !this.readsOwnFuture && !tree.setting.program.outlook().unsequenced) return false;
    return tree.mayWrite(path, read.cell.cell);
  }
}

/** False for a thread that was cut, and has had all its choices made. */
export function canStep({ cursor, events, path }: Thread): boolean {
  return cursor < events.length || path.ending.kind !== "cut";
}
