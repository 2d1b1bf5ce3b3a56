/** Enough tasks that the last to finish is short, and few enough that walking down to them costs nothing. */
const TASKS_WANTED = 2048;

/**
 * Deals the subtrees of one search among several searchers. All of them walk the top of the tree and number its
 * subtrees alike; each subtree is then searched by whoever claims its number.
 *
 * A node's fanout is the product of the numbers of options on the way down to it, which estimates how many nodes
 * are like it. Inside a claimed task, and when a search is not shared, it is 0.
 */
export class Share {
  private readonly claimTask: (task: number) => boolean;
  private tasks = 0;

  constructor(claimTask: (task: number) => boolean) {
    this.claimTask = claimTask;
  }

  isTask(fanout: number): boolean {
    return fanout >= TASKS_WANTED;
  }

  /** Whether the next task is ours. */
  claim(): boolean {
    return this.claimTask(this.tasks++);
  }
}
