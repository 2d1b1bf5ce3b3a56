import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { describeInstruction } from "../../litmus/isa/description.js";
import { litmus, ROOT } from "../command.js";

test("words give one line of assembly each, and assembly gives its word", () => {
  expect(litmus(["isa", "0x19400020", "786063bf", "stlur w0, [x1, #-4]"])).toEqual({
    status: 0,
    stdout: "LDAPURB W0,[X1]\nSTUMAXLH W0,[X29]\n0x991fc020\n",
    stderr: "",
  });
});

test("a bad query is reported, and the rest are answered", () => {
  const { status, stdout, stderr } = litmus(["isa", "0x0", "0xfffffffff", "LDIAPPP", "TLBI", "0xd503201f"]);
  expect([status, stdout]).toEqual([2, "NOP\n"]);
  expect(stderr.trimEnd().split("\n")).toEqual(
    ["cannot decode 0x00000000", "not a 32-bit word", "did you mean LDIAPP?", "address translation"].map((words) =>
      expect.stringContaining(words),
    ),
  );
});

test("an unpredictable word is decoded, with a warning", () => {
  expect(litmus(["isa", "0xd9401820"])).toEqual({
    status: 0,
    stdout: "LDIAPP X0,X0,[X1]\n",
    stderr: expect.stringContaining("CONSTRAINED UNPREDICTABLE"),
  });
});

test("a name gives its forms, feature, encoding and ordering", () => {
  const { stdout } = litmus(["isa", "ldiapp"]);
  expect(stdout).toContain(`LDIAPP Xt,Xt2,[Xn|SP],#16
  feature: FEAT_LRCPC3 (rcpc3)
  bits:     31:30    29:23    22   21  20:16  15:12      11:10  9:5  4:0
  encoding: size=11  0110010  L=1  0   Rt2    opc2=0000  10     Rn   Rt`);
  expect(stdout).toContain("The first register's read comes before the second's.");
  expect(stdout).toContain("Write-back to a register that is also loaded or stored.");
});

test.each(["LDSMINB", "LD1", "CASP", "MOV", "UBFM", "PRFM", "ADDV", "DUP", "B.EQ"])("%s is described", (name) => {
  const description = describeInstruction(name);
  expect(description).toContain(`\n${name} `);
  expect(description).not.toMatch(/undefined|NaN/);
});

test("the manual's tables are those of the instruction table", () => {
  const check = spawnSync(process.execPath, ["scripts/instructions.js", "--check"], { cwd: ROOT, encoding: "utf8" });
  expect([check.status, check.stderr]).toEqual([0, ""]);
});
