import type { Watcher } from "../../executor/options.js";
import type { Diagnostic } from "../../litmus/diagnostic.js";
import { diagnosticOf } from "./fault.js";
import { importJob } from "./modules.js";

/**
 * Work on one item at a time. A job module exports `createJob(settings): Job`, which each thread calls once.
 * Settings, items and outcomes are plain data. An item may be started more than once, so a job prints nothing.
 */
export type Job<Item, Outcome, Part = unknown> = WholeJob<Item, Outcome> | SharedJob<Item, Outcome, Part>;

interface Fallible<Item, Outcome> {
  /** The outcome of an item whose work threw, or whose thread died. */
  failed(item: Item, diagnostic: Diagnostic): Outcome;
}

interface WholeJob<Item, Outcome> extends Fallible<Item, Outcome> {
  /** Hand `watcher` to every search, and return soon after it says true: that is how Ctrl-C is heard. */
  run(item: Item, watcher: Watcher): Outcome;
}

/** One thread's way into an item. */
interface Share {
  readonly watcher: Watcher;
  /** True for exactly one of the threads that ask about a task. Absent when no other thread can join. */
  readonly claim?: (task: number) => boolean;
  /** Seconds for which the item had been running when this thread joined. */
  readonly late: number;
  /** Only on the main thread, which must not run out of memory: has a worker do the item again. */
  readonly handOver?: () => void;
}

/** A job whose long items idle threads can help with. */
export interface SharedJob<Item, Outcome, Part> extends Fallible<Item, Outcome> {
  explore(item: Item, share: Share): Part;
  /** Whether this part leaves the other threads no reason to go on. */
  isFinal(part: Part): boolean;
  conclude(item: Item, parts: readonly Part[]): Outcome;
}

/** Any job, in the shape of a shared one. */
export interface LoadedJob<Item, Outcome> extends SharedJob<Item, Outcome, unknown> {
  readonly canShare: boolean;
}

export async function loadJob<Item, Outcome>(module: string, settings: unknown): Promise<LoadedJob<Item, Outcome>> {
  const { createJob } = (await importJob(module)) as { createJob(settings: unknown): Job<Item, Outcome> };
  const job = await createJob(settings);
  if ("explore" in job) return Object.assign(job, { canShare: true });
  return {
    canShare: false,
    explore: (item, { watcher }) => job.run(item, watcher),
    isFinal: () => true,
    conclude: (_, [outcome]) => outcome as Outcome,
    failed: (item, diagnostic) => job.failed(item, diagnostic),
  };
}

/** What one thread made of an item. A fault comes with the last task that the thread took. */
export type Attempt = { readonly part: unknown } | { readonly fault: Diagnostic; readonly task: number };

/** Of several faults, the one in the earliest task is the one that a single thread would have met. */
export function outcomeOf<Item, Outcome>(
  job: LoadedJob<Item, Outcome>,
  item: Item,
  attempts: readonly Attempt[],
): Outcome {
  const [first] = attempts.filter((attempt) => "fault" in attempt).sort((a, b) => a.task - b.task);
  if (first !== undefined) return job.failed(item, first.fault);
  try {
    const parts = attempts.filter((attempt) => "part" in attempt).map(({ part }) => part);
    return job.conclude(item, parts);
  } catch (error) {
    return job.failed(item, diagnosticOf(error));
  }
}
