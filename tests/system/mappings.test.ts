import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { SHIPPED_MAPPINGS } from "../../mapping/table/parse.js";
import { textOf } from "../c/programs.js";
import { litmus, ROOT, scratchFolder, startLitmus } from "../command.js";

const LONG = { timeout: 30 * 60_000 };

async function verify(...mappings: string[]) {
  const args = ["verify", "--format", "json", ...mappings.flatMap((mapping) => ["--mapping", mapping])];
  const { status, stdout } = await startLitmus(args).finished;
  return { status, ...JSON.parse(stdout) };
}

// A mix compiles each test in every way that any part of it would, so these two cover each mapping and each mix.
test.each([
  ["with FEAT_LSE2", SHIPPED_MAPPINGS],
  ["without it", ["armv8", "lse", "rcpc", "rcpc2"]],
])("the shipped mappings, mixed %s, pass every generated test", LONG, async (_, mappings) => {
  const { status, tests, passed, programs, end } = await verify(...mappings);
  expect({ status, passed, end }).toEqual({ status: 0, passed: tests, end: "complete" });
  expect(tests).toBeGreaterThan(20_000);
  expect(programs).toBeGreaterThan(2 * tests);
});

const BROKEN: [name: string, operation: RegExp, ...others: string[]][] = [
  ["acquire-load-ldr", /^load acquire 32/],
  ["lone-ldxp", /^load relaxed 128/],
  ["pairs-without-lse2", /relaxed 128/],
  ["reduction-stadd", /^store_add relaxed/],
  ["release-fence-ishst", /^fence release/],
  ["seq-cst-load-ldapur", /^load seq_cst /],
  ["seq-cst-load-ldiapp", /^load seq_cst 128/],
  ["seq-cst-load-ldp-dmb", /^load seq_cst 128/, "armv8"],
  ["unused-exchange-wzr", /^exchange \w+ \d+ unused/],
];

const pathOf = (name: string) => `examples/mappings/broken-${name}.map`;

test("each broken example is listed", () => {
  const files = readdirSync(join(ROOT, "examples/mappings")).filter((file) => file.startsWith("broken-"));
  expect(files.sort()).toEqual(BROKEN.map(([name]) => `broken-${name}.map`));
});

test.for(BROKEN)("broken-%s is caught with no test named", LONG, async ([name, operation, ...others]) => {
  const { status, counterexamples } = await verify(pathOf(name), ...others);
  expect(status).toBe(1);
  expect(counterexamples[0].faults[0]).toMatchObject({
    file: pathOf(name),
    operation: expect.stringMatching(operation),
  });
});

test("LDP then DMB ISH is enough after lse2's 128-bit store, and not after an exclusive pair", () => {
  const sb = textOf({
    parameters: "_Atomic __int128* x, _Atomic __int128* y",
    threads: ["store(x, 1, sc); int r0 = load(y, sc);", "store(y, 1, sc); int r0 = load(x, sc);"],
    ending: "exists (0:r0=0 /\\ 1:r0=0)",
  });
  const args = [
    "verify",
    join(scratchFolder({ "sb.litmus": sb }), "sb.litmus"),
    "--mapping",
    pathOf("seq-cst-load-ldp-dmb"),
  ];
  const [alone, mixed] = [litmus(args), litmus([...args, "--mapping", "armv8"])];
  expect([alone.status, mixed.status]).toEqual([0, 1]);
  expect(mixed.stdout).toContain("STLXP");
});
