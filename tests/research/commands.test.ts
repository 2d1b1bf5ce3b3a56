/** @module-tag slow */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { litmus, ROOT, scratchFolder } from "../command.js";
import { exampleText, HARDWARE_LOG, MODEL_LOG } from "./samples.js";

const words = (line: string) => line.split(" ");
const RCSC = words("compare --model arm --model arm-rcsc");
const SMALL = words("--search --atomics none --barriers none --dependencies none");
const FAMILY = words("generate --shape MP,SB --loads LDR,LDAPUR --stores STR,STLR");

it("a table keeps the rows that differ, and says what their names mean", () => {
  const { stdout, stderr } = litmus(
    words("generate --shape SB --stores STR,STLR --loads LDAPR,LDAR --table --differing"),
  );
  expect(stderr).toContain("differ in 1 of 3 rows");
  expect(stdout.split("\n").slice(2)).toEqual([
    "| SB+polps | allowed | forbidden |",
    "",
    "- `SB+polps`: store buffering; P0: STLR to x, then load y; P1: STLR to y, then load x.",
    "",
  ]);
});

it("a test that meets a limit is unknown in a table, and the rest are run", () => {
  const { status, stdout, stderr } = litmus(words("generate --shape MP,IRIW --loads LDR --table --limit cores=2"));
  expect(stdout.split("\n").slice(2, 4)).toEqual(["| MP   | allowed |", "| IRIW | unknown |"]);
  expect([status, stderr]).toEqual([3, expect.stringMatching(/^IRIW:\d+:\d+: more than 2 cores/)]);
});

it("runs a family from a pipe", () => {
  const input = litmus(FAMILY).stdout;
  expect(litmus(words("run - --format herd"), { input }).stdout.match(/^Observation .*/gm)).toEqual(
    litmus([...FAMILY, ...words("--run --format herd")]).stdout.match(/^Observation .*/gm),
  );
});

