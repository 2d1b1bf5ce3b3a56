import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../command.js";
import { EDITS } from "../mutation/edits.js";
import { allMutants, describe, hunt, seeded } from "../mutation/mutants.js";

const MUTANTS = allMutants(1);
const RIGHT = readFileSync(join(ROOT, "tests/mutation/right.txt"), "utf8")
  .split("\n")
  .filter((line) => /^\w/.test(line));

/** `MUTANTS=all` runs every one. */
const random = seeded(2);
const sample = MUTANTS.filter(() => process.env.MUTANTS === "all" || random(4) === 0);

test("there are mutants of each kind, and each that is listed as right is among them", () => {
  expect(MUTANTS.length).toBeGreaterThan(500);
  expect(new Set(sample.map(({ edit }) => edit))).toEqual(new Set(Object.keys(EDITS)));
  expect(MUTANTS.map(describe)).toEqual(expect.arrayContaining(RIGHT));
});

test.for(sample.map((mutant) => [describe(mutant), mutant] as const))("%s", ([name, mutant]) => {
  expect(hunt(mutant)).toBe(RIGHT.includes(name) ? "survived" : "caught");
});
