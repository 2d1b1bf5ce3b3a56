import { expect, test } from "vitest";
import { loadModel } from "../../cli/engine.js";
import { compareModels } from "../../research/compare.js";
import { shortestNames } from "../../research/text/succession.js";
import { readPage } from "../docs/manual.js";
import { fromCycle } from "../research/samples.js";
import { ARM_FILES, armFile, HERDTOOLS } from "./herdtools.js";

const rows = Array.from(
  readPage("docs/rcpc.md").matchAll(/^\| (\S+\.cat) \| (\S+) \| \d* \| (?:`(.*)`|none in .*) \| (\S*) \|$/gm),
  ([, from, to, cycle, laxer]) => ({ from, to, cycle, laxer }),
);

test("the history of Arm's model goes through every version, and then to ours", () => {
  const names = shortestNames([...ARM_FILES, "arm"]);
  expect(rows.map(({ from, to }) => [from, to])).toEqual(names.slice(1).map((to, i) => [names[i], to]));
});

test.runIf(HERDTOOLS).each(rows.filter(({ cycle }) => cycle))(
  "the test that tells $from from $to has more states under $laxer",
  ({ from, to, cycle, laxer }) => {
    const { only } = compareModels(fromCycle(cycle), [loadModel(armFile(from)), loadModel(armFile(to))]);
    expect([from, to].filter((_, side) => only[side].length > 0)).toEqual([laxer]);
  },
);
