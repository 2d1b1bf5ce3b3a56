import type { Checker } from "../../model/check/checker.js";
import { NONE } from "../../model/events.js";
import type { Clock } from "../clock.js";
import type { Network, Wire } from "./network.js";
import type { Share } from "./share.js";
import type { Skeleton } from "./skeleton.js";
import { Twins } from "./twins.js";
import type { Wiring } from "./wiring.js";

/** A cell, as the search orders its writes. */
interface Stage {
  /** Those placed in co so far, in that order and led by the initial write; then the rest. */
  readonly writes: number[];
  placed: number;
  readonly reads: readonly number[];
  readonly final: Wire | undefined;
  readonly next: Stage | undefined;
}

interface SearchContext {
  readonly checker: Checker;
  readonly clock: Clock;
  readonly share: Share | undefined;
}

/**
 * Chooses co and rf for one skeleton, a cell at a time. Co grows from its first write on. As a write is placed, its
 * core's earlier reads of the cell choose their sources, which tells at once what a read-modify-write stores and
 * whether a lock was free. The other reads choose once the cell's co is complete.
 */
export class Search {
  readonly twins: Twins;
  /** By read, its write. */
  readonly sources: number[];
  /** By cell, its writes in co. */
  readonly coherence: number[][];
  private readonly skeleton: Skeleton;
  private readonly network: Network;
  private readonly wires: readonly Wire[];
  private readonly checker: Checker;
  private readonly clock: Clock;
  private readonly share: Share | undefined;
  private readonly first: Stage | undefined;
  private readonly isPlaced: boolean[];
  /** Set while options are only being counted. */
  private probing = false;
  private visit: (search: Search) => void = () => {};

  constructor(skeleton: Skeleton, wiring: Wiring, groups: readonly (readonly number[])[], context: SearchContext) {
    const order = cellOrder(skeleton, wiring);
    this.twins = new Twins(skeleton, groups, order);
    this.sources = skeleton.events.map(() => NONE);
    this.coherence = skeleton.cells.map(({ writes }, cell) => [cell, ...writes]);
    this.skeleton = skeleton;
    this.network = wiring.network;
    this.wires = wiring.events;
    this.checker = context.checker;
    this.clock = context.clock;
    this.share = context.share;
    this.isPlaced = skeleton.events.map(() => false);
    this.first = order.reduceRight<Stage | undefined>((next, cell) => {
      return {
        writes: this.coherence[cell],
        placed: 1,
        reads: skeleton.cells[cell].reads,
        final: wiring.finals[cell],
        next,
      };
    }, undefined);
  }

  /** Calls `visit` on each execution that the model allows. `fanout` is as `Share` counts it. */
  run(fanout: number, visit: (search: Search) => void): void {
    if (!this.network.satisfiable || !this.checker.bind(this.skeleton)) return;
    for (const writes of this.coherence) if (!this.checker.order(writes, 0)) return;
    this.visit = visit;
    this.enter(this.first, fanout);
  }

  private enter(stage: Stage | undefined, fanout: number): void {
    if (stage) this.advance(stage, 0, fanout);
    else if ((fanout === 0 || this.share?.claim()) && this.checker.allows()) this.visit(this);
  }

  /** Takes the next choice in the cell. Reads before `stage.reads[from]` need no look until another write is placed. */
  private advance(stage: Stage, from: number, fanout: number): void {
    const { reads, writes, placed } = stage;
    const { events } = this.skeleton;
    const latest = writes[placed - 1];
    const allPlaced = placed === writes.length;
    for (let i = from; i < reads.length && (allPlaced || reads[i] < latest); i++) {
      if (this.sources[reads[i]] === NONE && (allPlaced || events[reads[i]].core === events[latest].core)) {
        this.choose(stage, i, fanout);
        return;
      }
    }
    if (!allPlaced) {
      this.choose(stage, NONE, fanout);
    } else if (!stage.final) {
      this.enter(stage.next, fanout);
    } else {
      const mark = this.network.mark();
      if (this.network.connect(stage.final, this.wires[latest])) this.enter(stage.next, fanout);
      this.network.disconnect(this.wires[latest], mark);
    }
  }

