import fc from "fast-check";
import { expect, test } from "vitest";
import { printProposition, printTest } from "../../litmus/print.js";
import { examine } from "../../mapping/counterexample.js";
import { parseMapping, SHIPPED_MAPPINGS, shippedMapping } from "../../mapping/table/parse.js";
import { tableTranslator } from "../../mapping/table/translator.js";
import { type VerifyOptions, verifyTests } from "../../mapping/verdict.js";
import { shippedModel } from "../../model/shipped.js";
import { calculations, races, type Sketch, testOf } from "../c/programs.js";

/** Each mapping is a shipped one's name, or the text of a file after its first line. */
const translatorOf = (...mappings: string[]) =>
  tableTranslator(
    mappings.map((text) =>
      SHIPPED_MAPPINGS.includes(text)
        ? shippedMapping(text)
        : parseMapping({ name: "m.map", text: `mapping 1\n${text}` }),
    ),
  );

const verdictOf = (sketch: Sketch, mappings: string[], options?: VerifyOptions) =>
  verifyTests([testOf(sketch)], translatorOf(...mappings), options)[0];

function counterexampleOf(sketch: Sketch, mappings: string[], options?: VerifyOptions) {
  const verdict = verdictOf(sketch, mappings, options);
  if (verdict.kind !== "failed") throw new Error(`the test is ${verdict.kind}`);
  return examine(verdict, translatorOf(...mappings), options);
}

const RUNS = Number(process.env.MAPPING_RUNS ?? 60);
const PLAIN_ACQUIRE = "extends armv8\nload acquire 32: LDR {result},[{address}]";
const MP = {
  threads: ["store(x, 1, rlx); store(y, 1, rel);", "int r0 = load(y, acq); int r1 = load(x, rlx);"],
  ending: "exists (1:r0=0 /\\ 1:r1=0)",
};
const LB = {
  threads: ["int r0 = load(x, rlx); store(y, 1, rlx);", "int r0 = load(y, rlx); store(x, 1, rlx);"],
  ending: "locations [0:r0; 1:r0;]",
};

test.each(["armv8", "lse128"])(
  "code compiled with %s computes what the C does",
  { timeout: RUNS * 2000 },
  (mapping) => {
    const property = fc.property(calculations, (sketch) => {
      expect(verdictOf(sketch, [mapping])).toEqual({ kind: "passed", programs: 1 });
    });
    fc.assert(property, { seed: 2, numRuns: RUNS });
  },
);

test.each(["armv8", "rcpc2"])("%s is sound on random threads", { timeout: RUNS * 2000 }, (mapping) => {
  const kinds = fc.sample(races, { seed: 3, numRuns: RUNS }).map((sketch) => verdictOf(sketch, [mapping]).kind);
  expect(new Set(kinds.filter((kind) => kind !== "racy"))).toEqual(new Set(["passed"]));
});

test("every state counts, whatever the condition or the filter asks", () => {
  expect(verdictOf(MP, [PLAIN_ACQUIRE])).toMatchObject({ kind: "failed", values: [1n, 0n] });
  expect(verdictOf({ ...MP, ending: "filter (1:r0=0) exists (1:r1=0)" }, [PLAIN_ACQUIRE]).kind).toBe("failed");
});

test("a racy test is no counterexample", () => {
  const threads = [`*d = 1; ${MP.threads[0]}`, `*d = 2; ${MP.threads[1]}`];
  expect(verdictOf({ ...MP, threads }, [PLAIN_ACQUIRE]).kind).toBe("racy");
});

test("a spin loop and an array are compiled and checked completely", () => {
  const threads = ["d[1] = 5; store(y, 1, rel);", "int i = 0; while (!i) i = load(y, acq); int r = d[i];"];
  expect(verdictOf({ threads, initial: "int d[2];", ending: "locations [1:r; d;]" }, ["rcpc"]).kind).toBe("passed");
});

test("what was not searched to its end never passes", () => {
  const counting = {
    threads: ["store(x, 1, rlx);", "int n = 0; while (!load(x, rlx)) n++;"],
    ending: "locations [1:n;]",
  };
  expect(verdictOf(counting, ["armv8"])).toMatchObject({ kind: "incomplete", reason: expect.stringMatching(/^in C/) });
  const wide = {
    parameters: "_Atomic __int128* x",
    threads: ["store(x, 1, rlx);", "store(x, 2, rlx);"],
    ending: "locations [x;]",
  };
  expect(verdictOf(wide, ["lse"], { unroll: 0 })).toMatchObject({ kind: "incomplete" });
  expect(verdictOf(wide, ["lse"]).kind).toBe("passed");
});

test.each([
  ["fence any: NOP", "no row for store relaxed 32"],
  ["extends armv8\nload acquire 32: LDR {result},[{address},#64]", "outside every location"],
])("a test is not checked under %s", (mapping, reason) => {
  expect(verdictOf(MP, [mapping])).toMatchObject({ kind: "not-checked", reason: expect.stringContaining(reason) });
});

test("a row that never ends is a counterexample", () => {
  const stuck = "extends armv8\nload acquire 32: stuck: B stuck";
  expect(verdictOf(MP, [stuck])).toMatchObject({ kind: "failed", symptom: "hang" });
});

