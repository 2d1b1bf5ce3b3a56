import { type Footprint, overlaps } from "../executor/program.js";
import { CarriedBytes } from "./carried.js";

const GRANULE = 4;

interface Use {
  readonly users: Set<number>;
  readonly writers: Set<number>;
  /** Whether accesses to it are events in the present search, and whether they must be in the next. */
  isShared: boolean;
  mustBeShared: boolean;
  /** Whether several threads wrote it before the present search, and whether that has relied on only one doing so. */
  isContended: boolean;
  isTakenAsOwn: boolean;
}

/**
 * Which bytes several threads use, and which threads write them. A search takes for granted that it knows all this.
 * If its paths show more, the knowledge is stale, and the search must be run again; what is learnt is never lost.
 */
export class Sharing {
  readonly carried = new CarriedBytes();
  private hasLearnt = false;
  /** The shared bytes that some thread writes. */
  written: Footprint = [];
  private readonly uses = new Map<number, Use>();
  /** By address and size: whether other threads are taken to read only the last write, in this search and the next. */
  private readonly drafts = new Map<string, { address: number; size: number; holds: boolean; willHold: boolean }>();

  get isStale(): boolean {
    return this.hasLearnt || this.carried.isStale;
  }

  noteNewThread(): void {
    this.hasLearnt = true;
  }

  /** Notes an access, and says whether it is an event. `needsEvent` if it can order others even when it is private. */
  note(thread: number, address: number, size: number, writes: boolean, needsEvent: boolean): boolean {
    const uses: Use[] = [];
    for (let granule = Math.floor(address / GRANULE); granule * GRANULE < address + size; granule++) {
      let use = this.uses.get(granule);
      if (!use) {
        // No path has seen it yet, so it may as well be shared from now on.
        use = {
          users: new Set(),
          writers: new Set(),
          isShared: needsEvent,
          mustBeShared: needsEvent,
          isContended: false,
          isTakenAsOwn: false,
        };
        this.uses.set(granule, use);
      }
      const isNewWriter = writes && !use.writers.has(thread);
      if (isNewWriter) use.writers.add(thread);
      use.users.add(thread);
      use.mustBeShared ||= needsEvent || (use.users.size > 1 && use.writers.size > 0);
      this.hasLearnt ||= isNewWriter && use.mustBeShared && (use.writers.size === 1 || use.isTakenAsOwn);
      uses.push(use);
    }
    const mustBeShared = uses.some((use) => use.mustBeShared);
    for (const use of uses) {
      use.mustBeShared = mustBeShared;
      this.hasLearnt ||= mustBeShared && !use.isShared;
    }
    return uses.every((use) => use.isShared);
  }

  /** Says yes from the next search on, until `noteEarlyRead` shows otherwise. */
  isReadOnlyWhenFinal(address: number, size: number): boolean {
    const known = this.drafts.get(`${address} ${size}`);
    if (!known) this.drafts.set(`${address} ${size}`, { address, size, holds: false, willHold: true });
    this.hasLearnt ||= !known;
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
      this.hasLearnt = true;
    }
  }

  /** Whether no other thread is known to write these bytes. */
  isOwn(thread: number, address: number, size: number): boolean {
    let isOwn = true;
    for (let granule = Math.floor(address / GRANULE); granule * GRANULE < address + size; granule++) {
      const use = this.uses.get(granule) as Use;
      use.isTakenAsOwn ||= !use.isContended;
      this.hasLearnt ||= !use.isContended && [...use.writers].some((writer) => writer !== thread);
      isOwn &&= !use.isContended;
    }
    return isOwn;
  }

  /** Takes in what has been noted, for a new search. */
  refresh(): void {
    this.hasLearnt = false;
    this.carried.refresh();
    const written: { address: number; size: number }[] = [];
    this.written = written;
    for (const draft of this.drafts.values()) draft.holds = draft.willHold;
    for (const [granule, use] of this.uses) {
      use.isShared = use.mustBeShared;
      use.isContended = use.writers.size > 1;
      use.isTakenAsOwn = false;
      if (use.isShared && use.writers.size > 0) written.push({ address: granule * GRANULE, size: GRANULE });
    }
  }
}
