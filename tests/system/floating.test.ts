import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { litmus, scratchFolder } from "../command.js";

const FORMS = [
  ...["fadd", "fsub", "fmul", "fdiv"].map((name) => `${name} F0, F0, F1`),
  ...["fmadd", "fmsub", "fnmadd", "fnmsub"].map((name) => `${name} F0, F0, F1, F2`),
  ...["fneg", "fabs", "fsqrt", "scvtf", "ucvtf", "fcvtzs", "fcvtzu"].map((name) => `${name} F0, F0`),
  ...["scvtf F0, w9", "scvtf F0, x9", "ucvtf F0, w9", "ucvtf F0, x9", "fmov F0, #-1.25e+1", "fcvt G0, F0"],
  ...["zs w", "zu w", "zs x", "zu x", "pu x", "ms w"].map((end) => `fcvt${end}9, F0; fmov d0, x9`),
  ...["F1", "#0.0"].map((other) => `fcmpe F0, ${other}; mrs x9, nzcv; fmov d0, x9`),
  "fcmp F0, F1; fcsel F0, F1, F2, ge",
];

/** Zeros, infinities, both kinds of NaN, the least and greatest numbers, and some whose products and conversions round. */
const OPERANDS = {
  d: "0 8000000000000000 7ff0000000000000 fff0000000000000 7ff0000000000123 fff8000123000000 3 7fefffffffffffff 3ff0000000000001 bff0000000000002 400921fb54442d18 c3e0000000000001 1000000000000 41efffffffe80000 8000008000000001 3fe0000000000000",
  s: "0 80000000 7f800000 ff800000 7f800123 ffc00045 3 7f7fffff 3f800001 bf800002 40490fdb cf000001 100000 4f7fffff 1000001 3f000000",
};

test.each(["d", "s"] as const)("arithmetic on %s registers gives what QEMU gives", (size) => {
  const spelt = FORMS.map((form) => form.replaceAll("F", size).replace("G", size === "d" ? "s" : "d"));
  const steps = spelt.map(
    (form, i) => `__asm__ volatile("fmov d0, %1; fmov d1, %2; fmov d2, %3; mov x9, %1; ${form}; fmov %0, d0"
      : "=r"(r) : "r"(a), "r"(b), "r"(c) : "v0", "v1", "v2", "x9", "cc"); sums[${i}] = (sums[${i}] ^ r ^ r >> 29) * 0x9e3779b97f4a7c15;`,
  );
  const program = (end: string) => `#include <assert.h>\n#include <stdio.h>
    const unsigned long n[] = { ${OPERANDS[size].replace(/\w+/g, "0x$&,")} }; unsigned long sums[${FORMS.length}];
    int main() { for (int i = 0; i < 512; i++) { unsigned long r, a = n[i % 16], b = n[i / 16 % 16], c = n[i < 256 ? (i + i / 16 * 3) % 16 : 9];
      ${steps.join("\n")} }\n${end} }`;
  const cwd = scratchFolder({ "p.c": program(`for (int i = 0; i < ${FORMS.length}; i++) printf("%#lx ", sums[i]);`) });
  execFileSync("aarch64-linux-gnu-gcc", ["-O2", "-static", "p.c"], { cwd });
  const sums = execFileSync("qemu-aarch64", ["a.out"], { cwd, encoding: "utf8" }).trim().split(" ");
  expect(sums).toHaveLength(FORMS.length);
  const checks = sums.map((sum, i) => `assert("${spelt[i]}" && sums[${i}] == ${sum});`);
  const args = ["p.c", "--cc", "aarch64-linux-gnu-gcc -O2", "--limit", "steps=1000000"];
  const { stdout, stderr } = litmus(args, { cwd: scratchFolder({ "p.c": program(checks.join("\n")) }) });
  expect(stdout + stderr).toMatch(/^p.c: safe/);
});
