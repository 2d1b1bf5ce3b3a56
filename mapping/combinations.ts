export function countCombinations(lists: readonly (readonly unknown[])[]): number {
  return lists.reduce((product, { length }) => product * length, 1);
}

/** Every way to take one item from each list. */
export function* combinations<T>(lists: readonly (readonly T[])[]): Generator<T[]> {
  if (lists.length === 0) yield [];
  else for (const rest of combinations(lists.slice(1))) for (const first of lists[0]) yield [first, ...rest];
}
