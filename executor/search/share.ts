import type { Decision } from "./scheduler.js";

/** Says which parts of the search tree are this searcher's. */
export interface Share {
  /** Asked each time an option has been taken. */
  ownsSubtree(decision: Decision): boolean;
  /** Asked at each leaf, with the `Decision.depth` above it. */
  ownsLeaf(depth: number): boolean;
  /** How many forks lie above the subtrees that are dealt out, if any are. */
  readonly forks?: number;
  /** May name a thread to run next, out of turn. */
  threadAmong?(threads: number): number | undefined;
}

export const WHOLE_TREE: Share = { ownsSubtree: () => true, ownsLeaf: () => true };

/** Thrown through a search that was only to be tried for a while. */
export const TOO_LONG = Symbol("too long");

/** The whole tree, if it is no larger than this. */
export function smallTree(nodes: number): Share {
  let left = nodes;
  const ownsSubtree = (): boolean => {
    if (left-- === 0) throw TOO_LONG;
    return true;
  };
  return { ownsSubtree, ownsLeaf: () => true };
}

/**
 * Deals out the subtrees that lie some forks down, and the leaves above them. Every searcher walks the top of the tree
 * and numbers these tasks alike; each is then searched by whoever claims its number.
 */
export class Tasks implements Share {
  count = 0;
  /** Whether some task is more than a leaf. */
  hasSubtrees = false;

  constructor(
    readonly forks: number,
    private readonly claim: (task: number) => boolean,
  ) {}

  ownsSubtree({ depth, options }: Decision): boolean {
    if (depth !== this.forks || options.length === 1) return true;
    this.hasSubtrees = true;
    return this.claim(this.count++);
  }

  ownsLeaf(depth: number): boolean {
    return depth >= this.forks || this.claim(this.count++);
  }
}

/** Enough tasks that the last to finish is short, and few enough that walking down to them costs little. */
const TASKS_WANTED = 400;

/** How many forks down the tree is wide enough to share. `walk` runs the search, and is given nothing to visit. */
export function forksToShareAt(walk: (share: Share) => void): number {
  for (let forks = 4; ; forks += Math.ceil(forks / 4)) {
    const tasks = new Tasks(forks, () => false);
    walk(tasks);
    if (tasks.count >= TASKS_WANTED || !tasks.hasSubtrees) return forks;
  }
}
