/** Part `part` of `of`, counting from 1. Items are dealt out in turn, so the parts differ in size by one at most. */
export interface Shard {
  readonly part: number;
  readonly of: number;
}

export const WHOLE: Shard = { part: 1, of: 1 };

/** Whether the item at this place in the whole work, counting from 0, falls to this shard. */
export function inShard({ part, of }: Shard, index: number): boolean {
  return index % of === part - 1;
}

export function* inBatches<T>(items: Iterable<T>, size: number): Generator<T[]> {
  let batch: T[] = [];
  for (const item of items) {
    if (batch.push(item) < size) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}
