import type { Trace } from "../tracing/trace.js";

/** One trace for each core. */
export interface Combination {
  readonly traces: readonly Trace[];
  /** Identical cores that took the same trace. */
  readonly twins: readonly (readonly number[])[];
  /** The number of ways to deal these traces among identical cores. */
  readonly arrangements: bigint;
}

/** Visits each choice of traces, except those that differ from one visited only in which identical core takes which. */
export function forEachCombination(
  options: readonly (readonly Trace[])[],
  classes: readonly (readonly number[])[],
  visit: (combination: Combination) => void,
): void {
  if (options.some((traces) => traces.length === 0)) return;
  const chosen = options.map(() => 0);
  visit(combinationOf(options, classes, chosen));
  if (options.every((traces) => traces.length === 1)) return;
  const cores = classes.flat();
  const leaders = new Set(classes.map(([first]) => first));
  for (;;) {
    // Count like an odometer on which no core falls below the one before it in its class.
    const position = cores.findLastIndex((core) => chosen[core] < options[core].length - 1);
    if (position < 0) return;
    chosen[cores[position]]++;
    for (let i = position + 1; i < cores.length; i++)
      chosen[cores[i]] = leaders.has(cores[i]) ? 0 : chosen[cores[i - 1]];
    visit(combinationOf(options, classes, chosen));
  }
}

/** How many `forEachCombination` visits, roughly if that is very many. */
export function countCombinations(
  options: readonly (readonly Trace[])[],
  classes: readonly (readonly number[])[],
): number {
  let count = 1;
  for (const members of classes) {
    for (let i = 0; i < members.length; i++) count = (count * (options[members[0]].length + i)) / (i + 1);
  }
  return count;
}

function combinationOf(
  options: readonly (readonly Trace[])[],
  classes: readonly (readonly number[])[],
  chosen: readonly number[],
): Combination {
  const traces = options.map((list, core) => list[chosen[core]]);
  const twins: number[][] = [];
  let arrangements = 1n;
  for (const members of classes) {
    let group = [members[0]];
    for (let i = 1; i < members.length; i++) {
      if (chosen[members[i]] === chosen[group[0]]) group.push(members[i]);
      else group = [members[i]];
      if (group.length === 2) twins.push(group);
      arrangements = (arrangements * BigInt(i + 1)) / BigInt(group.length);
    }
  }
  return { traces, twins, arrangements };
}