test("a row that waits for a value that need not come back is a counterexample, unless C waits too", () => {
  const waiting = `extends armv8
    store release 32: wait: LDR {t0},[{address}]; CBNZ {t0},wait; STLR {value},[{address}]`;
  const racing = { threads: ["store(x, 1, rel);", "store(x, 2, rlx);"], ending: "locations [x;]" };
  expect(counterexampleOf(racing, [waiting])).toMatchObject({ symptom: "hang", faults: [{ line: 3 }] });
  const stuck = {
    threads: ["while (load(x, rlx) != 1);", "store(x, 1, rlx); store(x, 2, rlx);"],
    ending: "locations [x;]",
  };
  expect(verdictOf(stuck, ["armv8"]).kind).toBe("passed");
});

test("two exchanges and an acquire load are ordered less by Arm's model than by C, under each mapping", () => {
  const reader = "int r0 = exchange(y, 2, rlx); exchange(y, 3, rlx); int r1 = load(y, acq); int r2 = load(x, rlx);";
  const sketch = { threads: [MP.threads[0], reader], ending: "locations [1:r0; 1:r2;]" };
  for (const mapping of SHIPPED_MAPPINGS) expect(verdictOf(sketch, [mapping])).toMatchObject({ values: [1n, 0n] });
});

test("a load of a const object may not store, unless C stores to it too", () => {
  const loading = (rest: string) => ({
    parameters: "const _Atomic __int128* x",
    threads: [`__int128 r0 = load(x, acq); ${rest}`],
    ending: "locations [0:r0;]",
  });
  for (const mapping of ["armv8", "lse"]) {
    expect(verdictOf(loading(""), [mapping])).toMatchObject({ kind: "failed", symptom: "const-store" });
  }
  expect(verdictOf(loading(""), ["lse2"]).kind).toBe("passed");
  expect(verdictOf(loading("store((_Atomic __int128*)x, 1, rlx);"), ["armv8"]).kind).toBe("passed");
});

test("a mix runs each combination of distinct rows, and can fail where its parts pass", () => {
  expect(verdictOf(MP, ["armv8", "lse", "rcpc", "rcpc2"])).toEqual({ kind: "passed", programs: 6 });
  const sb = {
    threads: ["store(x, 1, sc); int r0 = load(y, sc);", "store(y, 1, sc); int r0 = load(x, sc);"],
    ending: "locations [0:r0; 1:r0;]",
  };
  const trailing = `extends rcpc
    load seq_cst 32: LDAPR {result},[{address}]
    store seq_cst 32: STLR {value},[{address}]; DMB ISH`;
  expect([[trailing], ["armv8"], ["armv8", trailing]].map((mix) => verdictOf(sb, mix).kind)).toEqual([
    "passed",
    "passed",
    "failed",
  ]);
});

test("a result is unused when it is dropped, or kept in a local that nothing reads", () => {
  const zero = "extends lse\nexchange any 32 unused: SWP{A}{L} {value},WZR,[{address}]";
  const kindWith = (exchange: string, also = "") => {
    const threads = [MP.threads[0], `${exchange} fence(acq); int r1 = load(x, rlx);`];
    return verdictOf({ threads, ending: `locations [1:r1; y; ${also}]` }, [zero]).kind;
  };
  expect(kindWith("exchange(y, 2, rlx);")).toBe("failed");
  expect(kindWith("int r0 = exchange(y, 2, rlx);")).toBe("failed");
  expect(kindWith("int r0 = exchange(y, 2, rlx);", "1:r0;")).toBe("passed");
});

test("a loop that adds into the register of its operand is caught when it retries", () => {
  const clobbering = `extends armv8
    fetch_add any 32:
      loop: LDXR {result},[{address}]; ADD {value},{value},{result}; STXR {status},{value},[{address}]; CBNZ {status},loop`;
  const sketch = { initial: "x=1;", threads: ["fetch_add(x, 1, rlx);"], ending: "locations [x;]" };
  expect(verdictOf(sketch, [clobbering])).toMatchObject({ kind: "failed", values: [3n] });
});

test("a counterexample is shrunk to what matters, and blames the row", () => {
  const threads = [
    "store(d, 1, sc);",
    "store(x, 1, sc); fence(sc); store(y, 1, sc);",
    "int r0 = load(y, acq); int r1 = load(x, acq); int r2 = load(d, rlx);",
  ];
  const { source, compiled, faults } = counterexampleOf({ threads, ending: "locations [2:r0; 2:r1; 2:r2; x;]" }, [
    PLAIN_ACQUIRE,
  ]);
  const statements = printTest(source.test).match(/atomic_\w+\(.*\)/g);
  expect(statements?.map((line) => line.replace(/atomic_|_explicit|memory_order_/g, ""))).toEqual([
    "store(x, 1, relaxed)",
    "store(y, 1, release)",
    "load(y, acquire)",
    "load(x, relaxed)",
  ]);
  expect(printProposition(source.test.condition.proposition)).toBe("1:r0=1 /\\ 1:r1=0");
  expect([source.explanation?.verdict, compiled.explanation?.verdict]).toEqual(["forbidden", "allowed"]);
  expect(faults).toEqual([
    { file: "m.map", line: 3, operation: "load acquire 32", instructions: ["LDR {result},[{address}]"] },
  ]);
});

test("load buffering passes under c20, and under rc11 fails with no row to blame", () => {
  expect(verdictOf(LB, ["armv8"]).kind).toBe("passed");
  expect(counterexampleOf(LB, ["armv8"], { model: shippedModel("rc11") }).faults).toEqual([]);
});
