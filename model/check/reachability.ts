/** The transitive closure of an acyclic relation that gains events and edges, and can take them back. */
export class Reachability {
  /** Words in a row: the earliest event that this one has an edge to, then a bit for each event that reaches it. */
  private stride = 2;
  private rows = new Int32Array(64);
  /** Pairs of an index into `rows` and the word that was there. */
  private trail = new Int32Array(256);
  private trailLength = 0;

  /** Events are numbered from 0 as they are added, and a number is used again once its event is taken back. */
  add(event: number): void {
    if (event === 0) this.stride = 2;
    else if (event === (this.stride - 1) * 32) this.widen(event);
    const { rows, stride } = this;
    rows[event * stride] = event;
    for (let i = 1; i < stride; i++) rows[event * stride + i] = 0;
  }

  reaches(from: number, to: number): boolean {
    return (this.rows[to * this.stride + 1 + (from >> 5)] & (1 << from)) !== 0;
  }

  /** Adds an edge among `count` events. False if it would close a cycle. */
  link(from: number, to: number, count: number): boolean {
    if (this.reaches(from, to)) return true;
    if (from === to || this.reaches(to, from)) return false;
    const { rows, stride } = this;
    const source = from * stride;
    const words = (count + 31) >> 5;
    const toWord = 1 + (to >> 5);
    if (to < rows[source]) this.set(source, to);
    // Most edges lead to later events, so the scan seldom has to go back beyond `to`.
    for (let event = count - 1, earliest = to; event >= earliest; event--) {
      const row = event * stride;
      if (event !== to && (rows[row + toWord] & (1 << to)) === 0) continue;
      if (rows[row] < earliest) earliest = rows[row];
      for (let i = 1; i <= words; i++) {
        const word = rows[row + i] | rows[source + i] | (i === 1 + (from >> 5) ? 1 << from : 0);
        if (word !== rows[row + i]) this.set(row + i, word);
      }
    }
    return true;
  }

  mark(): number {
    return this.trailLength;
  }

  undo(mark: number): void {
    const { rows, trail } = this;
    for (let i = this.trailLength - 2; i >= mark; i -= 2) rows[trail[i]] = trail[i + 1];
    this.trailLength = mark;
  }

  private set(index: number, word: number): void {
    if (this.trailLength === this.trail.length) {
      const longer = new Int32Array(this.trailLength * 2);
      longer.set(this.trail);
      this.trail = longer;
    }
    this.trail[this.trailLength++] = index;
    this.trail[this.trailLength++] = this.rows[index];
    this.rows[index] = word;
  }

  /** Doubles the room for events. */
  private widen(count: number): void {
    const { rows, trail, stride: narrow } = this;
    const wide = 2 * narrow - 1;
    this.rows = new Int32Array(2 * count * wide);
    for (let i = 0; i < count; i++) this.rows.set(rows.subarray(i * narrow, (i + 1) * narrow), i * wide);
    for (let i = 0; i < this.trailLength; i += 2) trail[i] += Math.floor(trail[i] / narrow) * (wide - narrow);
    this.stride = wide;
  }
}
