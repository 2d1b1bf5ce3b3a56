import type { Image } from "../compiler/image.js";
import { addressesIn, type LinkOptions, link } from "../compiler/linking/link.js";
import type { ObjectFile } from "../compiler/object.js";
import { DEFAULT_HELPER_LIBRARY, type HelperPath } from "../litmus/outline-atomics.js";
import { runtimeLibrary } from "./library/index.js";
import { PRIMITIVES } from "./primitives.js";

function optionsFor(path: HelperPath): LinkOptions {
  const isProvided = (symbol: string): boolean => PRIMITIVES.has(symbol);
  return { isProvided, helpers: { library: DEFAULT_HELPER_LIBRARY, path } };
}

/** Links a program's files with the run-time library. `path` is the one that outline-atomics helpers take. */
export function loadProgram(files: readonly ObjectFile[], path: HelperPath = "lse"): Image {
  return link([...files, runtimeLibrary(files)], optionsFor(path));
}

/** Gives the address that `loadProgram` gives to a label of one of the files. */
export function programAddresses(files: readonly ObjectFile[]): ReturnType<typeof addressesIn> {
  return addressesIn([...files, runtimeLibrary(files)], optionsFor("lse"));
}
