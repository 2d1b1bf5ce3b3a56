import { expect, test } from "vitest";
import { whyUnavailable } from "../../litmus/isa/availability.js";
import { machineFor } from "../../litmus/isa/features.js";
import { parseInstruction } from "../../litmus/isa/parse.js";

test.each([
  [{}, "cssc lscp lse lse128 memtag rcpc rcpc2 rcpc3"],
  [{ features: ["lse2", "norcpc2"] }, "cssc lscp lse lse128 lse2 memtag rcpc"],
  [{ arch: "armv8-a" }, ""],
  [{ arch: "armv8.2-a+rcpc+crc+nosve" }, "lse rcpc"],
  [{ arch: "armv8-a+d128" }, "lse lse128"],
  [{ arch: "armv8.4-a" }, "lse lse2 rcpc rcpc2"],
  [{ arch: "armv8-a+rcpc3+lse128" }, "lse lse128 rcpc rcpc2 rcpc3"],
  [{ arch: "armv9-a+nolse", features: ["nolse2"] }, "rcpc rcpc2"],
  [{ arch: "armv9.4-a", features: ["FEAT_LRCPC3"] }, "cssc lse lse2 rcpc rcpc2 rcpc3"],
])("%j has %s", (options, names) => {
  expect([...machineFor(options).features].sort()).toEqual(["fp", "simd", ...names.split(" ").filter(Boolean)].sort());
});

test.each([
  [{ arch: "armv7-a" }, "unknown architecture"],
  [{ arch: "armv8-a+rpcc" }, "did you mean rcpc?"],
  [{ features: ["sve"] }, 'unknown feature "sve"'],
])("%j is refused", (options, words) => expect(() => machineFor(options)).toThrow(words));

test.each([
  ["LDAPR W0,[X1]", "armv8.2-a", "FEAT_LRCPC (rcpc)"],
  ["LDAPUR W0,[X1]", "armv8.3-a", "FEAT_LRCPC2 (rcpc2)"],
  ["LDAPR W0,[X1],#4", "armv8.4-a", "FEAT_LRCPC3 (rcpc3)"],
  ["STLUR D0,[X1]", "armv8.4-a", "FEAT_LRCPC3 (rcpc3)"],
  [".inst 0xb820003f", "armv8-a", "FEAT_LSE (lse)"],
  ["LD1 {V0.2D},[X1]", "armv8-a+nosimd", "FEAT_AdvSIMD (simd)"],
])("%s is missing from %s", (text, arch, feature) => {
  const instruction = parseInstruction(text);
  expect(whyUnavailable(instruction, machineFor({ arch }))).toContain(`needs ${feature}, which ${arch} lacks`);
  expect(whyUnavailable(instruction, machineFor({ arch: "armv8.4-a+rcpc3" }))).toBeUndefined();
});
