import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { aarch64Programs } from "../../../executor/aarch64/program.js";
import { Memory } from "../../../executor/memory.js";
import { run } from "../../../executor/run.js";
import { parse } from "../../../litmus/parse.js";
import type { AArch64Test } from "../../../litmus/test.js";
import { compileModel } from "../../../model/cat/compile.js";
import { runSketch, textOf } from "./notation.js";

const LSE2 = { features: ["lse2"] };

describe("alignment", () => {
  const at = (offset: number, instruction: string) => ({
    cores: [`ADD X3,X20,#${offset}; ${instruction},[X3]`],
    initial: "int x[16];",
  });

  test.each(["LDAR W0", "LDAPUR W0", "STLR W0", "LDXR W0", "STXR W1,W0", "SWP W0,W1", "CAS W0,W1", "LDIAPP W0,W1"])(
    "an unaligned %s faults unless FEAT_LSE2 covers it",
    (instruction) => {
      expect(() => runSketch(at(2, instruction))).toThrow(/alignment fault.*aligned to 4 bytes/);
      expect(runSketch(at(2, instruction), LSE2).verdict).toBe("allowed");
      expect(() => runSketch(at(14, instruction), LSE2)).toThrow(/alignment fault.*16-byte boundary/);
    },
  );

  test.each(["LDXP X0,X1", "CASP X0,X1,X4,X5", "SWPP X0,X1", "STLUR Q0"])("%s needs 16 bytes", (instruction) => {
    expect(() => runSketch(at(8, instruction))).toThrow(/aligned to 16 bytes/);
    expect(runSketch(at(16, instruction)).verdict).toBe("allowed");
  });

  test("SP must be aligned as a base, whatever the address", () => {
    expect(() => runSketch({ cores: ["ADD SP,X20,#8; LDR X0,[SP,#-8]"] })).toThrow(/alignment fault: SP/);
  });

  test("a fault that no execution reaches is no error", () => {
    expect(runSketch({ cores: ["LDR W0,[X20]; CBZ W0,L; LDAPUR W0,[X20,#1]; L:"] }).verdict).toBe("allowed");
  });
});

describe("single-copy atomicity", () => {
  function tears(store: string, load: string, options = {}): boolean {
    const cores = [`MOV X4,#-1; MOV X5,#-1; ${store}`, `${load}; CMP X0,X1; CSET W2,NE`];
    return runSketch({ cores, initial: "int x[8];", outcome: "1:X2=1" }, options).verdict === "allowed";
  }

  test.each([
    ["STP X4,X5,[X20]", "LDP X0,X1,[X20]", false],
    ["STILP W4,W5,[X20]", "LDIAPP W0,W1,[X20]", false],
    ["STP X4,X5,[X20,#8]", "LDP X0,X1,[X20,#8]", true],
    ["MOVI V0.16B,#1; STP D0,D0,[X20]", "LDP X0,X1,[X20]", true],
    ["STURH W4,[X20,#1]", "LDURH W0,[X20,#1]; LSR W1,W0,#8; UXTB W0,W0", false],
    ["STURH W4,[X20,#15]", "LDURH W0,[X20,#15]; LSR W1,W0,#8; UXTB W0,W0", true],
  ])("%s tears for %s, and with FEAT_LSE2: %s", (store, load, withLse2) => {
    expect(tears(store, load)).toBe(true);
    expect(tears(store, load, LSE2)).toBe(withLse2);
  });

  test.each([
    ["CASP X0,X1,X4,X5,[X20]", "CASP X0,X1,X0,X1,[X20]"],
    ["SWPP X4,X5,[X20]", "LDSETP X0,X1,[X20]"],
    ["LDXP X0,X1,[X20]; STXP W2,X4,X5,[X20]", "L:; LDXP X0,X1,[X20]; STXP W2,X0,X1,[X20]; CBNZ W2,L"],
  ])("%s never tears for %s", (store, load) => {
    expect(tears(store, load)).toBe(false);
  });
});

describe("features", () => {
  const hasLse2 = (text: string, options = {}) => run(parse(text), options).states.length === 2;
  const text = textOf({ cores: ["STP W10,W10,[X20]", "LDP W0,W1,[X20]"], shown: ["1:X0", "1:X1"] });
  const withVariant = text.replace("\n", "\nVariant=lse2\n");

  test("FEAT_LSE2 comes from the architecture or the test, and the options have the last word", () => {
    expect(hasLse2(text)).toBe(false);
    expect(hasLse2(text, { arch: "armv8.4-a" })).toBe(true);
    expect(hasLse2(withVariant)).toBe(true);
    expect(hasLse2(withVariant, { features: ["nolse2"] })).toBe(false);
  });

  test("an instruction that the machine lacks is refused, even if it never runs", () => {
    expect(() => runSketch({ cores: ["B L; SWP W0,W1,[X20]; L:"] }, { arch: "armv8-a" })).toThrow(/FEAT_LSE\b/);
  });
});

