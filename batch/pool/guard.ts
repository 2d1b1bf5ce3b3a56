// V8 ends a worker gently only if the allocation that passes its limit is a small one. When a long array grows, the copy
// can overshoot by hundreds of megabytes, and V8 then aborts the process. So a search stops while there is still room.
import type { Watcher } from "../../executor/options.js";

const MILLISECONDS_BETWEEN_LOOKS = 100;
/** An array grows by half, and a hash table doubles, while the old copy is still there. */
const GROWTH = 2;
/** So that a heap just under the limit is not collected again at every look. */
const SHARE_AFTER_COLLECTING = 0.85;

/** The share of the heap's limit that would be in use if every large object grew now. Typed arrays count too. */
function pressure(): number {
  const v8 = process.getBuiltinModule("node:v8");
  const { used_heap_size: used, external_memory: external, heap_size_limit: limit } = v8.getHeapStatistics();
  const spaces = v8.getHeapSpaceStatistics().filter(({ space_name }) => space_name.includes("large_object"));
  return (used + external + GROWTH * spaces.reduce((sum, space) => sum + space.space_used_size, 0)) / limit;
}

function collectGarbage(): void {
  process.getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
  process.getBuiltinModule("node:vm").runInNewContext("gc")();
}

let due = Date.now() + MILLISECONDS_BETWEEN_LOOKS;

/** A watcher that never asks a search to stop, but throws when the thread is about to run out of memory. */
export const guardMemory: Watcher = () => {
  if (Date.now() < due) return false;
  due = Date.now() + MILLISECONDS_BETWEEN_LOOKS;
  if (pressure() < 1) return false;
  collectGarbage();
  if (pressure() < SHARE_AFTER_COLLECTING) return false;
  // Not a LitmusError, which a caller might take for the test's own fault and go on.
  throw Object.assign(new Error("out of memory"), { code: "ERR_WORKER_OUT_OF_MEMORY" });
};
