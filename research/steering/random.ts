/** The same numbers on every machine, so that shards and resumed runs agree on the tests. */
export class Random {
  private state = 1;

  /** From 0 up to 1: Park and Miller's generator, whose products stay exact in a double. */
  next(): number {
    this.state = (this.state * 48271) % 0x7fffffff;
    return this.state / 0x7fffffff;
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** Nothing if there are no items. */
  pick<T>(items: readonly T[], weightOf: (item: T) => number = () => 1): T | undefined {
    let left = this.next() * items.reduce((sum, item) => sum + weightOf(item), 0);
    for (const item of items) {
      left -= weightOf(item);
      if (left < 0) return item;
    }
    return items.at(-1);
  }
}
