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
    const { rows, stride } = this;
    const source = from * stride;
    const fromWord = 1 + (from >> 5);
    const toWord = 1 + (to >> 5);
    const fromBit = 1 << from;
    const toBit = 1 << to;
    if (rows[to * stride + fromWord] & fromBit) return true;
    if (from === to || rows[source + toWord] & toBit) return false;
    const words = (count + 31) >> 5;
    if (this.trailLength + 2 * (count * words + 1) > this.trail.length) this.lengthenTrail(count * words + 1);
    const { trail } = this;
    let logged = this.trailLength;
    if (to < rows[source]) {
      trail[logged++] = source;
      trail[logged++] = rows[source];
      rows[source] = to;
    }
    // Most edges lead to later events, so the scan seldom has to go back beyond `to`.
    for (let event = count - 1, earliest = to; event >= earliest; event--) {
      const row = event * stride;
      if (event !== to && (rows[row + toWord] & toBit) === 0) continue;
      if (rows[row] < earliest) earliest = rows[row];
      for (let i = 1; i <= words; i++) {
        const old = rows[row + i];
        const word = old | rows[source + i] | (i === fromWord ? fromBit : 0);
        if (word === old) continue;
        trail[logged++] = row + i;
        trail[logged++] = old;
        rows[row + i] = word;
      }
    }
    this.trailLength = logged;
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

  private lengthenTrail(entries: number): void {
    const longer = new Int32Array(2 * (this.trailLength + 2 * entries));
    longer.set(this.trail);
    this.trail = longer;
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
