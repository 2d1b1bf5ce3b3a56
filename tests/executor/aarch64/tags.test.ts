import { describe, expect, test } from "vitest";
import { run } from "../../../executor/run.js";
import { parse } from "../../../litmus/parse.js";
import { renderHerd } from "../../../viz/text/herd.js";
import { taggedText } from "../../model/tag-orderings.js";

/** All memory is green. X20 points to x, and X23 is a red pointer to it. */
const resultOf = (code: string, shown: string[], variants = "sync", initial = "") =>
  run(parse(taggedText({ cores: [code], shown, variants, initial })));

const valuesOf = (...given: Parameters<typeof resultOf>) => resultOf(...given).states.map(({ values }) => values);

const faults = (code: string, variants = "sync") =>
  valuesOf(code, ["fault(P0)"], variants, "int x[16];").map(([log]) => log.length > 0);

describe("an access through a pointer of the wrong colour", () => {
  const ACCESSES = [
    "LDR W0,[#]",
    "LDAPUR W0,[#,4]",
    "LDAPURSW X0,[#]",
    "STLR W0,[#]",
    "STLUR Q0,[#]",
    "STUR D0,[#,1]",
    "STP X0,X1,[#]",
    "STNP Q0,Q1,[#]",
    "LDIAPP X0,X1,[#]",
    "LDSMINB W0,W1,[#]",
    "CASP X0,X1,X2,X3,[#]",
    "SWPP X0,X1,[#]",
    "LDXR W0,[#]",
    "LD1 {V0.16B},[#]",
    "ST4 {V0.8B-V3.8B},[#]",
  ];

  test.each(ACCESSES)("faults in %s, unless its base is SP", (access) => {
    expect(faults(access.replace("#", "X23"))).toEqual([true]);
    expect(faults(access.replace("#", "X20"))).toEqual([false]);
    expect(faults(`MOV SP,X23; ${access.replace("#", "SP")}`)).toEqual([false]);
  });

  test.each([
    "LDR W0,[SP,X3]",
    "STP X0,X1,[SP,#16]!",
    "LDIAPP X0,X1,[SP],#16",
    "ADD SP,SP,#16; STLR X0,[SP,#-8]!",
    "LD1 {V0.16B},[SP],#16",
  ])("faults in %s, which has an index or moves SP", (access) => {
    expect(faults(`MOV SP,X23; ${access}`)).toEqual([true]);
  });

  test("faults if any granule that it touches has another tag", () => {
    expect(faults("STG X23,[X20]; LDUR X0,[X23,#8]")).toEqual([false]);
    expect(faults("STG X23,[X20]; LDUR X0,[X23,#9]")).toEqual([true]);
  });

  test("is no fault in a prefetch, nor in a load where only stores are checked", () => {
    expect(faults("PRFM PLDL1KEEP,[X23]")).toEqual([false]);
    expect(faults("LDR W0,[X23]", "store-only")).toEqual([false]);
    expect(faults("STR W0,[X23]", "store-only")).toEqual([true]);
  });
});

test.each([
  ["sync", 0n, 0n, 0n],
  ["precise", 0n, 0n, 0n],
  ["sync,skip", 0n, 1n, 0n],
  ["async", 1n, 1n, 1n],
  ["asym", 1n, 1n, 1n],
])("after a bad store under %s, x is %i, the core has gone on %i, and TFSR is %i", (variants, x, wentOn, status) => {
  const shown = ["0:X0", "0:TFSR_ELx", "x"];
  expect(valuesOf("STR W10,[X23]; MOV W0,#1", shown, variants, "int x;")).toEqual([[wentOn, status, x]]);
});

test("a synchronous fault undoes write-back", () => {
  expect(valuesOf("LDR W0,[X23],#4", ["0:X23"], "skip")).toEqual([["x:red"]]);
});

test("a fault that is tried again for ever is a hang", () => {
  const { states, hangs } = resultOf("LDR W0,[X23]", [], "handled");
  expect([states.length, hangs.length]).toEqual([0, 1]);
});

test.each([
  ["STG", ":green", 7n, 7n],
  ["STZG", ":green", 0n, 7n],
  ["ST2G", ":red", 7n, 7n],
  ["STZ2G", ":red", 0n, 0n],
])("%s leaves the second granule %s, and the data %i and %i", (mnemonic, second, low, high) => {
  const shown = ["tag(x)", "tag(x+16)", "x[0]", "x[2]"];
  const { places, states } = resultOf(`${mnemonic} X23,[X20]`, shown, "sync", "uint64_t x[4]={7,7,7,7};");
  const state = Object.fromEntries(places.map((place, i) => [place, states[0].values[i]]));
  expect(state).toEqual({ "[tag(x)]": ":red", "[tag(x+16)]": second, "x[0]": low, "x[2]": high });
});

test("LDG colours a pointer, and IRG gives it each colour that is not excluded", () => {
  expect(valuesOf("MOV X0,X21; LDG X0,[X20]", ["0:X0"], "sync", "tag(x)=:blue;")).toEqual([["y:blue"]]);
  const excluded = "0:X1={:green,:red,:black,:white,:cyan,:yellow};";
  expect(valuesOf("IRG X0,X20,X1", ["0:X0"], "sync", excluded)).toEqual([["x:blue"], ["x:magenta"]]);
});

test("herd7's log names a fault's label and pointer", () => {
  const log = renderHerd(resultOf("L0: LDR W0,[X23]", ["fault(P0:L0,x)", "fault(P0,y)"]));
  expect(log).toMatch(/Fault\(P0:L0,x:red,TagCheck\); +~Fault\(P0,y\);/);
});

describe("a loop that a fault may end", () => {
  const LOOPS = [
    "L: LDR W0,[X20]; CBZ W0,L",
    "L: LDAXR W0,[X20]; CBZ W0,L; STXR W1,W11,[X20]; CBNZ W1,L",
    "L: LDR W0,[X21]; LDR W1,[X20]; CBZ W1,L",
    "MOV W0,#5; L: SWP WZR,W0,[X20]; CBZ W0,L",
  ];
  const resultsOf = (loop: string, variants: string) => {
    const cores = [loop, "STR W10,[X21]; STR W10,[X20]; STG X23,[X20]"];
    const shown = ["0:X0", "0:X1", "fault(P0)"];
    const parsed = parse(taggedText({ cores, shown, variants }));
    return [run(parsed), run(parsed, { unroll: 3, without: ["waiting"] })];
  };

  test.each(LOOPS.flatMap((loop) => ["sync", "async", "asym"].map((variants) => [loop, variants])))(
    "%s is complete under %s, and has the states of the unrolled loop",
    (loop, variants) => {
      const [whole, unrolled] = resultsOf(loop, variants);
      expect([whole.incomplete, unrolled.incomplete]).toEqual([[], ["unroll"]]);
      expect(whole.states.map(({ values }) => values)).toEqual(unrolled.states.map(({ values }) => values));
    },
  );
});
