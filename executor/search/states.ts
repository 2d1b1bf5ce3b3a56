import type { Code, Numbers } from "../paths/numbers.js";
import type { CountedState } from "./orbits.js";

/** The distinct final states that a search has met, with their numbers of executions. It is a hash table of rows. */
export class StateTable {
  size = 0;
  private readonly width: number;
  private readonly rows: Code[] = [];
  /** Open addressing; an entry is a row's index plus one. */
  private slots: number[] = new Array(32).fill(0);
  private readonly totals: bigint[] = [];
  /** The executions that each row has gained since the weight last changed. They need no BigInt. */
  private readonly pending: number[] = [];
  private readonly touched: number[] = [];
  private weight = 1n;

  constructor(width: number) {
    this.width = width;
  }

  add(state: readonly (() => Code)[], weight: bigint): void {
    const { rows, width } = this;
    if (weight !== this.weight) this.flush();
    this.weight = weight;
    // The state is written as the next row, which counts only if it proves new.
    for (let i = 0; i < width; i++) rows[this.size * width + i] = state[i]();
    const slot = this.slotOf(this.size);
    const row = this.slots[slot] === 0 ? this.size : this.slots[slot] - 1;
    if (row === this.size) this.insert(slot);
    if (this.pending[row]++ === 0) this.touched.push(row);
  }

  list(numbers: Numbers): CountedState[] {
    const { rows, width, totals } = this;
    this.flush();
    const states: CountedState[] = [];
    for (let row = 0; row < this.size; row++) {
      const bits = new Array<bigint>(width);
      for (let i = 0; i < width; i++) bits[i] = numbers.decode(rows[row * width + i]);
      states.push({ bits, executions: totals[row] });
    }
    return states;
  }

  private flush(): void {
    for (const row of this.touched) {
      this.totals[row] += this.pending[row] === 1 ? this.weight : BigInt(this.pending[row]) * this.weight;
      this.pending[row] = 0;
    }
    this.touched.length = 0;
  }

  /** The slot that holds a row equal to this one, or else the free slot where it belongs. */
  private slotOf(row: number): number {
    const { rows, slots, width } = this;
    let hash = 0;
    for (let i = 0; i < width; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ rows[row * width + i], 0x9e37_79b1) + 1;
    for (let slot = (hash ^ (hash >>> 15)) & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot;
      const other = (slots[slot] - 1) * width;
      let i = 0;
      while (i < width && rows[other + i] === rows[row * width + i]) i++;
      if (i === width) return slot;
    }
  }

  private insert(slot: number): void {
    this.slots[slot] = ++this.size;
    this.totals.push(0n);
    this.pending.push(0);
    if (this.size * 2 <= this.slots.length) return;
    this.slots = new Array(this.slots.length * 4).fill(0);
    for (let row = 0; row < this.size; row++) this.slots[this.slotOf(row)] = row + 1;
  }
}
