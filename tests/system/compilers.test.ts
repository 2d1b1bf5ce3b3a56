import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { helperCode } from "../../litmus/outline-atomics.js";
import { litmus, scratchFolder } from "../command.js";
import {
  NEWER_OPERATIONS,
  ONE_FUNCTION,
  PROGRAMS,
  UNUSED_EXCHANGE,
  WIDE_PROGRAM,
  WIDE_STORE_BUFFERING,
} from "./sources.js";

const CLANG_16 = "clang-16 --target=aarch64-linux-gnu";
const CLANG_19 = "clang-19 --target=aarch64-linux-gnu";
const APPLE = "clang-19 --target=arm64-apple-macos";
const GCC = "aarch64-linux-gnu-gcc";
const SUITE = "../shared/suites/c";

function verify(compilers: string[], ...args: string[]) {
  const { status, stdout, stderr } = litmus([
    "verify",
    ...compilers.flatMap((cc) => ["--cc", cc]),
    "-f",
    "json",
    ...args,
  ]);
  expect(stdout, stderr).not.toBe("");
  return { status, ...JSON.parse(stdout) };
}

function folderOf(programs: Record<string, string>) {
  const files = Object.entries(programs).map(([name, text]) => [`${name}.litmus`, `C ${name}\n${text}\n`]);
  return scratchFolder(Object.fromEntries(files));
}

test("clang-16 turns an unused exchange into a store, and clang-19 and GCC do not", () => {
  const file = `${SUITE}/mapping/mp+fence+unused-exchange.litmus`;
  const out = join(scratchFolder(), "out");
  const { status, counterexamples } = verify([`${CLANG_16} -O2 -march=armv8.4-a`], file, "--out", out);
  expect(status).toBe(1);
  expect(counterexamples[0].listing[1].slice(0, 2)).toEqual([
    { c: [expect.stringContaining("atomic_exchange")], assembly: ["mov w8, #2", "stlr w8, [x1]"] },
    { c: [expect.stringContaining("atomic_thread_fence")], assembly: ["dmb ishld"] },
  ]);
  expect(counterexamples[0].faultyOperations).toMatchObject([{ core: 1, operation: "exchange release 32 unused" }]);
  const saved = readdirSync(out).filter((name) => name.endsWith(".litmus"));
  const verdicts = saved.map(
    (name) => litmus(["run", "-f", "herd", join(out, name)]).stdout.match(/Sometimes|Never/)?.[0],
  );
  expect(verdicts).toEqual(["Sometimes", "Never"]);
  for (const compiler of [CLANG_19, GCC]) {
    expect(verify([`${compiler} -O2 -march=armv8.4-a`], file)).toMatchObject({ status: 0, passed: 1 });
  }
});

test("a result is kept only if it is observed", () => {
  const folder = folderOf({ unused: UNUSED_EXCHANGE, used: UNUSED_EXCHANGE.replace("y=2", "y=2 /\\ 1:kept=1") });
  expect(verify([`${CLANG_16} -O2 -march=armv8.4-a`], folder)).toMatchObject({ passed: 1, failures: ["unused"] });
});

test.each([
  [[`${CLANG_16} -O0 -march=armv8.1-a`]],
  [[`${CLANG_19} -O0 -g`]],
  [[`${CLANG_19} -Oz -mbranch-protection=standard`]],
  [[`${CLANG_19} -O3 -march=armv9.4-a+rcpc3+lse128`]],
  [[`${APPLE} -O0`]],
  [[`${APPLE} -O3`]],
  [[`${GCC} -O0`]],
  [[`${GCC} -O2 -g -fPIC -mno-outline-atomics`]],
  [[`${GCC} -Os -march=armv8.4-a`]],
  [[`${GCC} -O0`, `${CLANG_19} -O2 -march=armv8.4-a`]],
])("%j passes tests that use the whole language", (compilers) => {
  const passed = Object.keys(PROGRAMS).length;
  expect(verify(compilers, folderOf(PROGRAMS))).toMatchObject({ doubts: [], failures: [], passed, status: 0 });
});

test.each([`${CLANG_19} -O2`, `${GCC} -O0`])("%s passes each test of the C suite that has no race", (compiler) => {
  const { tests, passed, racy } = verify([compiler], SUITE);
  expect(passed).toBeGreaterThan(100);
  expect(passed + racy).toBe(tests);
});

test("128 bits are checked on both paths of clang's helpers, and not checked in libatomic", () => {
  const folder = folderOf({ wide: WIDE_PROGRAM });
  expect(verify([`${CLANG_19} -O0`], folder)).toMatchObject({ status: 0, programs: 4, helpers: "libgcc-14" });
  const [torn] = verify([`${CLANG_19} -O0`], folder, "--helpers", "libgcc-12").counterexamples;
  // The LSE path passes. The other returns what an LDXP read with no STXP after it, which may be torn.
  expect(JSON.stringify(torn.listing[1])).toContain("  ldxp x0, x1, [x4]");
  expect(torn).toMatchObject({ faultyLibrary: "libgcc-12", faultyOperations: [{ operation: "load relaxed 128" }] });
  expect(verify([`${CLANG_19} -O0 -mno-outline-atomics`], folder)).toMatchObject({ status: 0, passed: 1 });
  const doubts = [{ reason: expect.stringContaining("in libatomic") }];
  expect(verify([`${GCC} -O2`], folder)).toMatchObject({ status: 3, passed: 0, notChecked: 1, doubts });
});

