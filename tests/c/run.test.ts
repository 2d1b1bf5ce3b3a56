import { expect, test } from "vitest";
import { runC } from "./programs.js";

test.each([
  ["int8_t r = 200;", -56n],
  ["int r = (uint8_t)-1 + 1;", 256n],
  ["int r = -1 < 1u;", 0n],
  ["int r = -1 < 1l;", 1n],
  ["long r = 0xffffffff + 1;", 0n],
  ["long r = 4294967295 + 1;", 4294967296n],
  ["int r = -7 / 2 * 10 + -7 % 2;", -31n],
  ["int r = -8 >> 1;", -4n],
  ["_Bool r = 256;", 1n],
  ["int r = 010;", 8n],
  ["__int128 r = (__int128)-1 << 100;", -(1n << 100n)],
  ["int r = 0 && 1 / 0;", 0n],
  ["int r = 0; for (int i = 0; i < 50; i++) r += i;", 1225n],
  ["store(x, 6, rlx); fetch_sub(x, 1, rlx); fetch_xor(x, 3, rlx); int r = exchange(x, 0, rlx);", 6n],
  ["store(x, 5, rlx); int r = 1; cas(x, &r, 2, sc, sc);", 5n],
  ["store(x, 5, rlx); cas(x, d, 2, sc, sc); int r = *d;", 5n],
  ["d[1] = 4; int r = *(d + 1) + d[2];", 7n],
])("%s", (body, value) => {
  const { states, incomplete } = runC({ initial: "int d[3]={0,2,3};", threads: [body], ending: "locations [0:r;]" });
  expect([states.map((state) => state.values[0]), incomplete]).toEqual([[value], []]);
});

test.each([
  ["int r = 1 / load(x, rlx);", /division by zero/],
  ["int r = 1 << (load(x, rlx) + 32);", /shift/],
  ["int r = d[load(x, rlx) + 1];", /outside every location|past the end/],
])("%s faults", (body, message) => {
  expect(() => runC({ threads: [body] })).toThrow(message);
});

const READ_BOTH = "int r0 = load(y, acq); int r1 = load(x, rlx);";
const PUBLISH = "store(x, 1, rlx); store(y, 1, rel);";
const FENCED_READ = "fence(acq); int r1 = load(x, rlx);";
const STALE = "1:r0=1 /\\ 1:r1=0";
const BOTH_ONE = "0:r0=1 /\\ 1:r0=1";
const BOTH_ZERO = "0:r0=0 /\\ 1:r0=0";
const mirrored = (body: string) => [body, body.replace(/\b[xy]\b/g, (name) => (name === "x" ? "y" : "x"))];

