// A read waits only for a rival: a later write that does not depend on it. This is the condition on which GenMC revisits
// a read. The read's other options go first, the last write foremost, and the rivals are those that the search met there.
import type { Reachability } from "../../model/check/reachability.js";
import { type Code, UNKNOWN } from "../paths/numbers.js";
import type { CellEvents, GraphEvent } from "./graph.js";
import { Retries } from "./retries.js";
import { type Decision, WAIT } from "./scheduler.js";
import { isOvertaken } from "./spins.js";
import type { Values } from "./values.js";

/** When a cell was last written, and last given each value, in any execution. */
interface History {
  latest: number;
  readonly byValue: Map<Code, number>;
}

export class Rivals {
  /** Counts the writes that have been tried, and the places where an execution went no further. */
  private writes = 0;
  private ends = 0;
  /** Counts the options that reads have been offered. */
  private offers = 0;
  /** By cell. */
  private readonly histories: (History | undefined)[] = [];
  private readonly retries: Retries;

  /** `causality` holds rf and dependencies. */
  constructor(
    private readonly causality: Reachability,
    private readonly values: Values,
  ) {
    this.retries = new Retries(values);
  }

  /** All the rivals of the reads so far have been met, or been allowed for. */
  noteEnd(): void {
    this.ends++;
  }

  /**
   * For a write that is about to get a place in co, from `earliest` on: each read that it does not depend on might have
   * waited for it.
   */
  noteWrite(write: GraphEvent, earliest: number): void {
    const history = this.historyOf(write.cell);
    history.latest = ++this.writes;
    history.byValue.set(this.values.ofEvent(write), this.writes);
    const { readers, coherence } = write.cell;
    const source = pairedRead(write)?.source;
    const other = source && coherence[source.position + 1];
    // If the write's own read was overwritten since, the write must go before those later ones.
    if (other) letWaitInside(write);
    // Two read-modify-writes cannot take one write. This one then goes nowhere, unless the other waits on its way.
    const first = pairedRead(other);
    if (other && first && first.source === source && first.thread !== write.thread) {
      first.hasRival = true;
      letWaitInside(other);
      return;
    }
    // The write cannot go between the halves of a pair, so co orders it after reads on which it does not depend.
    for (let i = earliest; i < coherence.length; i++) letWaitInside(coherence[i]);
    for (let i = 0; i < readers.length; i++) {
      const read = readers[i];
      if (read.thread !== write.thread && !this.causality.reaches(read.id, write.id)) read.hasRival = true;
    }
  }

  /** For a read that is dropped, since it ends a spin iteration which starts at that access. */
  noteSpin(read: GraphEvent, from: number): void {
    const { siblings } = read;
    for (let i = read.local.index; i >= 0 && (siblings[i].origin?.accessIndex ?? 0) >= from; i--)
      if (isOvertaken(siblings[i], this.values)) return;
    read.mayHang = true;
  }

  /** Called before each option of a read. False for a wait that can find nothing. */
  admits(decision: Decision, read: GraphEvent): boolean {
    const { options, taken } = decision;
    read.decidedAt = ++this.offers;
    if (taken === 0) {
      read.hasRival = options[0] !== read.cell.coherence.length - 1;
      read.mayHang = false;
      decision.writesBefore = this.writes;
      decision.endsBefore = this.ends;
    }
    // No rival can have been met if all that followed the last write was cut short.
    if (taken === 1 && decision.endsBefore === this.ends) read.hasRival = true;
    if (options[taken] !== WAIT || decision.waitsAnyway || read.mayHang) return true;
    if (!read.hasRival) return false;
    const stale = firstStaleBefore(decision);
    if (!stale || this.wasWrittenSince(stale.writesBefore, read)) return true;
    // The reads in between would have met their rivals while this one waited.
    for (let each = decision.parent; each && each !== stale; each = each.parent)
      if (each.event) each.event.hasRival = true;
    return false;
  }

  private wasWrittenSince(moment: number, read: GraphEvent): boolean {
    const { latest, byValue } = this.historyOf(read.cell);
    if (latest <= moment) return false;
    const needed = this.retries.valueNeededBy(read);
    return needed === UNKNOWN || Math.max(byValue.get(needed) ?? 0, byValue.get(UNKNOWN) ?? 0) > moment;
  }

  private historyOf({ cell }: CellEvents): History {
    this.histories[cell.id] ??= { latest: 0, byValue: new Map() };
    return this.histories[cell.id] as History;
  }
}

/**
 * Among the decisions that a thread has just made in a row, with no write, the first that had a read turn down the last
 * write. The other threads are as they were then, so what they can write was seen when that read took the last write.
 */
function firstStaleBefore({ thread, parent }: Decision): Decision | undefined {
  let found: Decision | undefined;
  for (let each = parent; each?.thread === thread && !each.waitsAnyway; each = each.parent) {
    const { event, options, taken } = each;
    if (!event) continue;
    if (!event.isRead || options[taken] >= WAIT) break;
    if (taken > 0 && options[0] === event.cell.coherence.length - 1) found = each;
  }
  return found;
}

/** Of a read-modify-write that keeps another write out: the reads that its thread made on the way to its write may wait. */
function letWaitInside(write: GraphEvent): void {
  const first = pairedRead(write);
  if (!first) return;
  for (let i = 0; i < write.local.index; i++) {
    const read = write.siblings[i];
    if (i > first.local.index || read.decidedAt > first.decidedAt) read.hasRival = true;
  }
}

function pairedRead(write: GraphEvent | undefined): GraphEvent | undefined {
  if (!write?.local.isPaired) return undefined;
  for (const index of write.local.paired[0])
    if (write.siblings[index].cell === write.cell) return write.siblings[index];
  return undefined;
}
