/** The old contents of the words that a search has changed, so that it can back up. */
export class Trail {
  length = 0;
  private entries = new Int32Array(1024);

  /** Sets bits in a word. */
  include(words: Int32Array, index: number, bits: number): void {
    const old = words[index];
    if ((old | bits) === old) return;
    if (this.length === this.entries.length) this.grow();
    this.entries[this.length++] = index;
    this.entries[this.length++] = old;
    words[index] = old | bits;
  }

  undo(words: Int32Array, length: number): void {
    const { entries } = this;
    for (let i = this.length - 2; i >= length; i -= 2) words[entries[i]] = entries[i + 1];
    this.length = length;
  }

  private grow(): void {
    const grown = new Int32Array(this.entries.length * 2);
    grown.set(this.entries);
    this.entries = grown;
  }
}
