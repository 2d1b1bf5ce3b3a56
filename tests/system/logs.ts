/** By test, its sorted states and then whether the outcome is seen. */
export function answersIn(log: string): Map<string, string[]> {
  const blocks = log.matchAll(/^Test (\S+).*\nStates \d+\n([\s\S]*?)^(?:Loop )?(Ok|No)$/gm);
  return new Map([...blocks].map(([, name, states, seen]) => [name, [...states.split("\n").sort(), seen]]));
}