const CASES: [name: string, threads: string[], outcome: string, rc11: string, c20?: string][] = [
  ["release and acquire", ["store(x, 1, rlx); store(y, 1, rel);", READ_BOTH], STALE, "forbidden"],
  ["a fence after a fetch", [PUBLISH, `fetch_add(y, 1, rlx); ${FENCED_READ}`], "y=2 /\\ 1:r1=0", "forbidden"],
  ["a fence after a reduction", [PUBLISH, `store_add(y, 1, rlx); ${FENCED_READ}`], "y=2 /\\ 1:r1=0", "allowed"],
  ["a seq_cst reduction", [PUBLISH, "store_add(y, 1, sc); int r1 = load(x, rlx);"], "y=2 /\\ 1:r1=0", "allowed"],
  ["a reduction that releases", ["store(x, 1, rlx); store_or(y, 1, rel);", READ_BOTH], STALE, "forbidden"],
  [
    "a release sequence through a reduction",
    [PUBLISH, READ_BOTH, "store_add(y, 2, rlx);"],
    "1:r0=3 /\\ 1:r1=0",
    "forbidden",
  ],
  ["acquire alone", ["store(x, 1, rlx); store(y, 1, rlx);", READ_BOTH], STALE, "allowed"],
  ["a release fence", ["store(x, 1, rlx); fence(rel); store(y, 1, rlx);", READ_BOTH], STALE, "forbidden"],
  [
    "a later store of the releasing thread",
    ["store(x, 1, rlx); store(y, 2, rel); store(y, 1, rlx);", READ_BOTH],
    STALE,
    "forbidden",
    "allowed",
  ],
  [
    "a release sequence through an update",
    ["store(x, 1, rlx); store(y, 2, rel);", READ_BOTH, "fetch_add(y, 1, rlx);"],
    "1:r0=3 /\\ 1:r1=0",
    "forbidden",
  ],
  ["seq_cst accesses", mirrored("store(x, 1, sc); int r0 = load(y, sc);"), BOTH_ZERO, "forbidden"],
  ["seq_cst fences", mirrored("store(x, 1, rlx); fence(sc); int r0 = load(y, rlx);"), BOTH_ZERO, "forbidden"],
  ["acq_rel fences", mirrored("store(x, 1, rlx); fence(ar); int r0 = load(y, rlx);"), BOTH_ZERO, "allowed"],
  ["load buffering", mirrored("int r0 = load(x, rlx); store(y, 1, rlx);"), BOTH_ONE, "forbidden", "allowed"],
  ["a data dependency", mirrored("int r0 = load(x, rlx); store(y, r0, rlx);"), BOTH_ONE, "forbidden"],
  ["a control dependency", mirrored("int r0 = load(x, rlx); if (r0) store(y, 1, rlx);"), BOTH_ONE, "forbidden"],
  [
    "a dependency through a local",
    mirrored("int r0 = load(x, rlx); int v = 1; if (!r0) v = 0; store(y, v, rlx);"),
    BOTH_ONE,
    "forbidden",
  ],
  [
    "a store after an if",
    mirrored("int r0 = load(x, rlx); if (r0) fence(rlx); store(y, 1, rlx);"),
    BOTH_ONE,
    "forbidden",
    "allowed",
  ],
  ["atomicity", ["fetch_add(x, 1, rlx);", "fetch_add(x, 1, rlx);"], "x=1", "forbidden"],
  ["a strong compare-exchange", ["int e = 0; int r0 = cas(x, &e, 1, sc, sc);"], "0:r0=0", "forbidden"],
  ["a weak compare-exchange", ["int e = 0; int r0 = weak(x, &e, 1, sc, sc);"], "0:r0=0", "allowed"],
  [
    "the order of a failed compare-exchange",
    ["store(x, 1, rlx); store(y, 1, rel);", "int r0 = 0; cas(y, &r0, 2, acq, rlx); int r1 = load(x, rlx);"],
    STALE,
    "allowed",
  ],
  ["a spin on a flag", ["*d = 1; store(y, 1, rel);", "while (!load(y, acq)); int r1 = *d;"], "1:r1=0", "forbidden"],
  [
    "a spin on a local",
    ["*d = 1; store(y, 1, rel);", "int r = 0; while (!r) r = load(y, acq); int r1 = *d;"],
    "1:r1=0",
    "forbidden",
  ],
  ["a race", ["*d = 1; store(y, 1, rel);", "if (load(y, rlx)) *d = 2;"], "d=1", "undefined"],
  ["a race in a turn that only waits", ["*y = 0; store(y, 1, rel);", "while (!load(y, acq));"], "y=1", "undefined"],
  [
    "unsequenced operands",
    ["store(x, 1, rlx); store(y, 2, rel);", "int r0 = load(y, acq) + load(x, rlx);"],
    "1:r0=2",
    "allowed",
  ],
  [
    "an operand of an unsequenced operand",
    ["store(x, 1, rlx); store(y, 2, rel);", "int r0 = (load(y, acq) && !load(x, rlx)) + *d;"],
    "1:r0=1",
    "forbidden",
  ],
];

test.each(CASES)("%s", (_, threads, outcome, rc11, c20 = rc11) => {
  const results = ["rc11", "c20"].map((model) => runC({ threads, ending: `exists (${outcome})` }, model));
  expect(results.map(({ verdict }) => verdict)).toEqual([rc11, c20]);
  expect(results.flatMap(({ incomplete }) => incomplete)).toEqual([]);
});

test("a loop that counts its turns is cut, and says so", () => {
  const threads = ["store(x, 1, rlx);", "int n = 0; while (!load(x, rlx)) n++;"];
  const { states, incomplete } = runC({ threads, ending: "locations [1:n;]" });
  expect([states.map(({ values }) => values[0]), incomplete]).toEqual([[0n, 1n, 2n], ["unroll"]]);
});

test("a pointer that is published leads to its data", () => {
  const { verdict, states } = runC({
    parameters: "int* _Atomic* p, int* a, int* b",
    initial: "p=a; a=5;",
    threads: ["*b = 7; store(p, b, rel);", "int* q = load(p, acq); int r = *q;"],
    ending: "locations [1:q;] exists (1:r=0)",
  });
  expect([verdict, states.map(({ values }) => values.join())]).toEqual(["forbidden", ["a,5", "b,7"]]);
});
