import { forEachExecution } from "../executor/executions.js";
import type { RunOptions, Watcher } from "../executor/options.js";
import type { CTest, Test } from "../litmus/test.js";

/** The locations that the initial state declares `const`, or else that every parameter does. */
export function constantsOf({ initial, cores }: CTest): string[] {
  const constant = new Map<string, boolean>();
  for (const { name, type } of cores.flatMap((thread) => thread.parameters)) {
    constant.set(name, constant.get(name) !== false && type.kind === "pointer" && type.target.const === true);
  }
  for (const { place, type } of initial) {
    if (place.kind === "memory" && type) constant.set(place.name, /\bconst\b[^*]*$/.test(type.name));
  }
  return [...constant].flatMap(([name, isConstant]) => (isConstant ? [name] : []));
}

interface Store {
  readonly core: number;
  readonly text: string;
  readonly location: string;
}

/** Some access that needs the right to write one of the locations. A CAS needs it even when it fails. */
export function findStore(
  test: Test,
  locations: readonly string[],
  options: RunOptions,
  watcher?: Watcher,
): Store | undefined {
  let found: Store | undefined;
  if (locations.length === 0) return found;
  forEachExecution(test, options, { watcher }, ({ events }) => {
    for (const { kind, tags, access, origin } of events) {
      if (!access || !origin || !locations.includes(access.location)) continue;
      if (kind === "write" || tags.includes("X"))
        found ??= { core: origin.core, text: origin.text, location: access.location };
    }
    return found !== undefined;
  });
  return found;
}