describe("litmus compare", () => {
  it("finds that RCpc first differs from RCsc at four accesses, in store buffering among others", {
    tags: "slow",
  }, () => {
    const { status, stdout } = litmus([...RCSC, "--search"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^The smallest differences between arm and arm-rcsc have 4 accesses/);
    expect(stdout).toMatch(/^ {2}SB\+polqus .* more states under arm$/m);
    expect(stdout).toMatch(/STLR W0,\[X1\].*-> .*LDAPUR.*release-then-acquire/);
  });

  it("finds no difference between a model and itself, and states the bound", () => {
    const { status, stdout } = litmus([...words("compare --model arm --model arm --expect-same"), ...SMALL]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^No difference between arm and arm in \d{3} tests: all those within this bound/);
    expect(stdout).toContain("cycles of up to 4 accesses");
  });

  it("tabulates what tells each model from the next", () => {
    const family = words("--search --table --shape SB --loads LDR --atomics none --barriers none");
    const { stdout } = litmus([...words("compare -m sc -m tso -m arm"), ...family]);
    expect(stdout.split("\n").slice(2, 4)).toEqual([
      "| sc | tso | 4 | `PodWR Fre PodWR Fre` | tso |",
      "| tso | arm |  | none in 3 tests |  |",
    ]);
  });

  it("resumes a search whose file has no word of steered tests", () => {
    const args = words("compare -m sc -m tso --search --size 3 --atomics none --results part.jsonl");
    const first = scratchFolder();
    litmus(args, { cwd: first });
    const [header, record] = readFileSync(join(first, "part.jsonl"), "utf8").split("\n");
    const cwd = scratchFolder({ "part.jsonl": `${header.replace(/,"steered":0,"clauses":\[.*?\]/, "")}\n${record}\n` });
    const { status, stdout } = litmus([...args, "--resume"], { cwd });
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/^No difference.* all those within this bound.\n\nThe bound/),
    ]);
  });

  const ARM = readFileSync(join(ROOT, "model/arm.cat"), "utf8");
  const EDITED = words("compare --model arm --model edited.cat --search --size 2");

  it("steers to a difference beyond the family, alike in one run and in shards", () => {
    const cwd = scratchFolder({ "edited.cat": ARM.replace("lrs; [A | Q]", "lrs; [A]") });
    const steered = [...EDITED, "--steered", "1000"];
    const { stdout } = litmus(steered, { cwd });
    expect(stdout).toMatch(/^The smallest differences found between arm and edited.cat have 6 accesses, shrunk/);
    expect(stdout).toMatch(/LDAPR.*atomic-then-acquire/);
    for (const k of [1, 2]) litmus([...steered, "--shard", `${k}/2`, "--results", `${k}.jsonl`], { cwd });
    expect(litmus(words("merge 1.jsonl 2.jsonl"), { cwd }).stdout).toBe(stdout);
  });

  it("says which clauses no test exercised, when it finds nothing", () => {
    const edited = ARM.replace(
      "let ob = lob",
      "let walk = [TTD]; po\nlet needless = [A]; po; [W]\nlet ob = walk | needless | lob",
    );
    const cwd = scratchFolder({ "edited.cat": edited });
    const { stdout } = litmus([...EDITED, "--steered", "50"], { cwd });
    expect(stdout).toMatch(/^No difference/);
    expect(stdout).toMatch(/no steered test exercised:\n {2}ob\n {2}walk\n.*no other final state:\n {2}needless\n\n/);
    expect(litmus(EDITED, { cwd }).stdout).toMatch(/no test exercised:\n {2}ob\n {2}walk\n/);
  });

  it("stops at the smallest size, and finds a missing atomicity axiom there", () => {
    const cwd = scratchFolder({ "lax.cat": '"lax"\nacyclic po | rf | co | fr as order' });
    const { status, stdout } = litmus(words("compare --model sc --model lax.cat --search --size 7 --expect-same"), {
      cwd,
    });
    expect([status, stdout.split("\n")[0]]).toEqual([1, expect.stringContaining("have 3 accesses")]);
  });

  it("merges the shards of a search to the text of one run, and lets no shard claim the whole", {
    tags: "slow",
  }, () => {
    const cwd = scratchFolder();
    const parts = [1, 2].map((k) =>
      litmus([...RCSC, ...SMALL, "--shard", `${k}/2`, "--results", `${k}.jsonl`], { cwd }),
    );
    for (const { stdout } of parts) expect(stdout).toMatch(/^[^\n]* found /);
    expect(litmus(["merge", "."], { cwd }).stdout).toBe(litmus([...RCSC, ...SMALL]).stdout);
  });

  it("shows the tests and states that differ, explained by the model that forbids, and goes on past a bad test", () => {
    const { status, stdout } = litmus([
      ...RCSC,
      "missing.litmus",
      "examples/mp.litmus",
      "examples/sb+stlr-ldapurs.litmus",
    ]);
    expect(status).toBe(2);
    expect(stdout).toContain("States that arm allows and arm-rcsc forbids:\n    0:X2=0 /\\ 1:X2=0\n");
    expect(stdout).toContain("sb+stlr-ldapurs: forbidden under arm-rcsc");
    expect(stdout).toContain("3 tests under arm and arm-rcsc: 1 different, 1 same, 1 not run.");
  });

  it("calls nothing different or the same on a search that was cut short", () => {
    const { status, stdout } = litmus([
      ...RCSC,
      ...words("examples/sb+stlr-ldapurs.litmus --limit states=1 --format json"),
    ]);
    expect([status, JSON.parse(stdout).results[0].comparison.status]).toEqual([3, "undecided"]);
  });

  it("compares saved logs of each kind", () => {
    const saved = (options) => litmus(words(`run examples/mp.litmus examples/corr.litmus ${options}`)).stdout;
    const logs = {
      arm: saved("--format herd"),
      tso: saved("--model tso --format json"),
      cut: saved("--format jsonl").slice(0, -9),
    };
    const cwd = scratchFolder({ ...logs, model: MODEL_LOG, machine: HARDWARE_LOG });
    expect(litmus(words("compare arm tso"), { cwd })).toMatchObject({
      status: 0,
      stdout:
        "mp: different\n  only in arm:\n    1:X0=1 /\\ 1:X2=0\n\n2 tests in both logs: 1 different, 1 the same.\n",
    });
    expect(litmus(words("compare arm cut"), { cwd })).toMatchObject({
      status: 3,
      stderr: expect.stringContaining("cut off"),
    });
    const { status, stdout } = litmus(words("compare model machine"), { cwd });
    expect([status, stdout]).toEqual([1, expect.stringMatching(/^MP: observed but forbidden\n.*\n.*seen 7 times/)]);
  });
});

