import { describe, expect, test } from "vitest";
import { conclude, explore, mergeTallies, prepareRun, run } from "../../executor/run.js";
import { parse } from "../../litmus/parse.js";
import { strongerOrderOnlyForbids } from "../../model/check/strength.js";
import { renderPretty } from "../../viz/text/pretty.js";
import { MODELS, modelOf } from "../reference/models.js";
import { testText } from "../reference/programs.js";

const testOf = (ending: string, cores: string[], declarations = "") =>
  parse(
    testText(
      cores.map((code, core) => code.replaceAll("@", `L${core}`).split("; ")),
      ending,
      declarations,
    ),
  );

const SC = "acyclic po | amo | rf | co | fr\nempty rmw & (fre; coe)";
const INCREMENT = "LDR W4,[X3]; ADD W4,W4,#1; STR W4,[X3]; STLR WZR,[X1]";
const CAS_COUNTER = "LDR W0,[X1]; @:; MOV W6,W0; ADD W2,W0,#1; CAS W0,W2,[X1]; CMP W0,W6; B.NE @";
const COUNTING = ["@:; ADD W4,W4,#1; LDAR W0,[X1]; CBZ W0,@; STLR W4,[X3]", "MOV W2,#1; STLR W2,[X1]"];

describe.each([
  ["arm", MODELS.arm],
  ["tso", MODELS.tso],
  ["a textbook model", modelOf(SC)],
])("under %s", (_, model) => {
  test.each([
    ["SWP", "MOV W2,#1; @:; SWPA W2,W0,[X1]; CBNZ W0,@"],
    ["LDSET", "MOV W2,#1; @:; LDSETA W2,W0,[X1]; TBNZ W0,#0,@"],
    ["a relaxed CAS", "MOV W2,#1; @:; MOV W0,#0; CAS W0,W2,[X1]; CBNZ W0,@; DMB LD"],
    [
      "a CAS made of exclusives, with the store first as clang lays it out",
      "MOV W2,#1; B @b; @a:; STXR W5,W2,[X1]; CBZ W5,@c; @b:; LDAXR W0,[X1]; CBZ W0,@a; CLREX; B @b; @c:",
    ],
    ["a swap made of exclusives", "MOV W2,#1; @:; LDAXR W0,[X1]; STXR W5,W2,[X1]; CBNZ W5,@; CBNZ W0,@"],
  ])("a spin on %s is complete", (_, lock) => {
    const result = run(testOf("forall (y=3)", Array(3).fill(`${lock}; ${INCREMENT}`)), { model });
    expect(result).toMatchObject({ verdict: "guaranteed", incomplete: [], hangs: [], positive: 6n });
  });

  test("a CAS is retried as often as other cores get in, unless --unroll says otherwise", () => {
    const counter = testOf("forall (x=4)", Array(4).fill(CAS_COUNTER));
    expect(run(counter, { model })).toMatchObject({ verdict: "guaranteed", incomplete: [] });
    expect(run(counter, { model, unroll: 2 })).toMatchObject({ verdict: "unknown", incomplete: ["unroll"] });
  });
});

test("a retry loop may store to a place of its own, but not to one that another core writes", () => {
  const push = "@:; LDXR W0,[X1]; STR W0,[X3]; MOV W2,#1; STXR W5,W2,[X1]; CBNZ W5,@";
  expect(run(testOf("exists (y=2)", [push, "MOV W2,#2; STR W2,[X1]"])).incomplete).toEqual([]);
  expect(run(testOf("exists (y=2)", [push, "MOV W2,#2; STR W2,[X3]"])).incomplete).toEqual(["unroll"]);
});

test.each([
  ["ends", "MOV W2,#2; STR W2,[X1]", 0],
  ["hangs", "MOV W2,#1; STR W2,[X1]", 1],
])("a spin that is entered through its delay loop %s", (_, other, hangs) => {
  const spin =
    "MOV W4,#2; B @b; @a:; LDR W0,[X1]; CMP W0,#2; B.EQ @c; ADD W4,W0,#2; @b:; SUBS W4,W4,#1; B.NE @b; B @a; @c:";
  const result = run(testOf("forall (0:X0=2)", [spin, other]));
  expect(result.incomplete).toEqual([]);
  expect(result.hangs).toHaveLength(hangs);
});

