import { type Footprint, overlaps } from "../executor/program.js";

const GRANULE = 4;

interface Use {
  readonly users: Set<number>;
  readonly writers: Set<number>;
  /** Whether accesses to it are events in the present search, and whether they must be in the next. */
  isShared: boolean;
  mustBeShared: boolean;
}

/**
 * Which bytes several threads use, and which threads write them. A search takes for granted that it knows all this.
 * If its paths show more, the knowledge is stale, and the search must be run again; what is learnt is never lost.
 */
export class Sharing {
  isStale = false;
  private readonly uses = new Map<number, Use>();
  /** By address and size: whether other threads are taken to read only the last write, in this search and the next. */
  private readonly drafts = new Map<string, { address: number; size: number; holds: boolean; willHold: boolean }>();
  private footprints: { address: number; size: number }[][] = [];

  /** Notes an access, and says whether it is an event. `needsEvent` if it can order others even when it is private. */
  note(thread: number, address: number, size: number, writes: boolean, needsEvent: boolean): boolean {
    const uses: Use[] = [];
    for (let granule = Math.floor(address / GRANULE); granule * GRANULE < address + size; granule++) {
      let use = this.uses.get(granule);
      if (!use) {
        // No path has seen it yet, so it may as well be shared from now on.
        use = { users: new Set(), writers: new Set(), isShared: needsEvent, mustBeShared: needsEvent };
        this.uses.set(granule, use);
      }
      const isNewWriter = writes && !use.writers.has(thread);
      if (isNewWriter) use.writers.add(thread);
      use.users.add(thread);
      use.mustBeShared ||= needsEvent || (use.users.size > 1 && use.writers.size > 0);
      this.isStale ||= isNewWriter && use.mustBeShared;
      uses.push(use);
    }
    const mustBeShared = uses.some((use) => use.mustBeShared);
    for (const use of uses) {
      use.mustBeShared = mustBeShared;
      this.isStale ||= mustBeShared && !use.isShared;
    }
    return uses.every((use) => use.isShared);
  }

  /** Says yes from the next search on, until `noteEarlyRead` shows otherwise. */
  isReadOnlyWhenFinal(address: number, size: number): boolean {
    const known = this.drafts.get(`${address} ${size}`);
    if (!known) this.drafts.set(`${address} ${size}`, { address, size, holds: false, willHold: true });
    this.isStale ||= !known;
    return known?.holds ?? false;
  }

  get hasDrafts(): boolean {
    return this.drafts.size > 0;
  }

  /** Notes that a thread has read these bytes and missed another's later write to them. */
  noteEarlyRead(address: number, size: number): void {
    for (const draft of this.drafts.values()) {
      if (!draft.willHold || !overlaps([draft], address, size)) continue;
      draft.willHold = false;
      this.isStale = true;
    }
  }

  writesOf(thread: number): Footprint {
    return this.footprints[thread] ?? [];
  }

  /** Takes in what has been noted, for a new search. */
  refresh(): void {
    this.isStale = false;
    this.footprints = [];
    for (const draft of this.drafts.values()) draft.holds = draft.willHold;
    for (const [granule, use] of this.uses) {
      use.isShared = use.mustBeShared;
      for (const thread of use.isShared ? use.writers : []) {
        this.footprints[thread] ??= [];
        this.footprints[thread].push({ address: granule * GRANULE, size: GRANULE });
      }
    }
  }
}
