import type { Image } from "../compiler/image.js";
import { link } from "../compiler/linking/link.js";
import type { ObjectFile } from "../compiler/object.js";
import { DEFAULT_HELPER_LIBRARY, type HelperPath } from "../litmus/outline-atomics.js";
import { LIBRARY_SYMBOLS, runtimeLibrary } from "./library.js";
import { PRIMITIVES } from "./primitives.js";

/** Links a program's files with the run-time library. `path` is the one that outline-atomics helpers take. */
export function loadProgram(files: readonly ObjectFile[], path: HelperPath = "lse"): Image {
  const isProvided = (symbol: string): boolean => LIBRARY_SYMBOLS.has(symbol) || PRIMITIVES.has(symbol);
  return link([...files, runtimeLibrary()], { isProvided, helpers: { library: DEFAULT_HELPER_LIBRARY, path } });
}
