/** The offset of a block of zeros that stands for every empty set and relation. */
export const EMPTY = 0;

/**
 * Sets and relations over `size` events, packed into one reused array and named by their offsets in it.
 * A set is `stride` words with a bit for each event; a relation is one such row for each event.
 */
export class Arena {
  /** Replaced when it grows, so read it again after `allocate`. */
  words = new Int32Array(4096);
  size = 0;
  stride = 0;
  private top = 0;

  reset(size: number): void {
    this.size = size;
    this.stride = (size + 31) >> 5 || 1;
    this.top = 0;
    this.allocate(size + 1);
  }

  /** Rows of zeros. */
  allocate(rows: number): number {
    const start = this.top;
    this.top += rows * this.stride;
    if (this.top > this.words.length) {
      const grown = new Int32Array(Math.ceil(this.top * 1.5));
      grown.set(this.words.subarray(0, start));
      this.words = grown;
    }
    this.clear(start, rows);
    return start;
  }

  /** Gives back the latest allocation. */
  release(start: number): void {
    this.top = start;
  }

  clear(start: number, rows: number): void {
    const { words } = this;
    for (let i = start, end = start + rows * this.stride; i < end; i++) words[i] = 0;
  }

  isEmpty(start: number, rows: number): boolean {
    const { words } = this;
    for (let i = start, end = start + rows * this.stride; i < end; i++) if (words[i] !== 0) return false;
    return true;
  }

  /** For a set, `from` is 0. */
  has(relation: number, from: number, to: number): boolean {
    return (this.words[relation + from * this.stride + (to >> 5)] & (1 << to)) !== 0;
  }

  /** One row, with bit i for event i. */
  row(relation: number, from: number): bigint {
    let bits = 0n;
    for (let i = this.stride - 1; i >= 0; i--)
      bits = (bits << 32n) | BigInt(this.words[relation + from * this.stride + i] >>> 0);
    return bits;
  }

  add(relation: number, from: number, to: number): void {
    this.words[relation + from * this.stride + (to >> 5)] |= 1 << to;
  }

  /** Adds the events from `first` up to but not including `end`. */
  addRange(relation: number, from: number, first: number, end: number): void {
    const row = relation + from * this.stride;
    for (let low = first; low < end; low = (low | 31) + 1) {
      const count = Math.min(end, (low | 31) + 1) - low;
      this.words[row + (low >> 5)] |= (-1 >>> (32 - count)) << low;
    }
  }
}

/** The index of the lowest bit that is set. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}
