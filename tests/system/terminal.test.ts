import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { ENDLESS } from "../cli/samples.js";
import { MAIN, scratchFolder } from "../command.js";

test("on a terminal, long work shows progress, which is erased before the coloured result", () => {
  const cwd = scratchFolder({ "a.litmus": ENDLESS });
  const env = { PATH: process.env.PATH, TERM: "xterm", LITMUS: MAIN };
  const args = ["--quiet", "--return", "--command", '"$LITMUS" run --timeout 2 a.litmus', "/dev/null"];
  const { status, stdout } = spawnSync("script", args, { cwd, env, encoding: "utf8" });
  expect(status).toBe(3);
  expect(stdout).toMatch(/\d s: 0 of 1 done; \d+ executions so far in a.litmus/);
  expect(stdout).toContain("\r\x1b[K\x1b[1mwriters");
});
