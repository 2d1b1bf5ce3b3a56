import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { litmus, ROOT, scratchFolder } from "../command.js";

const { HERD7 = "" } = process.env;
const MCOMPARE7 = join(dirname(HERD7), "mcompare7");
const CLASSIC = join(ROOT, "../shared/suites/arm/classic");

test.runIf(HERD7 && existsSync(MCOMPARE7))("mcompare7 reads our log, and finds no difference from herd7's", () => {
  const tests = readdirSync(CLASSIC).filter((name) => name.endsWith(".litmus"));
  const ours = litmus(["run", "--format", "herd", CLASSIC]).stdout;
  const cwd = scratchFolder({
    "herd.log": execFileSync(HERD7, ["-optace", "true", ...tests], { cwd: CLASSIC }),
    "ours.log": ours,
    "wrong.log": ours.replace("=1;", "=7;"),
  });
  const comparison = (log: string) => execFileSync(MCOMPARE7, ["herd.log", log], { cwd, encoding: "utf8" });
  expect(comparison("ours.log").match(/ == /g)).toHaveLength(tests.length);
  expect(comparison("ours.log")).not.toContain("differences");
  expect(comparison("wrong.log")).toContain("differences");
});
