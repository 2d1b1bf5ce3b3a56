import { describe, expect, test } from "vitest";
import { forEachExecution } from "../../executor/executions.js";
import { run } from "../../executor/run.js";
import { parse } from "../../litmus/parse.js";
import { survivesRemoval } from "../../model/check/removal.js";
import { SHIPPED_MODELS, shippedModel } from "../../model/shipped.js";
import { modelOf } from "../reference/models.js";
import { testText } from "../reference/programs.js";

const outcome = (cores, ending, options = {}, declarations = "") =>
  run(parse(testText(cores, ending, declarations)), options);
const copies = (count, code) =>
  Array.from({ length: count }, (_, core) => code.map((line) => line.replace("@", `L${core}`)));
const values = (result) => result.states.map((state) => state.values);
const factorial = (n) => (n < 2n ? 1n : n * factorial(n - 1n));

const INCREMENT = ["MOV W2,#1", "LDADD W2,W0,[X1]"];
const PUBLISH = ["MOV W2,#1", "STR W2,[X1]", "STLR W2,[X3]"];
const COUNT_TURNS = ["@:", "ADD W5,W5,#1", "LDR W0,[X3]", "CBZ W0,@"];

test("message passing past 64 events", () => {
  const writes = Array.from({ length: 70 }, (_, i) => `STR W2,[X1,#${4 * i}]`);
  const cores = (release) => [
    ["MOV W2,#1", ...writes, `${release} W2,[X3]`],
    ["LDAPUR W0,[X3]", "LDR W4,[X1,#276]"],
  ];
  const ask = (release) => outcome(cores(release), "exists (1:X0=1 /\\ 1:X4=0)", {}, "int x[70];").verdict;
  expect([ask("STLR"), ask("STR")]).toEqual(["forbidden", "allowed"]);
});

describe("identical cores", () => {
  test("are counted exactly past 2^53", () => {
    expect(outcome(copies(25, INCREMENT), "forall (x=25)")).toMatchObject({
      verdict: "guaranteed",
      positive: factorial(25n),
    });
  });

  test("give every state when two of many show a register", () => {
    const result = outcome(copies(14, INCREMENT), "exists (0:X0=3 /\\ 5:X0=13)");
    expect(result.states).toHaveLength(14 * 13);
    expect(new Set(result.states.map((state) => state.executions))).toEqual(new Set([factorial(12n)]));
  });

  test("that only read are counted exactly", () => {
    const result = outcome([["MOV W2,#1", "STR W2,[X1]"], ...copies(60, ["LDR W0,[X1]"])], "exists (1:X0=1)");
    expect([result.positive, result.negative]).toEqual([2n ** 59n, 2n ** 59n]);
  });

  const twoThreads = (initial, body, condition) =>
    parse(`C twins\n{ ${initial} }\nP0(atomic_int* x) { ${body} }\nP1(atomic_int* x) { ${body} }\n${condition}`);

  test("in C differ if the initial state widens a local of one", () => {
    const widened = twoThreads("x=-1; int64_t 1:r;", "int r = atomic_load(x);", "exists (0:r=-1 /\\ 1:r=-1)");
    expect(values(run(widened))).toEqual([[-1n, -1n]]);
  });

  test("in C report a fault that only one of them meets at a time", () => {
    const body = "int r = atomic_fetch_add(x, 1); if (r == 0) r = 1; else r = 1 / (r - 1);";
    expect(() => run(twoThreads("", body, "exists (x=2)"))).toThrow("P0 faults at r = 1 / (r - 1): division by zero");
  });

  test("stop at the limit on states", () => {
    const shown = `locations [${copies(12, [])
      .map((_, core) => `${core}:X0;`)
      .join(" ")}]`;
    const result = outcome(copies(12, INCREMENT), `${shown}\nexists (x=0)`, { limits: { states: 100 } });
    expect(result).toMatchObject({ verdict: "unknown", incomplete: ["states"] });
  });
});