  /** Tries each source for `stage.reads[read]`, or with `NONE`, each write as the next in co. */
  private choose(stage: Stage, read: number, fanout: number): void {
    this.clock.spend(stage.writes.length * this.wires.length);
    let below = 0;
    if (fanout !== 0 && this.share) {
      if (this.share.isTask(fanout)) {
        if (!this.share.claim()) return;
      } else {
        this.probing = true;
        below = fanout * (read === NONE ? this.placeWrite(stage, 0) : this.pickSource(stage, read, 0));
        this.probing = false;
      }
    }
    if (read === NONE) this.placeWrite(stage, below);
    else this.pickSource(stage, read, below);
  }

  /** Returns the number of options that survive. */
  private placeWrite(stage: Stage, fanout: number): number {
    const { checker, isPlaced } = this;
    const { writes } = stage;
    const position = stage.placed++;
    const mark = checker.mark();
    let viable = 0;
    for (let i = position; i < writes.length; i++) {
      const write = writes[i];
      const twin = this.twins.previous[write];
      if (twin !== NONE && !isPlaced[twin]) continue;
      writes[i] = writes[position];
      writes[position] = write;
      if (checker.order(writes, position)) {
        viable++;
        isPlaced[write] = true;
        if (!this.probing) this.advance(stage, 0, fanout);
        isPlaced[write] = false;
      }
      checker.undo(mark);
      writes[position] = writes[i];
      writes[i] = write;
    }
    stage.placed--;
    return viable;
  }

  /** Returns the number of options that survive. */
  private pickSource(stage: Stage, index: number, fanout: number): number {
    const { checker, network, sources, wires } = this;
    const { previous, tied } = this.twins;
    const read = stage.reads[index];
    const { core } = this.skeleton.events[read];
    const least = previous[read] !== NONE && tied[core] ? sources[previous[read]] : NONE;
    const start = checker.mark();
    const networkMark = network.mark();
    let viable = 0;
    // Going back through co, the read misses ever more writes, so the first miss that fails rules out all the rest.
    for (let i = stage.writes.length - 1; i >= 0; i--) {
      const write = stage.writes[i];
      if (i < stage.placed && !checker.missAfter(read, write)) break;
      if (write < least) continue;
      const mark = checker.mark();
      if (checker.readFrom(read, write)) {
        if (network.connect(wires[read], wires[write])) {
          viable++;
          sources[read] = write;
          if (least !== NONE) tied[core] = write === least;
          if (!this.probing) this.advance(stage, index + 1, fanout);
        }
        network.disconnect(wires[write], networkMark);
      }
      checker.undo(mark);
    }
    checker.undo(start);
    sources[read] = NONE;
    if (least !== NONE) tied[core] = true;
    return viable;
  }
}

/** Cells that can prune go first: those whose reads are constrained or atomic, in the order that the cores reach them. */
function cellOrder({ cells, events, traces }: Skeleton, wiring: Wiring): number[] {
  const order = cells.map((_, cell) => cell);
  const isAtomic = (read: number): boolean => {
    const { links } = traces[events[read].core];
    const { access } = events[read];
    return (links.get("amo")?.includes(access) || links.get("lxsx")?.includes(access)) ?? false;
  };
  const urgency = cells.map(({ reads }) =>
    reads.reduce(
      (step, read) => (wiring.events[read].constrained || isAtomic(read) ? Math.min(step, events[read].step) : step),
      Number.MAX_SAFE_INTEGER,
    ),
  );
  return urgency.every((step) => step === urgency[0]) ? order : order.sort((a, b) => urgency[a] - urgency[b]);
}
