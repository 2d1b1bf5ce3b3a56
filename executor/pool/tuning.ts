/**
 * Thousands of small items make hundreds of functions warm and none hot. Node 20 then spends longer optimising them
 * than running them, mostly on inlining, and again when an inlined `map` gives an array of another kind.
 * One long search gains from all that inlining, so these are not set from the start.
 */
const FLAGS = "--no-turbo-inline-array-builtins --no-turbo-loop-peeling --max-inlined-bytecode-size-cumulative=120";

/** Later versions of V8 have a cheap middle compiler, and may lack these flags. */
let pending = process.versions.v8.startsWith("11.");

/** It holds for the whole process, workers included. */
export function tuneForManyItems(): void {
  if (!pending) return;
  pending = false;
  process.getBuiltinModule("node:v8").setFlagsFromString(FLAGS);
}