test("a retry loop does not feed on half of a wide atomic's write", () => {
  const retry = "MOV X8,X4; MOV X9,X5; CASP X4,X5,X6,X7,[X1]; CMP X4,X8; CCMP X5,X9,#0,EQ; B.NE @";
  const cores = ["MOV X4,#1; MOV X5,#1; LDSETP X4,X5,[X1]", `LDR X4,[X1]; LDR X5,[X1,#8]; @:; ${retry}`];
  expect(run(testOf("exists (0:X4=1)", cores, "uint64_t x[2];")).incomplete).toEqual([]);
  const casp = `LDR X4,[X1]; LDR X5,[X1,#8]; @:; ADD X6,X4,#1; MOV X7,X5; ${retry}`;
  expect(run(testOf("exists (0:X4=1)", [casp, cores[1]], "uint64_t x[2];")).incomplete).toEqual([]);
});

test("a loop that can go on changing things gives what --unroll 2 gives", () => {
  const counting = testOf("exists (y=4)", COUNTING);
  expect(run(counting)).toEqual(run(counting, { unroll: 2 }));
  expect(run(counting, { verdictOnly: true })).toMatchObject({ verdict: "unknown", incomplete: ["unroll"] });
});

test("two loops that keep each other going are cut", () => {
  const backOff = (own: string, other: string) =>
    `MOV W2,#1; @:; STLR WZR,[${own}]; STLR W2,[${own}]; LDAR W0,[${other}]; CBNZ W0,@`;
  expect(run(testOf("exists (x=0)", [backOff("X1", "X3"), backOff("X3", "X1")])).incomplete).toEqual(["unroll"]);
});

test.each(["empty W \\ (IW | L)", "empty A \\ domain(po; [W & L])"])("a cut is not hidden by %s", (axiom) => {
  expect(run(testOf("exists (y=4)", COUNTING), { model: modelOf(`${SC}\n${axiom}`) }).verdict).toBe("unknown");
});

test("a flag that needs several turns of a spin is raised", () => {
  const model = modelOf(`${SC}\nflag ~empty [R]; po; [R]; po; [R]; po; [R] as four`);
  const result = run(testOf("exists (x=1)", ["@:; LDR W0,[X1]; CBZ W0,@", "MOV W2,#1; STR W2,[X1]"]), { model });
  expect(result).toMatchObject({ flags: ["four"], incomplete: [] });
});

test("no read takes the write of its own instruction, even where the model would let it", () => {
  expect(
    run(testOf("exists (0:X0=5)", ["MOV W2,#5; SWP W2,W0,[X1]"]), { model: modelOf("acyclic po | rf | co | fr") })
      .verdict,
  ).toBe("forbidden");
});

test("an address may justify itself, where the model lets it", () => {
  const cores = [
    "LDR W0,[X1]; AND W6,W0,#1; MOV W2,#1; STR W2,[X3,W6,SXTW #2]",
    "LDR W0,[X3,#4]; AND W6,W0,#1; MOV W2,#1; SUB W6,W2,W6; STR W2,[X1,W6,SXTW #2]",
  ];
  const cycle = testOf("exists (0:X0=1 /\\ 1:X0=1)", cores, "int x[2]; int y[2];");
  expect(run(cycle, { model: modelOf("acyclic po-loc | rf | co | fr") }).verdict).toBe("allowed");
  expect(run(cycle).verdict).toBe("forbidden");
});

test.each([
  ["the second half of a pair", "LDR W0,[X3,#4]", "STP W2,W2,[X3,#0]", "int y[2];"],
  ["a narrower read", "LDRB W0,[X3]", "STR W2,[X3]", "int y;"],
])("a guessed address is found though it is no cell that is read: %s", (_, load, store, declarations) => {
  const cores = [
    `LDR W0,[X1]; AND X6,X0,#2; ADD X3,X3,X6,LSL #2; MOV W2,#1; ${store}`,
    `STR WZR,[X5]; ${load}; CBZ W0,@; @:; MOV W2,#1; STR W2,[X1]`,
  ];
  const cycle = testOf("exists (0:X0=1 /\\ 1:X0=1)", cores, `${declarations} 1:X5=w;`);
  expect(run(cycle, { model: modelOf("acyclic po-loc | rf | co | fr") }).verdict).toBe("allowed");
});

test("an asynchronous check may read a tag that waits for the checked store", () => {
  const cores = ["LDR W0,[X1]; CMP W0,#1; CSEL X6,X1,X7,EQ; STG X7,[X6]", "STG X3,[X3]; MOV W2,#1; STR W2,[X1]"];
  const cycle = testOf("exists (0:X0=1 /\\ 1:TFSR_ELx=1)", cores, "0:X7=x:red;");
  expect(run(cycle, { variants: ["async"] }).verdict).toBe("allowed");
});

