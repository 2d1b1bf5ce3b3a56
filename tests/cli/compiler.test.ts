/** @module-tag slow */

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { litmus, scratchFolder } from "../command.js";

/** Logs its arguments, gives each function the code of a store of 1, and crashes on the number 13. */
const COMPILER = `const fs = require("node:fs");
const source = fs.readFileSync(0, "utf8");
fs.appendFileSync("runs.log", JSON.stringify(process.argv.slice(2)) + "\\n");
if (source.includes("13ULL")) { console.error("x.c:1:1: internal compiler error: unlucky"); process.exit(4); }
console.log("trial:\\n// litmus 0 x0");
for (const [name] of source.matchAll(/\\bf\\d+(?=\\()/g)) {
  console.log(name + ":; mov w1, 1; str w1, [x0]; ret; .comm " + name + "_x0,4");
  console.log(name + "_P0:; adrp x0, " + name + "_x0; b " + name);
}`;

const storing = (value: number) => `C store-${value}\n{}\nP0(int* x) { *x = ${value}; }\nlocations [x;]`;
const FAKE = `'${process.execPath}' 'my cc.cjs'`;

function setUp(...values: number[]) {
  const tests = Object.fromEntries(values.map((value) => [`tests/${value}.litmus`, storing(value)]));
  const cwd = scratchFolder({ "my cc.cjs": COMPILER, ...tests });
  const runs = () => readFileSync(join(cwd, "runs.log"), "utf8").trim().split("\n");
  return { cwd, runs };
}

test("the command is split as a shell would split it, and no shell reads it", () => {
  const { cwd, runs } = setUp(1);
  const { status } = litmus(["verify", "tests", "--cc", `${FAKE} "-DA=b c" d\\ e $HOME >made *`], { cwd });
  expect(status).toBe(0);
  expect(JSON.parse(runs()[0]).slice(0, 5)).toEqual(["-DA=b c", "d e", "$HOME", ">made", "*"]);
  expect(existsSync(join(cwd, "made"))).toBe(false);
});

test("a crash leaves one test not checked, and the others are judged", () => {
  const { cwd } = setUp(1, 2, 13);
  const { status, stdout } = litmus(["verify", "tests", "--cc", FAKE, "--format", "json"], { cwd });
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    passed: 1,
    failures: ["store-2"],
    notChecked: 1,
    doubts: [{ example: "store-13", reason: expect.stringContaining("failed: unlucky") }],
  });
});

test("a merge does not run the command that a results file names", () => {
  const { cwd, runs } = setUp(2);
  litmus(["verify", "tests", "--cc", FAKE, "--results", "part"], { cwd });
  const before = runs().length;
  const { status, stdout } = litmus(["merge", "part"], { cwd });
  expect([status, runs().length]).toEqual([1, before]);
  expect(stdout).toContain("1 counterexample");
});

test.each([
  [["./no-such-compiler -O2"], "cannot start ./no-such-compiler: no such file or directory"],
  [[" "], "it names no program"],
  [["cc '-O2"], "it ends inside a quotation"],
  [[`'${process.execPath}' -e process.exit(7) --`], "failed with exit code 7"],
  [[`'${process.execPath}' -e 0 --`], "is not ELF assembly"],
  [[FAKE, "--mapping", "lse"], "cannot be used together"],
])("--cc %j is refused", (args, message) => {
  const { status, stdout, stderr } = litmus(["verify", "--cc", ...args]);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(message);
});
