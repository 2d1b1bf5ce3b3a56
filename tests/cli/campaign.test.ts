import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { litmus, ROOT, scratchFolder, startLitmus } from "../command.js";
import { ENDLESS, manyTests, mp, namesIn } from "./samples.js";

const RUN = ["run", "tests", "--kinds", "kinds"];

function campaign() {
  const cwd = scratchFolder({ ...manyTests(10), "tests/t004.litmus": "AArch64 broken\n{", kinds: "t001 Forbid\n" });
  return {
    cwd,
    call: (...args: string[]) => litmus(args, { cwd }),
    read: (name: string) => readFileSync(join(cwd, name), "utf8"),
    write: (name: string, text: string) => writeFileSync(join(cwd, name), text),
  };
}

describe("merge", () => {
  test("gives the output, the messages and the exit code of one run, in each format", () => {
    const { call, write } = campaign();
    const shard = (part: number, ...flags: string[]) => call(...RUN, "--shard", `${part}/3`, ...flags).stdout;
    expect(namesIn(shard(1, "-f", "herd", "--results", "1.jsonl"))).toEqual(["t000", "t003", "t006", "t009"]);
    write("2.jsonl", shard(2, "-f", "jsonl"));
    write("3.json", shard(3, "-f", "json"));
    for (const format of ["pretty", "herd", "json", "jsonl"]) {
      expect(call("merge", "3.json", "1.jsonl", "2.jsonl", "-f", format)).toEqual(call(...RUN, "-f", format));
    }
  });

  test("names a missing, repeated, cut-off or mismatched part, and prints no result", { tags: "slow" }, () => {
    const { call, read, write } = campaign();
    const shard = (which: string, file: string, ...flags: string[]) =>
      call(...RUN, "--shard", which, "--results", file, ...flags);
    shard("1/2", "one");
    shard("2/2", "two");
    shard("2/3", "third");
    shard("2/2", "sc", "--model", "sc");
    write("tests/t000.litmus", mp("edited"));
    shard("2/2", "edited");
    const lines = read("two").split(/(?<=\n)/);
    write("cut", read("two").slice(0, -5));
    write("gap", lines.toSpliced(2, 1).join(""));
    write("short", lines.toSpliced(-2, 1).join(""));
    write("both", read("two") + read("one"));
    write("future", read("two").replace('"version":1', '"version":2'));
    write("unnumbered", read("two").replace('"version":1', '"version":{}'));
    const faults = {
      one: /one: part 1\/2 is repeated.*\n.*part 2\/2 is missing/,
      third: /third: part 2\/3 does not match one: that is one of 2 parts/,
      sc: /sc: part 2\/2 does not match one: its model is .*"sc"/,
      edited: /edited: part 2\/2 does not match one: it was cut from other tests/,
      cut: /cut: part 2\/2 is cut off or damaged after 5 results/,
      gap: /gap: part 2\/2 is cut off or damaged after 1 result;/,
      short: /short: part 2\/2 is cut off or damaged after 4 results/,
      both: /both: goes on after its end/,
      future: /future: is in version 2/,
      unnumbered: /unnumbered: has a damaged header/,
      kinds: /kinds: does not start with the header/,
    };
    for (const [file, fault] of Object.entries(faults)) {
      expect(call("merge", "one", file)).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(fault) });
    }
  });
});

describe("--resume", () => {
  test("ends as one run would, wherever the file was cut, and does not repeat what is stored", () => {
    const { call, read, write } = campaign();
    const whole = call(...RUN, "--results", "all", "--resume");
    const stored = read("all");
    for (const length of [0, stored.indexOf("\n") + 1, stored.length >> 1, stored.length]) {
      write("part", stored.slice(0, length));
      expect(call(...RUN, "--results", "part", "--resume")).toEqual(whole);
      expect(read("part")).toBe(stored);
    }
    write("part", stored.replace('"name":"t000"', '"name":"kept"'));
    expect(call(...RUN, "--results", "part", "--resume").stdout).toMatch(/^kept: /);
  });

  test("leaves alone a file that is not of this run", () => {
    const { call, read, write } = campaign();
    call(...RUN, "--results", "all");
    const stored = read("all");
    const refusal = (...flags: string[]) => call(...RUN, "--results", "all", ...flags).stderr;
    expect(refusal()).toContain("add --resume");
    expect(refusal("--resume", "--unroll", "5")).toContain("its unroll is unset, not 5");
    expect(refusal("--resume", "--shard", "1/2")).toContain("it is part 1/1, not 1/2");
    write("tests/t002.litmus", mp("edited"));
    expect(refusal("--resume")).toContain("tests/t002.litmus is not the test");
    expect(read("all")).toBe(stored);
  });

  test("runs again the test that a signal cut short", { tags: "slow" }, async () => {
    const { cwd, call, read, write } = campaign();
    write("tests/t007.litmus", ENDLESS);
    const { child, output, finished } = startLitmus([...RUN, "--results", "all"], { cwd });
    await vi.waitUntil(() => output.stdout.includes("t006"), { timeout: 60_000 });
    child.kill("SIGTERM");
    expect((await finished).stderr).toContain("--resume goes on from here");
    expect(call("merge", "all").stderr).toContain("cut off or damaged after 7 results");
    write("tests/t007.litmus", mp("t007"));
    call(...RUN, "--results", "all", "--resume");
    expect(read("all")).toBe(call(...RUN, "-f", "jsonl").stdout);
  });
});

test("--format json is one document, with 64-bit values exact", () => {
  const input = "AArch64 big\n{ uint64_t 0:X0; }\n P0 ;\n MOV X0,#-1 ;\nforall (0:X0=18446744073709551615)\n";
  expect(JSON.parse(litmus(["run", "-", "-f", "json"], { input }).stdout)).toMatchObject({
    format: "litmus-results",
    version: 1,
    results: [{ file: "<stdin>", result: { verdict: "guaranteed", states: [{ values: ["18446744073709551615"] }] } }],
    end: "complete",
    total: 1,
  });
  expect(JSON.parse(litmus(["run", "-", "-f", "json", "--shard", "2/2"], { input }).stdout).results).toEqual([]);
});

/** It loses relaxed stores, so each shard of the generated tests stops at once. */
const BROKEN = "mapping 1\nextends armv8\nstore relaxed 8-64: NOP\n";

test.each([
  [["compare", "--model", "arm", "--model", "sc", "tests"], 2],
  [["verify", "--mapping", "broken.map"], 1],
  [["verify", join(ROOT, "examples/c-sb+seq_cst.litmus"), join(ROOT, "examples/c-mp+release+acquire.litmus")], 0],
])("%j shards, resumes and merges to what one run prints", { tags: "slow" }, (command, status) => {
  const { call, read, write } = campaign();
  write("broken.map", BROKEN);
  const shard = (part: number) => call(...command, "--shard", `${part}/2`, "--results", `${part}.jsonl`, "--resume");
  const first = shard(1);
  shard(2);
  const stored = read("1.jsonl");
  write("1.jsonl", stored.slice(0, -40));
  expect(shard(1)).toEqual(first);
  expect(read("1.jsonl")).toBe(stored);
  for (const format of ["pretty", "json"]) {
    const whole = call(...command, "-f", format);
    expect(whole.status).toBe(status);
    expect(call("merge", "1.jsonl", "2.jsonl", "-f", format)).toEqual(whole);
  }
});
