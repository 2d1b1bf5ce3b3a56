import { type EventStructure, type ModelEvent, NONE } from "../../model/events.js";
import type { CoreRelation } from "../../model/vocabulary.js";
import type { Trace } from "../tracing/trace.js";

/** A run of bytes that every access touches wholly or not at all. Its index is also that of its initial write. */
export interface Cell {
  readonly address: number;
  readonly size: number;
  /** The initial write is not among them. */
  readonly writes: number[];
  readonly reads: number[];
}

const NO_TAGS: readonly string[] = [];

/** The events of one trace for each core: all of an execution but rf and co. */
export class Skeleton implements EventStructure {
  readonly traces: readonly Trace[];
  readonly events: ModelEvent[] = [];
  readonly tags: string[] = [];
  /** In order of address. */
  readonly cells: Cell[];
  /** By core and access, its first event. One more entry closes each core. */
  readonly firstEvents: number[][] = [];

  constructor(traces: readonly Trace[]) {
    this.traces = traces;
    this.cells = cellsOf(traces);
    for (let cell = 0; cell < this.cells.length; cell++) {
      this.events.push({ kind: "write", tags: NO_TAGS, core: NONE, step: 0, access: 0, cell });
    }
    for (let core = 0; core < traces.length; core++) this.addCore(core);
  }

  links(relation: CoreRelation): number[] {
    const links: number[] = [];
    for (let core = 0; core < this.traces.length; core++) {
      const pairs = this.traces[core].links.get(relation);
      if (!pairs) continue;
      const first = this.firstEvents[core];
      for (let i = 0; i < pairs.length; i += 2) {
        for (let from = first[pairs[i]]; from < first[pairs[i] + 1]; from++) {
          for (let to = first[pairs[i + 1]]; to < first[pairs[i + 1] + 1]; to++) links.push(from, to);
        }
      }
    }
    return links;
  }

  /** The first cell that ends after `address`. */
  cellFrom(address: number): number {
    let low = 0;
    for (let high = this.cells.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.cells[middle].address + this.cells[middle].size > address) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  private addCore(core: number): void {
    const { events, cells } = this;
    const { accesses } = this.traces[core];
    const first: number[] = [];
    for (let access = 0; access < accesses.length; access++) {
      const { kind, tags, step, address, size } = accesses[access];
      first.push(events.length);
      for (const tag of tags) if (!this.tags.includes(tag)) this.tags.push(tag);
      if (kind === "fence") {
        events.push({ kind, tags, core, step, access, cell: NONE });
        continue;
      }
      for (let cell = this.cellFrom(address); cell < cells.length && cells[cell].address < address + size; cell++) {
        (kind === "read" ? cells[cell].reads : cells[cell].writes).push(events.length);
        events.push({ kind, tags, core, step, access, cell });
      }
    }
    first.push(events.length);
    this.firstEvents.push(first);
  }
}

function cellsOf(traces: readonly Trace[]): Cell[] {
  // At each edge of an access, how many more accesses begin than end.
  const edges = new Map<number, number>();
  for (const { accesses } of traces) {
    for (const { address, size } of accesses) {
      if (size === 0) continue;
      edges.set(address, (edges.get(address) ?? 0) + 1);
      edges.set(address + size, (edges.get(address + size) ?? 0) - 1);
    }
  }
  const cuts = [...edges.keys()].sort((a, b) => a - b);
  const cells: Cell[] = [];
  for (let i = 0, covering = 0; i < cuts.length; i++) {
    covering += edges.get(cuts[i]) ?? 0;
    if (covering > 0) cells.push({ address: cuts[i], size: cuts[i + 1] - cuts[i], writes: [], reads: [] });
  }
  return cells;
}