describe("litmus generate", () => {
  it("counts, writes and runs the same family", () => {
    const cwd = scratchFolder();
    expect(litmus([...FAMILY, "--count"]).stdout).toBe("26\n");
    expect(litmus([...FAMILY, "-o", "out"], { cwd }).stderr).toBe("litmus: 26 tests\n");
    expect(readdirSync(join(cwd, "out"))).toHaveLength(27);
    expect(litmus(["run", "out/@all"], { cwd }).stdout).toBe(litmus([...FAMILY, "--run"]).stdout);
  });

  it("deals a family out in shards that merge", () => {
    const cwd = scratchFolder();
    for (const k of [1, 2]) litmus([...FAMILY, "--run", "--shard", `${k}/2`, "--results", `${k}.jsonl`], { cwd });
    expect(litmus(["merge", "."], { cwd }).stdout).toBe(litmus([...FAMILY, "--run"]).stdout);
    const { version, count, tests } = JSON.parse(litmus([...FAMILY, ...words("--shard 3/3 --format json")]).stdout);
    expect([version, count, tests.length]).toEqual([1, "8", 8]);
  });

  it("gives the count of a large family, and writes none of it unasked", () => {
    const cwd = scratchFolder();
    const { status, stderr } = litmus(words("generate --size 7 --loads all --stores all --barriers all -o out"), {
      cwd,
    });
    expect([status, stderr, readdirSync(cwd)]).toEqual([2, expect.stringMatching(/\d{10} tests\n.*--yes/), []]);
  });
});

describe("litmus repair and litmus weaken", () => {
  it("write a test that runs, and undo each other's excess", () => {
    const cwd = scratchFolder({ "mp.litmus": exampleText("mp"), costs: "costs 1\nload-acquire 1\n" });
    const repaired = JSON.parse(
      litmus(words("repair mp.litmus --costs costs -o fixed.litmus --format json"), { cwd }).stdout,
    );
    expect(repaired).toMatchObject({ format: "litmus-repairs", version: 1, repairs: [{ cost: 4 }] });
    expect(litmus(words("weaken fixed.litmus -o light.litmus"), { cwd }).stdout).toMatch(/^-.*LDAR .*\n\+.*LDAPUR /m);
    expect(readFileSync(join(cwd, "light.litmus"), "utf8")).toContain("(* Message passing");
    expect(litmus(words("run light.litmus"), { cwd }).stdout).toContain("forbidden");
  });
});

it("takes -o - for standard output", () => {
  const { stdout: input, stderr } = litmus(words("repair mp -o -"), { cwd: scratchFolder() });
  expect(stderr).toContain("Repair 1");
  expect(litmus(words("run -"), { input }).stdout).toMatch(/^mp: forbidden/);
  expect(litmus(words("generate PodWR Fre PodWR Fre -o -"), { cwd: scratchFolder() }).stdout).toMatch(/^AArch64 SB\n/);
});

it.each([
  ["generate", /give a cycle/],
  ["generate --shape MP --size 4", /cannot be used with/],
  ["generate PodWR Fre PodWR Fre --loads LDAR", /--loads is for a family/],
  ["generate PodWW Rfe Qu PodRR Fre --arch armv8-a", /FEAT_LRCPC2/],
  ["compare -m rc11 -m c20 --search", /rc11 is for C tests/],
  ["compare -m arm -m sc -m tso --search", /give two models/],
  ["compare -m arm -m sc --search --table --shard 1/2", /from one run/],
  ["compare --model arm --search", /give two models/],
  ["compare --model arm --model sc --size 4 examples", /--size needs --search/],
  ["compare examples/mp.litmus examples/sb.litmus", /holds no results/],
  ["weaken examples/mp+stlr+ldapur.litmus --arch armv8-a", /FEAT_LRCPC2/],
])("litmus %s is refused", (line, message) => {
  expect(litmus(words(line))).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});
