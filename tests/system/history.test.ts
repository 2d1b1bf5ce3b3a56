import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { shippedModel } from "../../model/shipped.js";
import { compareModels } from "../../research/compare.js";
import { readPage } from "../docs/manual.js";
import { fromCycle, model } from "../research/samples.js";

const { HERDTOOLS = "" } = process.env;

function version(name: string) {
  if (!name.endsWith(".cat")) return shippedModel(name);
  const text = readFileSync(join(HERDTOOLS, "catalogue/aarch64/cats", `aarch64-${name}`), "utf8");
  return model(text.replace(/^show.*|.*show-deps.*/gm, ""));
}

test.runIf(HERDTOOLS)("each test in the history of Arm's model has more states under the version that it names", () => {
  const rows = [...readPage("docs/rcpc.md").matchAll(/^\| (\S+) \| (\S+) \| \d+ \| `(.*)` \| (\S+) \|$/gm)];
  expect(rows).toHaveLength(3);
  for (const [, from, to, cycle, laxer] of rows) {
    const { only } = compareModels(fromCycle(cycle), [version(from), version(to)]);
    expect([from, to].filter((_, side) => only[side].length > 0)).toEqual([laxer]);
  }
});
