import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { storeBufferingRing } from "../../bench/families.js";
import { mp } from "../cli/samples.js";
import { environment, MAIN, scratchFolder } from "../command.js";

/** 2^28 final states, which fill a few large arrays. */
const MANY_STATES = storeBufferingRing(28).text.replaceAll("DMB SY", "NOP");
/** Its syntax tree fills the heap with small objects, before any search begins. */
const LONG = `AArch64 long\n{}\nP0;\n${"NOP;\n".repeat(8_000_000)}exists (true)`;

const RAISED = ["--limit", "states=1000000000", "--limit", "size=1000000000"];

function underLimit(kilobytes: number, args: string[], files: Record<string, string>) {
  const script = `ulimit -v ${kilobytes}; exec "$@"`;
  const options = { cwd: scratchFolder(files), env: environment(), encoding: "utf8" } as const;
  return spawnSync("bash", ["-c", script, "-", process.execPath, MAIN, ...args], options);
}

test.each([
  [4_000_000, "run --jobs 16", "2 tests: 1 allowed, 1 not run."],
  [2_000_000, "run --jobs 1", "2 tests: 1 allowed, 1 not run."],
  [2_000_000, "compare -m arm -m sc", "1 different, 1 not run."],
  [2_000_000, "report", "report.html: 2 tests"],
])("under ulimit -v %i, a test that runs out of memory fails alone in %s", (kilobytes, command, summary) => {
  const files = { "a.litmus": MANY_STATES, "b.litmus": mp() };
  expect(underLimit(kilobytes, [...command.split(" "), ".", ...RAISED], files)).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/^\S*a\.litmus: out of memory[^\n]*\n$/),
    stdout: expect.stringContaining(summary),
  });
});

test.each(
  [
    ["explain", LONG],
    ["repair", LONG],
    ["verify", LONG],
    ["weaken", MANY_STATES],
    ["draw --all", MANY_STATES],
  ].map(([command, text]) => ({ command, text })),
)("$command ends with a message when memory runs out", ({ command, text }) => {
  expect(underLimit(2_000_000, [...command.split(" "), "a.litmus", ...RAISED], { "a.litmus": text })).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/^[^\n]*out of memory[^\n]*\n$/),
  });
});

test("format goes on past a test that runs out of memory", () => {
  expect(underLimit(2_000_000, ["format", ".", ...RAISED], { "a.litmus": LONG, "b.litmus": mp() })).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/^\S*a\.litmus: out of memory[^\n]*\n$/),
    stdout: expect.stringMatching(/^AArch64 MP\n/),
  });
});

const FILLS_BLOCKS = `#include <stdlib.h>
#include <string.h>
char *volatile block;
int main(void) { for (int i = 0; i < 4000; i++) block = memset(malloc(1 << 20), 1, 1 << 20); }`;

test("check ends with a message when the library's functions use the memory up", () => {
  expect(underLimit(1_500_000, ["check", "a.c"], { "a.c": FILLS_BLOCKS })).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/out of memory[^\n]*\n$/),
  });
});

test("check stops at a thread that writes to too much memory", () => {
  expect(underLimit(4_000_000, ["check", "a.c"], { "a.c": FILLS_BLOCKS })).toMatchObject({
    status: 3,
    stdout: expect.stringContaining("more than 4 MB"),
  });
});

test("a small test runs where there is no room for a worker", () => {
  for (const command of ["run", "explain"])
    expect(underLimit(1_100_000, [command, "a.litmus"], { "a.litmus": mp() }).status).toBe(0);
});
