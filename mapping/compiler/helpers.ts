import { readAssembly } from "../../compiler/assembly/reader.js";
import { type HelperLibrary, type HelperPath, helperCode } from "../../litmus/outline-atomics.js";
import type { Routine } from "./batch.js";

/** Which code stands for the outline-atomics helpers, which come from no compiler. */
export interface Helpers {
  readonly library: HelperLibrary;
  readonly path: HelperPath;
}

const known = new Map<string, Routine>();

export function helperRoutine(name: string, { library, path }: Helpers): Routine | undefined {
  const key = `${name} ${library} ${path}`;
  const code = known.has(key) ? undefined : helperCode(name, path, library);
  if (code !== undefined) {
    const object = readAssembly({ name, text: [`${name}:`, ...code].join("\n") });
    const origin = `as in ${library}, on a machine ${path === "lse" ? "with" : "without"} FEAT_LSE`;
    known.set(key, { name, object, origin });
  }
  return known.get(key);
}
