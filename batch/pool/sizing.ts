/** How far a job of short items has come. */
export interface Workload {
  readonly milliseconds: number;
  readonly finished: number;
  readonly waiting: number;
}

/** Work that ends within this time, and has few items, starts no worker. */
const SMALL_JOB_MILLISECONDS = 150;
export const MANY_ITEMS = 500;
/** For about this long, a new thread keeps a second core busy with compiling its hot code. */
const WARM_UP_MILLISECONDS = 1500;
/** A thread that has no second core must have this much work ahead to make up for its warming up. */
const PAYBACK_MILLISECONDS = 3000;
const MOST_ITEMS_AHEAD = 4096;
/** Items that take this long spend their time in a few functions, which are soon compiled. */
const SLOW_ITEM_MILLISECONDS = 30;

/** How many waiting items show that the job is a long one. */
export function itemsInLongJob({ milliseconds, finished }: Workload): number {
  return Math.min(Math.ceil((PAYBACK_MILLISECONDS * finished) / Math.max(1, milliseconds)), MOST_ITEMS_AHEAD);
}

/** How many threads, counting the main one, would end the job soonest. */
export function threadsWorthHaving(workload: Workload, jobs: number, cores: number): number {
  const { milliseconds, finished, waiting } = workload;
  const isYoung = milliseconds < SMALL_JOB_MILLISECONDS;
  if (isYoung && waiting < MANY_ITEMS) return 1;
  const hasSlowItems = !isYoung && milliseconds > finished * SLOW_ITEM_MILLISECONDS;
  const isLong = milliseconds > WARM_UP_MILLISECONDS && waiting >= itemsInLongJob(workload);
  if (hasSlowItems || isLong || jobs > cores) return jobs;
  return Math.max(1, Math.min(jobs, cores >> 1));
}
