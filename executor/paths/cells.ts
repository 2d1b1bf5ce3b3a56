import { regionBelow } from "../addresses.js";

/** A run of bytes that every access touches wholly or not at all. */
export interface Cell {
  /** Cells are numbered from 0 as they are met. */
  readonly id: number;
  readonly address: number;
  readonly size: number;
}

/** Splits memory at the edges of the accesses that have been met. */
export class Cells {
  /** In order of address. */
  readonly list: Cell[] = [];
  /** How many times a cell has been split in two, which makes nonsense of all events on it. */
  splits = 0;

  /** The cells that make up these bytes. */
  cover(address: number, size: number): Cell[] {
    const { list } = this;
    const first = list[regionBelow(list, address)];
    if (first?.address === address && first.size === size) return [first];
    const end = address + size;
    this.splitAt(address);
    this.splitAt(end);
    const parts: Cell[] = [];
    for (let at = address, i = regionBelow(list, address - 1) + 1; at < end; at += list[i++].size) {
      const next = Math.min(list[i]?.address ?? end, end);
      if (next > at) list.splice(i, 0, { id: list.length, address: at, size: next - at });
      parts.push(list[i]);
    }
    return parts;
  }

  /** The cells that hold some of these bytes. */
  within(address: number, size: number): Cell[] {
    const near = this.list.slice(
      Math.max(0, regionBelow(this.list, address)),
      regionBelow(this.list, address + size - 1) + 1,
    );
    return near.filter((cell) => cell.address + cell.size > address);
  }

  private splitAt(edge: number): void {
    const { list } = this;
    const index = regionBelow(list, edge);
    if (index < 0) return;
    const { id, address, size } = list[index];
    if (edge === address || edge >= address + size) return;
    const high = { id: list.length, address: edge, size: address + size - edge };
    list.splice(index, 1, { id, address, size: edge - address }, high);
    this.splits++;
  }
}
