import { type PoolProgress, runPool } from "./pool/pool.js";
import { tuneForManyItems } from "./pool/tuning.js";
import type { ItemRecord } from "./records.js";
import { inBatches } from "./shard.js";

export interface Work<Item> {
  /** A job module (batch/pool/job.ts) whose outcomes are JSON objects with no `index`, `input` or `interrupted`. */
  readonly job: URL;
  /** What `createJob` gets. */
  readonly settings: unknown;
  /** If given, the job takes a list of up to this many items, and gives a list of their outcomes. */
  readonly batchSize?: number;
  /** For the progress line. */
  nameOf(item: Item): string;
}

export interface Numbered<Item> {
  readonly item: Item;
  readonly index: number;
  readonly input: string;
}

export interface WorkOptions {
  /** Threads at work at once; by default one for each core. */
  readonly jobs?: number;
  readonly workersOnly?: boolean;
  readonly signal: AbortSignal;
  /** Called often, so the words are made only if it asks for them. */
  readonly onProgress?: (describe: () => string) => void;
}

/** Runs the items in the pool, and yields their records in order. */
export async function* recordsOf<Item>(
  items: Iterable<Numbered<Item>>,
  { job, settings, batchSize, nameOf }: Work<Item>,
  { jobs, workersOnly, signal, onProgress: tell }: WorkOptions,
): AsyncGenerator<ItemRecord> {
  const underWay = new Map<number, readonly Numbered<Item>[]>();
  let drawn = 0;
  let done = 0;
  function* poolItems(): Generator<Item | Item[]> {
    let position = 0;
    for (const batch of inBatches(items, batchSize ?? 1)) {
      underWay.set(position++, batch);
      drawn += batch.length;
      yield batchSize === undefined ? batch[0].item : batch.map(({ item }) => item);
    }
  }

  function describe({ total, long }: PoolProgress<Item | Item[]>): string {
    const count = total === undefined ? `${done} done` : `${done} of ${drawn} done`;
    if (long === undefined || batchSize !== undefined) return count;
    return `${count}; ${long.executions} executions so far in ${nameOf(long.item as Item)}`;
  }

  const onProgress = (progress: PoolProgress<Item | Item[]>): void => tell?.(() => describe(progress));
  const options = { job, settings, jobs, workersOnly, signal, onProgress, onManyItems: tuneForManyItems };
  for await (const { position, outcome } of runPool(poolItems(), options)) {
    const outcomes = (batchSize === undefined ? [outcome] : outcome) as readonly object[];
    for (const [i, { index, input }] of (underWay.get(position) ?? []).entries()) {
      done++;
      yield signal.aborted ? { index, input, interrupted: true, ...outcomes[i] } : { index, input, ...outcomes[i] };
    }
    underWay.delete(position);
  }
}
