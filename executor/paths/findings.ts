import { Cells } from "./cells.js";
import { type Access, UNRESOLVED } from "./recording.js";

/** Thrown through a search when it has found something that it should have known from the start. */
export const START_AGAIN = Symbol("start again");

/** What a search takes for granted about a test. It starts with the cheapest guess, and each change is a fresh start. */
export class Findings {
  cells = new Cells();
  /** True while every loop is taken to end by itself, and is run to its end. */
  loopsEnd: boolean;
  /** As in `LoopPolicy`. */
  keepsDependencies = false;
  /** By core and site, the values that an address has been seen to take after it had to be guessed. */
  private readonly addresses = new Map<string, number[]>();

  constructor(loopsEnd: boolean) {
    this.loopsEnd = loopsEnd;
  }

  /** Gives cells to the accesses from `first` on. Unless `isEarly`, events may stand on a cell that this splits. */
  coverAll(accesses: readonly Access[], first: number, isEarly = false): void {
    const { cells } = this;
    const { splits } = cells;
    for (let i = first; i < accesses.length; i++) {
      if (accesses[i].address !== UNRESOLVED) cells.cover(accesses[i].address, accesses[i].size);
    }
    if (cells.splits !== splits && !isEarly) throw START_AGAIN;
  }

  addressesAt(core: number, site: number): readonly number[] {
    return this.addresses.get(`${core} ${site}`) ?? [];
  }

  addAddress(core: number, site: number, address: number): never {
    this.addresses.set(`${core} ${site}`, [...this.addressesAt(core, site), address]);
    throw START_AGAIN;
  }

  keepDependencies(): never {
    this.keepsDependencies = true;
    throw START_AGAIN;
  }

  /** Forgets all that was found beyond the unrolling limit. */
  cutLoops(): never {
    this.loopsEnd = false;
    this.cells = new Cells();
    this.keepsDependencies = false;
    this.addresses.clear();
    throw START_AGAIN;
  }
}
