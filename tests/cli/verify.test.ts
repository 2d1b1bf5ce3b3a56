import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { textOf } from "../c/programs.js";
import { litmus, scratchFolder } from "../command.js";

const threads = ["store(x, 1, rlx); store(y, 1, rel);", "int r0 = load(y, acq); int r1 = load(x, rlx);"];
const FILES = {
  "mp.litmus": textOf({ threads, ending: "exists (1:r0=1 /\\ 1:r1=0)" }, "../mp"),
  "maps/base.map": "mapping 1\nextends armv8\nload acquire 32: LDR {result},[{address}]\n",
  "maps/mine.map": "mapping 1\nextends base.map\n",
  "maps/fences.map": "mapping 1\nfence any: DMB ISH\n",
};

test("a sound mapping exits 0, and says how far it looked", () => {
  const { status, stdout } = litmus(["verify", "mp.litmus", "--mapping", "rcpc", "--mapping", "armv8"], {
    cwd: scratchFolder(FILES),
  });
  expect(status).toBe(0);
  expect(stdout).toContain(
    "rcpc mixed with armv8: C under c20 against AArch64 under arm\n1 test, compiled to 2 programs",
  );
  expect(stdout).toContain("No counterexample in 1 test.");
  expect(stdout).not.toMatch(/prove/i);
});

test("a counterexample exits 1, and its saved tests give the verdicts that it claims", () => {
  const cwd = scratchFolder(FILES);
  const { status, stdout } = litmus(["verify", "mp.litmus", "--mapping", "maps/mine.map", "--out", "out/new"], { cwd });
  expect(status).toBe(1);
  expect(stdout).toMatch(/atomic_load_explicit\(y, memory_order_acquire\); +\| +LDR W0,\[X3\]/);
  expect(stdout).toContain("maps/base.map:3: load acquire 32");
  const saved = readdirSync(join(cwd, "out/new")).sort();
  expect(saved).toEqual(["aarch64.litmus", "aarch64.svg", "c.litmus", "c.svg"].map((ending) => `_._mp.${ending}`));
  expect(readFileSync(join(cwd, "out/new", saved[1]), "utf8")).toMatch(/^<svg/);
  const { results } = JSON.parse(litmus(["run", "out/new", "--format", "json"], { cwd }).stdout);
  expect(results.map(({ result }: { result: { verdict: string } }) => result.verdict)).toEqual([
    "allowed",
    "forbidden",
  ]);
});

test("JSON holds the counts and the counterexample", () => {
  const { stdout } = litmus(["verify", "mp.litmus", "--mapping", "maps/base.map", "--format", "json"], {
    cwd: scratchFolder(FILES),
  });
  expect(JSON.parse(stdout)).toMatchObject({
    format: "litmus-verification",
    version: 1,
    ...{ tests: 1, passed: 0, failed: 1, end: "complete", failures: ["../mp"] },
    counterexamples: [{ faults: [{ line: 3 }], source: { explanation: { verdict: "forbidden" } } }],
  });
});

test("a test that is not checked exits 3, and a bad one exits 2 and stops no other", () => {
  const cwd = scratchFolder({ ...FILES, "bad.litmus": "AArch64 a\n{}\nP0;\nNOP;\n" });
  const open = litmus(["verify", "mp.litmus", "--mapping", "maps/fences.map"], { cwd });
  expect([open.status, open.stdout]).toEqual([3, expect.stringContaining("no row for store relaxed 32")]);
  const bad = litmus(["verify", "bad.litmus", "mp.litmus"], { cwd });
  expect([bad.status, bad.stderr]).toEqual([2, expect.stringContaining("bad.litmus:1:1: verify takes C tests")]);
  expect(bad.stdout).toContain("1  passed");
});

test.each([
  [["--mapping", "rcpx"], /did you mean rcpc/],
  [["--model", "arm"], /did you mean --target-model arm/],
  [["--target-model", "rc11"], /did you mean --model rc11/],
  [["--out", "-"], /a folder is needed/],
  [["--results", "-"], /--results needs a file/],
  [["--arch", "armv7"], /unknown architecture/],
  [["mp.litmus", "--threads", "3"], /none are generated/],
  [["--out", "mp.litmus/x"], /cannot write/],
])("%j is refused before any test is run", (args, message) => {
  const { status, stdout, stderr } = litmus(["verify", ...args], { cwd: scratchFolder(FILES) });
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringMatching(message)]);
});

test("generated tests give the same report on one thread and on two", { tags: "slow" }, () => {
  const mapping = "examples/mappings/broken-pairs-without-lse2.map";
  const [one, two] = ["1", "2"].map((jobs) => litmus(["verify", "--mapping", mapping, "--jobs", jobs]));
  expect(one).toEqual(two);
  expect([one.status, one.stdout]).toEqual([1, expect.stringContaining("stopped at the first counterexample")]);
});
