import { type Footprint, overlaps } from "../executor/program.js";
import { CarriedBytes } from "./carried.js";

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
  readonly carried = new CarriedBytes();
  private hasLearnt = false;
  /** The shared bytes that some thread writes, with that thread if it is the only one. */
  private written: { address: number; size: number; writer: number | undefined }[] = [];
  /** By the site of a compare-and-swap whose choice matters, whether the present search makes it. */
  private readonly choices = new Map<number, boolean>();
  private footprints: Footprint[] = [];
  private readonly uses = new Map<number, Use>();
  /** By address and size: whether other threads are taken to read only the last write, in this search and the next. */
  private readonly drafts = new Map<string, { address: number; size: number; holds: boolean; willHold: boolean }>();

  get isStale(): boolean {
    return this.hasLearnt || this.carried.isStale;
  }

  mustChooseAt(site: number): boolean {
    return this.choices.get(site) ?? false;
  }

  /** Notes that the dependencies of a compare-and-swap's result have ordered something. */
  noteChoiceMatters(site: number): void {
    this.choices.set(site, this.mustChooseAt(site));
    this.hasLearnt = true;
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
        };
        this.uses.set(granule, use);
      }
      const isNewWriter = writes && !use.writers.has(thread);
      if (isNewWriter) use.writers.add(thread);
      use.users.add(thread);
      use.mustBeShared ||= needsEvent || (use.users.size > 1 && use.writers.size > 0);
      this.hasLearnt ||= isNewWriter && use.mustBeShared && use.writers.size <= 2;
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

  /** What two threads write, any may. That spares a search for each further writer. */
  writesOf(thread: number): Footprint {
    this.footprints[thread] ??= this.written.filter(({ writer }) => writer === undefined || writer === thread);
    return this.footprints[thread];
  }

  /** Takes in what has been noted, for a new search. */
  refresh(): void {
    this.hasLearnt = false;
    this.carried.refresh();
    for (const site of this.choices.keys()) this.choices.set(site, true);
    this.written = [];
    this.footprints = [];
    for (const draft of this.drafts.values()) draft.holds = draft.willHold;
    for (const [granule, use] of this.uses) {
      use.isShared = use.mustBeShared;
      const [writer, other] = use.writers;
      if (use.isShared && writer !== undefined)
        this.written.push({
          address: granule * GRANULE,
          size: GRANULE,
          writer: other === undefined ? writer : undefined,
        });
    }
  }
}
