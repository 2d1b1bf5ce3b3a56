import { execFileSync } from "node:child_process";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { calculations, longhand, races, runC, textOf } from "../c/programs.js";
import { litmus, scratchFolder } from "../command.js";

const { HERD7, C_PROGRAMS = 150, C_SEED = 1 } = process.env;
const sampling = { seed: Number(C_SEED), numRuns: Number(C_PROGRAMS) };

test("arithmetic and conversions agree with GCC under QEMU", () => {
  const sketches = fc.sample(calculations, sampling);
  const functions = sketches.map(
    ({ parameters = "", threads }, i) =>
      `void t${i}(void) { ${parameters.replace("* x", " cell")} = 0; ${parameters} = &cell;
       ${longhand(threads[0])}
       show(a); show(b); show(e); show(cell); }`,
  );
  const program = `#include <stdatomic.h>
    #include <stdint.h>
    #include <stdio.h>
    void show(__uint128_t v) { printf("0x%016lx%016lx\\n", (uint64_t)(v >> 64), (uint64_t)v); }
    ${functions.join("\n")}
    int main(void) { ${sketches.map((_, i) => `t${i}();`).join(" ")} }`;
  const cwd = scratchFolder({ "all.c": program });
  execFileSync("aarch64-linux-gnu-gcc", ["-w", "-fwrapv", "-static", "all.c", "-latomic"], { cwd });
  const theirs = execFileSync("qemu-aarch64", ["a.out"], { cwd, encoding: "utf8" }).trim().split("\n").map(BigInt);
  for (const [i, sketch] of sketches.entries()) {
    const ours = runC(sketch).states.map(({ values }) => values.map((value) => BigInt.asUintN(128, value as bigint)));
    expect.soft(ours, textOf(sketch)).toEqual([theirs.slice(4 * i, 4 * i + 4)]);
  }
});

/** By test, its sorted states and then Ok, No or Undef. */
function answersIn(log: string): Map<string, string[]> {
  const blocks = log.matchAll(/^Test (\S+).*\nStates \d+\n([\s\S]*?)^(Ok|No|Undef)$/gm);
  return new Map([...blocks].map(([, name, states, seen]) => [name, [...states.split("\n").sort(), seen]]));
}

test.skipIf(HERD7 === undefined)("herd7 finds the same states and races under RC11", () => {
  const texts = fc.sample(races, sampling).map((sketch, i) => textOf(sketch, `t${i}`));
  const folder = scratchFolder(Object.fromEntries(texts.map((text, i) => [`t${i}.litmus`, text])));
  const files = texts.map((_, i) => join(folder, `t${i}.litmus`));
  const log = execFileSync(`${HERD7}`, ["-model", "rc11.cat", "-timeout", "2", ...files], {
    stdio: "pipe",
    maxBuffer: 1 << 28,
  });
  const theirs = answersIn(log.toString());
  const ours = answersIn(litmus(["run", "--format", "herd", folder]).stdout);
  expect(theirs.size).toBeGreaterThan(0.8 * texts.length);
  for (const [name, answer] of theirs) expect.soft(ours.get(name), texts[Number(name.slice(1))]).toEqual(answer);
});
