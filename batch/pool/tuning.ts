/**
 * Thousands of small items make hundreds of functions warm and none hot. Node 20 is then slow to optimise them, and
 * spends longer on it than on running them. One long search gains from all that inlining, so these are not set from
 * the start.
 */
const FLAGS = [
  "--ticks-before-optimization=1",
  "--bytecode-size-allowance-per-tick=5000",
  "--max-inlined-bytecode-size-cumulative=300",
  "--no-turbo-loop-peeling",
  // An inlined `map` gives an array of another kind, which undoes the optimised code of all who read it.
  "--no-turbo-inline-array-builtins",
  // Little outlives its item, so a heap that may quadruple between collections would fill with garbage.
  "--heap-growing-percent=30",
  // What the first items leave in caches would have all that later ones make at the same places born old.
  "--no-allocation-site-pretenuring",
];

/** Later versions of V8 have a cheap middle compiler, and may lack these flags. */
let pending = process.versions.v8.startsWith("11.");

/** It holds for the whole process, workers included, so only the command calls it, and never the library. */
export function tuneForManyItems(): void {
  if (!pending) return;
  pending = false;
  process.getBuiltinModule("node:v8").setFlagsFromString(FLAGS.join(" "));
}