test("FEAT_LSE2 follows -march, and the processor as the compiler knows it", () => {
  const folder = folderOf({ wide: WIDE_PROGRAM });
  expect(verify([`${CLANG_19} -O2 -march=armv8.2-a -mcpu=neoverse-v2`], folder).passed).toBe(1);
  expect(verify([`${APPLE} -O2 -march=armv8.2-a`], folder).passed).toBe(1);
  expect(verify([`${CLANG_19} -O2 -mcpu=neoverse-v1`], folder).passed).toBe(1);
  expect(verify([`${CLANG_19} -O2 -march=armv8.2-a -Xclang -target-feature -Xclang +lse2`], folder).failed).toBe(1);
});

test("over static variables, clang-19 makes a local of one that only one function uses", () => {
  const folder = folderOf({ turns: ONE_FUNCTION });
  const { failed, counterexamples } = verify([`${CLANG_19} -O2`], folder);
  expect([failed, counterexamples[0].faultyOperations]).toMatchObject([1, [{ c: expect.stringContaining("(x, ") }]]);
  for (const compiler of [`${CLANG_19} -O0`, `${GCC} -O2`]) expect(verify([compiler], folder).passed).toBe(1);
});

test("C++26's operations are checked where the compiler has them", () => {
  const folder = folderOf({ newer: NEWER_OPERATIONS });
  expect(verify([`${CLANG_19} -O2 -march=armv8.1-a`], folder).passed).toBe(1);
  expect(verify([GCC], folder).doubts).toMatchObject([{ reason: expect.stringContaining("no __atomic_fetch_min") }]);
});

test("two settings that pass alone fail when their operations are linked together", () => {
  const folder = folderOf({ sb: WIDE_STORE_BUFFERING });
  const compilers = [`${CLANG_19} -O2 -march=armv8-a`, `${CLANG_19} -O2 -march=armv8.4-a`];
  for (const compiler of compilers) expect(verify([compiler], folder).passed).toBe(1);
  expect(verify(compilers, folder).failed).toBe(1);
});

test("clang-19 lets a 128-bit seq_cst load overtake a narrower store", () => {
  const file = "examples/c-sb+seq_cst+wide.litmus";
  expect(verify([`${CLANG_19} -O2 -march=armv8.4-a`], file)).toMatchObject({ status: 1, failed: 1 });
  expect(verify([`${CLANG_19} -O2 -march=armv8.3-a`], file)).toMatchObject({ status: 0, passed: 1 });
});

test("GCC passes a sample of the generated tests, but for those that it leaves to libatomic", () => {
  const { failed, passed, doubts } = verify([`${GCC} -O2`], "--shard", "1/41");
  expect(failed).toBe(0);
  expect(passed).toBeGreaterThan(400);
  for (const { reason } of doubts) expect(reason).toContain("in libatomic");
});

test.each([
  ["clang-19 --target=x86_64-linux-gnu", "clang needs --target=aarch64-linux-gnu"],
  [`${GCC} -mbig-endian`, "little-endian AArch64"],
  [`${GCC} -march=nonsense`, "nonsense"],
  [`${CLANG_19} -flto`, "is not ELF assembly"],
])("%s is refused", (compiler, message) => {
  expect(litmus(["verify", "--cc", compiler])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("each helper has the instructions of the one in libgcc 12", () => {
  const library = execFileSync(GCC, ["-print-libgcc-file-name"], { encoding: "utf8" }).trim();
  const options = { encoding: "utf8", maxBuffer: 1 << 26 } as const;
  const dump = execFileSync("aarch64-linux-gnu-objdump", ["-d", "--no-show-raw-insn", library], options);
  const helpers = [...dump.matchAll(/<(__aarch64_\w+_(?:relax|acq|rel|sync))>:\n(.*?)\n\n/gs)];
  expect(helpers).toHaveLength(125);
  for (const [, name, body] of helpers) {
    const mnemonics = body.split("\n").map((line) => line.split("\t")[1]);
    const theirs = mnemonics.slice(mnemonics.indexOf("cbz") + 1).filter((mnemonic) => mnemonic !== "ret");
    const ours = [...(helperCode(name, "lse") ?? []), ...(helperCode(name, "exclusive", "libgcc-12") ?? [])];
    expect(ours.filter((line) => !line.endsWith(":")).map((line) => line.split(" ")[0])).toEqual(theirs);
  }
});