describe("control flow", () => {
  test("a branch must stay in its core's code", () => {
    expect(() => runSketch({ cores: ["B .+8"] })).toThrow(/leaves the core's code/);
    expect(() => runSketch({ cores: ["BR X3"] })).toThrow(/X3 does not hold the address of an instruction/);
  });

  test.each([
    ["a spin-wait", "L:; LDAR W0,[X20]; CBZ W0,L"],
    ["one that compares", "L:; LDR W0,[X20]; CMP W0,#1; B.NE L"],
    ["one that keeps flags from before", "CMP W10,#1; L:; LDR W0,[X20]; CBZ W0,L; CSET W1,EQ"],
    ["a store-exclusive's retry", "L:; LDXR W0,[X20]; ADD W0,W0,#1; STXR W1,W0,[X20]; CBNZ W1,L"],
  ])("%s is searched completely", (_, loop) => {
    expect(runSketch({ cores: [loop, "STR W10,[X20]"], shown: ["0:X0"] }).incomplete).toEqual([]);
  });

  test.each([
    ["a count that is shown", "L:; ADD W1,W1,#1; LDR W0,[X20]; CBZ W0,L"],
    ["a count that is used later", "L:; ADD W2,W2,#1; LDR W0,[X20]; CBZ W0,L; MOV W1,W2"],
    ["a count in a vector", "MOVI V1.4S,#1; L:; ADD V0.4S,V0.4S,V1.4S; LDR W0,[X20]; CBZ W0,L; FMOV W1,S0"],
    ["flags", "L:; LDR W0,[X20]; CBNZ W0,E; CMP W10,#1; B L; E:; CSET W1,EQ"],
    ["a reservation", "L:; LDR W0,[X20]; CBNZ W0,E; LDXR W2,[X21]; B L; E:; STXR W1,W10,[X21]"],
    ["a count, round an indirect branch", "ADR X3,L; L:; ADD W1,W1,#1; LDR W0,[X20]; CBNZ W0,E; BR X3; E:"],
  ])("a turn that changes %s does more than wait", (_, loop) => {
    expect(runSketch({ cores: [loop, "STR W10,[X20]"], shown: ["0:X1"] }).states.length).toBeGreaterThan(1);
  });
});

describe("a spin lock made of CAS", () => {
  const lock = (cas: string) => {
    const code = `L:; MOV W0,#0; ${cas} W0,W10,[X20]; CBNZ W0,L; LDR W1,[X21]; ADD W1,W1,#1; STR W1,[X21]; STLR WZR,[X20]`;
    return { cores: [code, code], outcome: "y[0]=1" };
  };
  const armText = readFileSync(new URL("../../../model/arm.cat", import.meta.url), "utf8");
  const edited = (text: string) => ({ model: compileModel({ name: "arm.cat", text }) });

  test("is proved, under the Arm model or a copy of it", () => {
    expect(runSketch(lock("CASA")).verdict).toBe("forbidden");
    expect(runSketch(lock("CASA"), edited(armText)).verdict).toBe("forbidden");
  });

  test("is proved under an edited model", () => {
    const model = edited(armText.replace("let acquire-pc = [Q]", "let acquire-pc = [Q | X]"));
    expect(runSketch(lock("CASA"), model)).toMatchObject({ verdict: "forbidden", incomplete: [] });
  });

  test("is broken without the acquire", () => {
    expect(runSketch(lock("CAS")).verdict).toBe("allowed");
  });

  test.each([
    ["does not acquire", "CAS WZR,W11,[X20]; LDR W0,[X20]; DMB LD; LDR W1,[X21]", "0:X0=1 /\\ 0:X1=0 /\\ x[0]=1"],
    ["holds a reservation", "LDXR W0,[X20]; MOV W1,#5; CASA W1,W1,[X20]; STXR W2,W11,[X20]", "0:X0=0 /\\ x[0]=2"],
  ])("leaves the write-back to a CAS that %s", (_, code, outcome) => {
    const cores = [`L:; CBNZ WZR,L; ${code}`, "STR W10,[X21]; STLR W10,[X20]"];
    expect(runSketch({ cores, outcome }).verdict).toBe("allowed");
  });
});

describe("a core's identity", () => {
  function alike(...cores: string[]): boolean {
    const parsed = parse(textOf({ cores })) as AArch64Test;
    const [first, second] = aarch64Programs(parsed, new Memory(parsed), {});
    return first.identity() === second.identity();
  }

  test("ignores the names of labels but not their places", () => {
    expect(alike("A:; MOV X0,#1; CBZ X0,A", "B:; MOV X0,#1; CBZ X0,B")).toBe(true);
    expect(alike("A:; MOV X0,#1; CBZ X0,A", "MOV X0,#1; B:; CBZ X0,B")).toBe(false);
  });

  test("tells apart immediates, and code that takes its own address", () => {
    expect(alike("MOV X0,#1", "MOV X0,#2")).toBe(false);
    expect(alike("A:; ADR X0,A", "B:; ADR X0,B")).toBe(false);
  });
});
