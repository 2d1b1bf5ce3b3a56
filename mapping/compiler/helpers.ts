import { readAssembly } from "../../compiler/assembly/reader.js";
import type { Helpers } from "../../compiler/linking/support.js";
import { helperCode } from "../../litmus/outline-atomics.js";
import type { CompiledFunction } from "./batch.js";

const known = new Map<string, CompiledFunction>();

export function helperRoutine(name: string, { library, path }: Helpers): CompiledFunction | undefined {
  const key = `${name} ${library} ${path}`;
  const code = known.has(key) ? undefined : helperCode(name, path, library);
  if (code !== undefined) {
    const object = readAssembly({ name, text: [`${name}:`, ...code].join("\n") });
    const origin = `as in ${library}, on a machine ${path === "lse" ? "with" : "without"} FEAT_LSE`;
    known.set(key, { name, object, origin });
  }
  return known.get(key);
}
