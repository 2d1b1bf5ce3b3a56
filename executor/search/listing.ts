import type { Snapshot } from "../../model/check/snapshot.js";
import { type EventStructure, type ModelEvent, membersOf, NONE } from "../../model/events.js";
import type { CoreRelation } from "../../model/vocabulary.js";
import type { CellEvents, ExecutionGraph, GraphEvent } from "./graph.js";

const NO_TAGS: readonly string[] = [];

/** The events of a graph in a fixed order: the initial writes by address, then each thread's in program order. */
export class Listing implements EventStructure {
  readonly version: number;
  readonly events: ModelEvent[] = [];
  readonly tags: string[] = [];
  /** The index of each is also that of its initial write. */
  readonly cells: readonly CellEvents[];
  /** In the order of `events`. */
  readonly members: GraphEvent[];
  /** By `GraphEvent.id`. */
  private readonly indices: number[];

  constructor(graph: ExecutionGraph) {
    this.version = graph.version;
    this.cells = graph.cells
      .filter((cell): cell is CellEvents => cell !== undefined && cell.coherence.length > 0)
      .sort((a, b) => a.cell.address - b.cell.address);
    this.members = this.cells.map(({ coherence }) => coherence[0]);
    for (const thread of graph.threads) for (const event of thread.events) this.members.push(event);
    this.indices = new Array(this.members.length).fill(NONE);
    for (const [index, { id, thread, origin, cell: events }] of this.members.entries()) {
      this.indices[id] = index;
      const cell = events.coherence.length > 0 ? this.indices[events.coherence[0].id] : NONE;
      if (!thread || !origin) {
        this.events.push({ kind: "write", tags: NO_TAGS, core: NONE, step: 0, access: 0, site: 0, cell });
        continue;
      }
      const { kind, tags, step, site } = origin.access;
      for (const tag of tags) if (!this.tags.includes(tag)) this.tags.push(tag);
      this.events.push({ kind, tags, core: thread.core, step, access: origin.accessIndex, site, cell });
    }
  }

  links(relation: CoreRelation): number[] {
    const links: number[] = [];
    for (let to = this.cells.length; to < this.members.length; to++) {
      const { local } = this.members[to];
      const sources = local.links.get(relation);
      if (sources !== undefined) for (const from of membersOf(sources)) links.push(to - local.index + from, to);
    }
    return links;
  }

  /** Copies rf and co as they stand now, for a snapshot to take now or later. `contentOf` gives values by event. */
  capture(contentOf?: (event: number) => number): (snapshot: Snapshot) => Snapshot {
    const { indices } = this;
    const sources = this.members.map(({ source }) => (source ? indices[source.id] : NONE));
    const coherence = this.cells.map((cell) => cell.coherence.map(({ id }) => indices[id]));
    return (snapshot) => snapshot.take(this, sources, coherence, contentOf);
  }
}