test("guessed addresses do not walk through an array", () => {
  const core = (own: string, other: string) => `LDR X8,[${own}]; LDP W5,W6,[X8]; STP W2,W2,[X8,#8]; STR X7,[${other}]`;
  const declarations = "int t[4000]; int u[4000]; int *x=t; int *y=t; 0:X7=u; 1:X7=u;";
  const walkers = testOf("exists (0:X5=2)", [core("X1", "X3"), core("X3", "X1")], declarations);
  const options = { model: modelOf("acyclic po-loc | rf | co | fr"), timeout: 20 };
  expect(run(walkers, options)).toMatchObject({ verdict: "forbidden", incomplete: [] });
});

test("a checked store through a loaded pointer is not guessed to go to a tag", () => {
  const cores = ["LDR W0,[X3]; DMB SY; STR X7,[X1]", "LDR X8,[X1]; MOV W2,#1; STR W2,[X8]"];
  const tagged = testOf("exists (0:X0=1)", cores, "int t; int *x=t:green; 0:X7=y:green;");
  expect(run(tagged, { timeout: 20 })).toMatchObject({ verdict: "forbidden", incomplete: [] });
});

test("only the paths that some execution takes are built", () => {
  const branches = Array.from({ length: 40 }, (_, i) => `LDR W0,[X1]; CBZ W0,@x${i}; ADD W2,W2,#1; @x${i}:`).join("; ");
  const result = run(testOf("exists (0:X2=40)", [branches, "MOV W2,#1; STR W2,[X1]"]), { limits: { paths: 41 } });
  expect(result).toMatchObject({ verdict: "allowed", positive: 1n, negative: 40n });
});

test("a search that is long enough to be shared gives each searcher a part", () => {
  const counter = testOf("forall (x=5)", Array(5).fill(CAS_COUNTER));
  const parts = [0, 1].map((part) => explore(prepareRun(counter), { claim: (task) => task % 2 === part }));
  expect(parts.map(({ isWhole, states }) => [isWhole, states.length])).toEqual(Array(2).fill([false, 1]));
  expect(conclude(prepareRun(counter), mergeTallies(parts))).toEqual(run(counter));
});

describe("a verdict that rests on a point at which the architecture is weaker", () => {
  test.each([
    ["cu", "exists (y=1)", ["MOV W2,#1; LDXR W0,[X1]; STXR W5,W2,[X3]"], ""],
    [
      "ldnp",
      "exists (0:X8=x /\\ 0:X4=0)",
      ["LDR X8,[X7]; LDNP W4,W5,[X8]", "MOV W2,#1; STR W2,[X1]; STLR X1,[X7]"],
      "int x[2]; int y[2]; int *p=&y;",
    ],
    [
      "torn-ldxp",
      "exists (0:X4=0 /\\ 0:X5=1)",
      ["LDXP X4,X5,[X1]", "MOV X2,#1; MOV X3,#1; CASP X4,X5,X2,X3,[X1]"],
      "uint64_t x[2];",
    ],
  ])("names the variant %s, which allows the outcome", (variant, ending, cores, declarations) => {
    const subject = testOf(ending, cores, declarations);
    expect(run(subject)).toMatchObject({ verdict: "forbidden", caveats: [variant] });
    expect(renderPretty(run(subject))).toContain(`--variant ${variant}`);
    expect(run(subject, { variants: [variant] })).toMatchObject({ verdict: "allowed", caveats: [] });
  });

  test("is not confused with one that merely touches such a point", () => {
    expect(run(testOf("exists (y=2)", ["MOV W2,#1; LDXR W0,[X1]; STXR W5,W2,[X3]"])).caveats).toEqual([]);
  });
});

describe("that more order only forbids more", () => {
  test.each(["arm", "arm-rcsc", "sc", "tso"])("is shown from the shape of %s", (name) => {
    expect(strongerOrderOnlyForbids(MODELS[name])).toBe(true);
  });

  test.each([
    "acyclic [Q]; po | rf",
    "acyclic ([R]; po; [DMB.LD]; po; [M]) | ([W]; po; [DMB.SY | DSB.SY | DSB.LD]; po) | rf",
    "acyclic po; [DMB.SY]; po | rf",
    "acyclic [R \\ A]; po | rf",
    "acyclic po \\ (po; po) | rf",
    "acyclic ([Q]; po; rf)+; po | rf",
  ])("is not claimed of %s", (axiom) => {
    expect(strongerOrderOnlyForbids(modelOf(axiom))).toBe(false);
  });
});