describe("loops", () => {
  const WAIT = ["L1:", "LDAPR W0,[X3]", "CBZ W0,L1", "LDR W4,[X1]"];

  test("one that only waits gives a complete answer", () => {
    expect(outcome([PUBLISH, WAIT], "exists (1:X4=0)")).toMatchObject({ verdict: "forbidden", incomplete: [] });
    expect(outcome([PUBLISH, WAIT], "exists (1:X4=0)", { without: ["waiting"] })).toMatchObject({
      verdict: "unknown",
      incomplete: ["unroll"],
    });
  });

  test("the shipped models all let waiting turns be left out", () => {
    expect(SHIPPED_MODELS.filter((name) => !survivesRemoval(shippedModel(name)))).toEqual([]);
  });

  test("waiting is not left out under a model in which fewer reads can mean more order", () => {
    const model = modelOf("acyclic (po \\ (po; po)) | rf | co | fr");
    expect(outcome([PUBLISH, WAIT], "exists (1:X4=2)", { model }).incomplete).toEqual(["unroll"]);
  });

  test("one that counts its turns is cut, and never called forbidden", () => {
    const cores = [PUBLISH, ...copies(1, COUNT_TURNS)];
    const result = outcome(cores, "exists (1:X5=4)");
    expect(result).toMatchObject({ verdict: "unknown", incomplete: ["unroll"] });
    expect(values(result)).toEqual([[1n], [2n], [3n]]);
    expect(outcome(cores, "exists (1:X5=4)", { unroll: 3 }).verdict).toBe("allowed");
  });

  test("a cut is reported when another core waits for the one that is cut", () => {
    const counter = [...copies(1, COUNT_TURNS)[0], "STR W0,[X1]"];
    const waiter = ["MOV W2,#1", "STR W2,[X3]", "L1:", "LDR W0,[X1]", "CBZ W0,L1"];
    expect(outcome([counter, waiter], "exists (0:X5=9)").verdict).toBe("unknown");
  });

  test("a cut that no execution reaches leaves the answer complete", () => {
    expect(outcome(copies(1, COUNT_TURNS), "exists (0:X5=2)", {}, "y=1;")).toMatchObject({
      verdict: "forbidden",
      incomplete: [],
    });
  });

  test("a cut is reported when only a write from beyond it leads there", () => {
    const buffered = parse(`AArch64 buffered
      { z=5; 0:X1=x; 0:X2=z; 0:X3=y; 1:X1=x; 1:X3=y; }
      P0              | P1          ;
      LDR W0,[X1]     | LDR W0,[X3] ;
      ADD W4,W0,#5    | STR W0,[X1] ;
      CAS W4,WZR,[X2] |             ;
      LDR W5,[X2]     |             ;
      L: CBZ W5,E     |             ;
      SUB W5,W5,#1    |             ;
      B L             |             ;
      E: MOV W6,#1    |             ;
      STR W6,[X3]     |             ;
      exists (0:X0=1)`);
    expect(run(buffered, { unroll: 2 })).toMatchObject({ verdict: "unknown", incomplete: ["unroll"] });
    expect(run(buffered)).toMatchObject({ verdict: "allowed", incomplete: [] });
    expect(run(buffered, { model: shippedModel("sc") })).toMatchObject({ verdict: "forbidden", incomplete: [] });
  });

  test("a cut is reported when that write is on no path within the limit", () => {
    const load = (name) => `atomic_load_explicit(${name}, memory_order_relaxed)`;
    const store = (name, value) => `atomic_store_explicit(${name}, ${value}, memory_order_relaxed);`;
    const buffered = parse(`C buffered
      { z=5; }
      P0(atomic_int* x, atomic_int* y, atomic_int* z) {
        int r = ${load("x")};
        if (r == 0) ${store("z", 0)}
        int n = ${load("z")};
        int i = 0;
        while (i < n) i++;
        if (i == 5) ${store("y", 1)}
      }
      P1(atomic_int* x, atomic_int* y) { ${store("x", load("y"))} }
      exists (0:r=1)`);
    const ask = (name, unroll) => run(buffered, { model: shippedModel(name), unroll }).verdict;
    expect([ask("c20", 2), ask("c20", 5), ask("rc11", 2)]).toEqual(["unknown", "allowed", "forbidden"]);
  });

  test("a cut is reported under a model that asks for an event from beyond it", () => {
    const countDown = ["LDR W5,[X1]", "L0:", "SUB W5,W5,#1", "CBNZ W5,L0", "STLR W5,[X3]"];
    const ask = (unroll) => outcome([countDown], "exists (0:X5=0)", { model: modelOf("~empty L"), unroll }, "x=5;");
    expect([ask(2).verdict, ask(4).verdict]).toEqual(["unknown", "allowed"]);
  });

  test("one whose branches follow no load runs to its end, or to the limit on steps", () => {
    const code = ["MOV W5,#30", "L0:", ...INCREMENT, "SUB W5,W5,#1", "CBNZ W5,L0"];
    expect(values(outcome([code], "exists (x=0)"))).toEqual([[30n]]);
    expect(() => outcome([code], "exists (x=0)", { limits: { steps: 50 } })).toThrow(/--limit steps=N/);
  });
});

