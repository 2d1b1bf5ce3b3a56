import { type Cell, Cells } from "./cells.js";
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
  /** The addresses that have been tried on the chance that they justify themselves, and the cells met only beyond one. */
  private proposals: { readonly addresses: Set<number>; readonly cells: Set<number> } | undefined;

  constructor(loopsEnd: boolean) {
    this.loopsEnd = loopsEnd;
  }

  /** Gives cells to the accesses with which a core starts, before any event stands on a cell. */
  coverStart(accesses: readonly Access[]): void {
    for (const { address, size } of accesses) if (address !== UNRESOLVED) this.cells.cover(address, size);
  }

  /** Gives cells to the accesses from `first` on, of the path that these answers lead to. */
  coverBeyond(answers: readonly number[], accesses: readonly Access[], first: number): void {
    const { cells, proposals } = this;
    const { splits } = cells;
    const known = cells.list.length;
    const followsProposal = proposals !== undefined && answers.some((answer) => proposals.addresses.has(answer));
    for (const { address, size } of accesses.slice(first)) {
      if (address === UNRESOLVED) continue;
      for (const { id } of cells.cover(address, size)) if (!followsProposal) proposals?.cells.delete(id);
    }
    for (let id = known; followsProposal && id < cells.list.length; id++) proposals.cells.add(id);
    if (cells.splits !== splits) throw START_AGAIN;
  }

  /** A cell that only a proposal led to is not proposed, or two accesses through one pointer would walk all of memory. */
  propose(core: number, site: number, { id, address }: Cell): void {
    if (this.proposals?.cells.has(id) || this.addressesAt(core, site).includes(address)) return;
    this.proposals ??= { addresses: new Set(), cells: new Set() };
    this.proposals.addresses.add(address);
    this.addAddress(core, site, address);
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
    this.proposals = undefined;
    throw START_AGAIN;
  }
}
