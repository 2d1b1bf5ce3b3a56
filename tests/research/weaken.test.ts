import { describe, expect, it } from "vitest";
import { parse } from "../../litmus/parse.js";
import { weaken } from "../../research/weaken.js";
import { changesIn, edited, example, fromCycle, model, PERVERSE, statesOf, twoCores } from "./samples.js";

const sets = (test, options = {}) => weaken(test, options).weakenings.map(changesIn);
const refusals = ({ refused }) =>
  refused.map(({ change, adds }) => `${changesIn({ changes: [change] })}: ${adds.values ?? adds.kind}`);
const STALE = "exists (1:X0=1 /\\ 1:X2=0)";

describe("weaken", () => {
  it("turns the LDAR of message passing into LDAPUR, and no further", () => {
    const answer = weaken(example("mp+stlr+ldar"));
    expect(answer.weakenings.map(changesIn)).toEqual([["P1: LDAR W0,[X3] to LDAPUR W0,[X3] or LDAPR W0,[X3]"]]);
    expect(refusals(answer)).toEqual(["P0: STLR W0,[X3] to STR W0,[X3]: 1,0", "P1: LDAR W0,[X3] to LDR W0,[X3]: 1,0"]);
  });

  it("refuses that in store buffering, with the state that it would add", () => {
    const answer = weaken(example("sb+stlr-ldars"));
    expect(answer.weakenings).toEqual([]);
    expect(refusals(answer)).toContain("P0: LDAR W2,[X3] to LDAPUR W2,[X3] or LDAPR W2,[X3]: 0,0");
  });

  it("keeps to the architecture", () => {
    expect(sets(example("mp+stlr+ldar"), { arch: "armv8.3-a" })).toEqual([["P1: LDAR W0,[X3] to LDAPR W0,[X3]"]]);
    expect(sets(example("mp+stlr+ldar"), { arch: "armv8-a" })).toEqual([]);
  });

  it("lists each way to drop one of two orderings that do the same job", () => {
    const test = twoCores("MOV W0,#1; STR W0,[X1]; DSB SY; STLR W0,[X3]", "SWPAL W5,W0,[X3]; ISB; LDR W2,[X1]", STALE);
    const answer = weaken(test);
    const reader = ["P1: SWPAL W5,W0,[X3] to SWPA W5,W0,[X3]", "P1: remove ISB"];
    expect(answer.weakenings.map(changesIn).sort()).toEqual([
      ["P0: DSB SY to DMB ST", "P0: STLR W0,[X3] to STR W0,[X3]", ...reader],
      ["P0: remove DSB SY", ...reader],
    ]);
    expect(answer.weakenings.flatMap(refusals).sort()).toEqual([
      "P0: STLR W0,[X3] to STR W0,[X3]: 1,0",
      "P0: remove DSB SY: 1,0",
    ]);
    for (const weakening of answer.weakenings) expect(statesOf(edited(test, weakening))).toEqual(statesOf(test));
  });

  it("finds the plain form of an address", () => {
    const test = twoCores("ADD X1,X1,#4; STLUR WZR,[X1,#-4]", "LDIAPP W0,W2,[X3],#8", "exists (1:X0=0)", "int y[2];");
    expect(sets(test)).toEqual([
      ["P0: STLUR WZR,[X1,#-4] to STUR WZR,[X1,#-4]", "P1: LDIAPP W0,W2,[X3],#8 to LDP W0,W2,[X3],#8"],
    ]);
  });

  it("refuses a change that lets the test fault", () => {
    const reader = "LDAPR W0,[X3]; CBZ W0,out; LDR X4,[X1]; LDR W2,[X4]; out:";
    const test = twoCores("STR X5,[X1]; MOV W0,#1; STLR W0,[X3]", reader, "exists (1:X0=1)", "uint64_t x; 0:X5=z;");
    expect(refusals(weaken(test))).toEqual([
      "P0: STLR W0,[X3] to STR W0,[X3]: fault",
      "P1: LDAPR W0,[X3] to LDR W0,[X3]: fault",
    ]);
  });

  it("claims nothing from a search that was cut short", () => {
    const test = example("mp+stlr+ldar");
    expect(weaken(test, { limits: { states: 2 } })).toMatchObject({
      weakenings: [],
      refused: [],
      incomplete: ["states"],
    });
    expect(weaken(test, { timeout: 1e-9 })).toMatchObject({ weakenings: [], incomplete: ["timeout"] });
  });

  it("does not take it for granted that a user's model is monotone", () => {
    // With the LDAR, the release orders nothing and all four states occur; with LDAPUR, one goes away.
    const answer = weaken(example("mp+stlr+ldar"), { model: model(PERVERSE) });
    expect(answer.assumesMonotone).toBe(false);
    expect(answer.weakenings.map(changesIn)).toEqual([
      ["P0: STLR W0,[X3] to STR W0,[X3]", "P1: LDAR W0,[X3] to LDR W0,[X3]"],
    ]);
  });

  it("agrees with trying every variant", () => {
    const copy = model('"copy"\ninclude "arm.cat"');
    for (const edges of [
      "DMB.SYdWWLL Rfe DMB.SYdRRAA Fre",
      "DMB.SYdWRLA Fre PodWRLA Fre",
      "L Rfe A DpDatadW L Rfe A DMB.SYdRR Fre",
    ]) {
      const everything = weaken(fromCycle(edges), { model: copy, max: 99 });
      expect(everything.assumesMonotone).toBe(false);
      expect(sets(fromCycle(edges), { max: 99 }).sort()).toEqual(everything.weakenings.map(changesIn).sort());
    }
  });

  it("says when it lists only some", () => {
    const test = parse(fromCycle("DMB.SYdWRLA Fre ".repeat(3)).source.text);
    expect(weaken(test, { max: 8 })).toMatchObject({ more: false, weakenings: { length: 8 } });
    expect(weaken(test, { max: 7 }).more).toBe(true);
  });
});