describe("computed addresses", () => {
  const CHASE = ["LDR X4,[X1]", "LDR W0,[X4]"];

  test("follow each pointer that can be stored", () => {
    const result = outcome([["STR X3,[X1]"], CHASE], "exists (1:X0=0)", {}, "int *x=z; y=1; z=2;");
    expect(values(result)).toEqual([[1n], [2n]]);
  });

  test("are found when only a later store of the same core makes them possible", () => {
    const index = ["LDR W4,[X3]", "LDR W0,[X3,W4,SXTW]", "MOV W2,#4", "STR W2,[X1]"];
    const echo = ["LDR W4,[X1]", "STR W4,[X3]"];
    const model = modelOf("acyclic po-loc | rf | co | fr");
    expect(outcome([index, echo], "exists (0:X0=7)", { model }, "int y[2]={0,7};").verdict).toBe("allowed");
  });

  test("fault only if an allowed execution gets there", () => {
    const reader = (load) => [`${load} W5,[X3]`, "CBZ W5,L1", ...CHASE, "L1:"];
    const ask = (load) =>
      outcome([["STR X3,[X1]", "MOV W2,#1", "STLR W2,[X3]"], reader(load)], "exists (1:X0=1)", {}, "int *x;");
    expect(ask("LDAPR").verdict).toBe("allowed");
    expect(() => ask("LDR")).toThrow(/P1 faults at LDR W0,\[X4\]: this reads 4 bytes at .*, outside every location/);
  });
});

test("a value that depends on itself makes the answer incomplete", () => {
  const cores = [
    ["LDR W0,[X1]", "STR W0,[X3]"],
    ["LDR W0,[X3]", "STR W0,[X1]"],
  ];
  const model = modelOf("acyclic po-loc | rf | co | fr");
  expect(outcome(cores, "exists (0:X0=42)", { model })).toMatchObject({ verdict: "unknown", incomplete: ["thin-air"] });
  expect(outcome(cores, "exists (0:X0=42)").verdict).toBe("forbidden");
});

test("a search that is stopped keeps what it found, and forbids nothing", () => {
  const cores = Array.from({ length: 12 }, (_, core) => [`MOV W2,#${core + 1}`, "SWP W2,W0,[X1]"]);
  const subject = parse(testText(cores, "exists (x=0)"));
  const stopped = run(subject, {}, (progress) => progress.states > 1);
  expect(stopped).toMatchObject({ verdict: "unknown", incomplete: ["interrupted"] });
  expect(stopped.states.length).toBeGreaterThan(1);
  expect(run(subject, { timeout: 0 })).toMatchObject({ verdict: "unknown", incomplete: ["timeout"] });
});

test("an execution can be examined after the search has moved on", () => {
  const subject = parse(testText([PUBLISH, ["LDAPUR W0,[X3]", "LDR W4,[X1]"]], "exists (1:X0=1 /\\ 1:X4=0)"));
  const model = modelOf("acyclic po | rf | co | fr as order");
  const candidates = [];
  forEachExecution(subject, { model }, { axioms: [] }, (execution) => candidates.push(execution) < 0);
  const forbidden = candidates.filter((execution) => !execution.passes(model.axioms[0]));
  expect(candidates).toHaveLength(4);
  expect(forbidden.map((execution) => execution.values)).toEqual([[1n, 0n]]);
  const { events, edges } = forbidden[0];
  const named = edges(model.definitions.get("fr")).map((edge) => edge.map((event) => events[event].origin.text));
  expect(named).toEqual([["LDR W4,[X1]", "STR W2,[X1]"]]);
});

test("with Variant=torn-ldxp, an LDXP tears unless its STXP succeeds", () => {
  const writer = ["MOV X2,#1", "LDXP X6,X7,[X1]", "STXP W8,X2,X2,[X1]"];
  const reader = ["LDXP X4,X5,[X1]", "STXP W8,X4,X5,[X1]"];
  const ask = (variant, status) => {
    const text = testText([writer, reader], `exists (1:X4=1 /\\ 1:X5=0 /\\ 1:X8=${status})`, "uint64_t x[2];");
    return run(parse(text.replace("{", `Variant=${variant}\n{`))).verdict;
  };
  expect([ask("torn-ldxp", 1), ask("torn-ldxp", 0), ask("mixed", 1)]).toEqual(["allowed", "forbidden", "forbidden"]);
});

test("a model is refused for a language whose orderings it does not know", () => {
  const inC = parse("C t\n{}\nP0(atomic_int *x) { atomic_store(x, 1); }\nexists (x=1)");
  expect(() => run(inC, { model: shippedModel("arm") })).toThrow(/arm is for AArch64 tests/);
  expect(() => outcome([PUBLISH], "exists (x=1)", { model: shippedModel("rc11") })).toThrow(/rc11 is for C tests/);
  expect(run(inC, { model: shippedModel("sc") }).verdict).toBe("allowed");
});

test("a core that never ends can be stopped, however high the limit on steps", () => {
  const options = { timeout: 0, limits: { steps: Number.MAX_SAFE_INTEGER } };
  expect(outcome([["L0:", "ADD X0,X0,#1", "B L0"]], "exists (0:X0=1)", options).incomplete).toEqual(["timeout"]);
});
