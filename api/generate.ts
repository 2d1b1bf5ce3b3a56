import { parseCycle } from "../generate/aarch64/edges.js";
import { type FamilyChoice, familyOf } from "../generate/aarch64/family.js";
import { type GeneratedTest, testOf } from "../generate/aarch64/test.js";
import { cyclesOf } from "../generate/cycles/family.js";
import { checkCounts } from "./unwrap.js";

export type { GeneratedTest };

export type Family = FamilyChoice;

/** The time to find a family's shapes grows exponentially with its size. */
const LARGEST_SIZE = 12;

/** The test of one cycle, in diy7's edge names, or those of a family. Each is made only when it is asked for. */
export function generate(wanted: string | Family): Iterable<GeneratedTest> {
  if (typeof wanted === "string") return [testOf(parseCycle(wanted))];
  const { size, threads, perThread } = wanted;
  checkCounts({ size }, 2, LARGEST_SIZE);
  checkCounts({ threads, perThread });
  const family = familyOf(wanted);
  return {
    *[Symbol.iterator](): Generator<GeneratedTest> {
      for (const cycle of cyclesOf(family)) yield testOf(cycle);
    },
  };
}
