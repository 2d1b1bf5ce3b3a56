/** @module-tag slow */

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readAssembly } from "../../compiler/assembly/reader.js";
import { loadProgram } from "../../program/load.js";
import { checkProgram, checkShare, joinVerdicts } from "../../program/verdict.js";

// LITMUS_SEED and LITMUS_RUNS turn these into a long campaign.
const seed = Number(process.env.LITMUS_SEED ?? 1);
const scale = Number(process.env.LITMUS_RUNS ?? 1);

const start = (body, i) => `add x0, sp, #${8 * i}; mov x1, #0; adr x2, t${body}; mov x3, #0; bl pthread_create`;
const join = (i) => `ldr x0, [sp, #${8 * i}]; mov x1, #0; bl pthread_join`;

/** x21 and x22 point to two variables, and w23 holds 1. `main` is the steps of the main thread. */
function textOf(bodies, main) {
  const functions = [["main", `sub sp, sp, #64; ${main.join("; ")}`], ...bodies.map((code, i) => [`t${i}`, code])];
  const lines = functions.map(
    ([name, code]) =>
      `.globl ${name}; .type ${name}, %function; ${name}:; mov x19, x30; adr x21, x; adr x22, y; mov w23, #1; mov w24, #0; mov w25, #0; ${code}; mov x0, #0; ret x19`,
  );
  const data = ["x", "y"].map((name) => `.balign 8; .type ${name}, %object; ${name}: .xword 0; .size ${name}, 8`);
  return [...lines, ".data", ...data].join("; ").replaceAll("; ", "\n");
}

const startingEach = (bodies) =>
  textOf(bodies, [...bodies.map((_, i) => start(i, i)), ...bodies.map((_, i) => join(i))]);

const imageOf = (text) => loadProgram([readAssembly({ name: "t.s", text })]);
const checked = (text, without = [], watcher?) => checkProgram(imageOf(text), { hasLse2: false, without }, watcher);

const one = fc.constantFrom;
const at = one("x21", "x21", "x22");
const step = (parts, write) => fc.tuple(...parts).map((chosen) => write(...chosen));
const change = one("add w9, w24, #1", "eor w9, w24, #1", "mov w9, #0");

const STEPS = fc.oneof(
  step([one("ldr", "ldapr"), one("w24", "w25"), at], (load, to, x) => `${load} ${to}, [${x}]`),
  step([one("str", "stlr"), one("wzr", "w23", "w24"), at], (store, from, x) => `${store} ${from}, [${x}]`),
  step([one("ldadd", "ldeoral", "swp", "ldclrl"), at], (atomic, x) => `${atomic} w23, w24, [${x}]`),
  step([at], (x) => `cbz w24, 2f; str w23, [${x}]; 2:`),
  step([one("dmb ish", "dmb ishld")], (barrier) => barrier),
  step(
    [at, one("nop", "ldr w25, [x22]", "ldr w25, [x22]; cbnz w25, 2f"), change, one("cas", "casal")],
    (x, between, next, cas) =>
      `1: ldr w24, [${x}]; ${between}; ${next}; mov w10, w24; ${cas} w10, w9, [${x}]; cmp w10, w24; b.ne 1b; 2:`,
  ),
  step(
    [at, one("nop", "ldr w25, [x22]; cbnz w25, 2f"), change],
    (x, between, next) => `1: ldxr w24, [${x}]; ${between}; ${next}; stxr w10, w9, [${x}]; cbnz w10, 1b; 2:`,
  ),
  step(
    [at, change],
    (x, next) =>
      `1: ldr w24, [${x}]; ${next}; ldaxr w10, [${x}]; cmp w10, w24; b.ne 1b; stxr w10, w9, [${x}]; cbnz w10, 1b`,
  ),
  step([at, at], (x, y) => `1: ldapr w24, [${x}]; ldapr w25, [${y}]; ldr w10, [${x}]; cmp w10, w24; b.ne 1b`),
  step([at], (x) => `1: swpa w23, w10, [${x}]; cbnz w10, 1b; ldr w24, [x22]; stlr wzr, [${x}]`),
  step([at, one("cbz", "cbnz")], (x, branch) => `cbnz w24, 2f; 1: ldr w25, [${x}]; ${branch} w25, 1b; 2:`),
  step([at], (x) => `mov w10, w24; cas w10, w23, [${x}]; cmp w10, w24; b.ne 2f; str w23, [x22]; 2:`),
  step([one("cbnz", "cbz")], (branch) => `1: ldr w24, [x21]; ldr w25, [x22]; eor w10, w24, w25; ${branch} w10, 1b`),
);
const assertion = step(
  [one(0, 1, 2), one(0, 1, 2)],
  (a, b) => `cmp w24, #${a}; ccmp w25, #${b}, #0, eq; b.ne 2f; bl abort; 2:`,
);
const assumption = one("eor w0, w24, #1; bl __VERIFIER_assume");
const bodiesOf = (steps) =>
  fc.array(
    fc.array(steps, { minLength: 1, maxLength: 3 }).map((each) => each.join("; ")),
    { minLength: 3, maxLength: 3 },
  );
const casts = fc.array(one(0, 0, 1, 2), { minLength: 2, maxLength: 4 });
const LOOK = "ldr w24, [x21]; ldr w25, [x22]";

const plainPrograms = fc
  .tuple(bodiesOf(STEPS), casts)
  .map(([bodies, cast]) => textOf(bodies, [...cast.map(start), ...cast.map((_, i) => join(i))]));

/** Their main thread may step in anywhere among its starts and joins. */
const faultyPrograms = fc
  .tuple(bodiesOf(fc.oneof(STEPS, STEPS, STEPS, STEPS, assertion, assumption)), casts, fc.nat(12), STEPS, assertion)
  .map(([bodies, cast, place, own, last]) =>
    textOf(
      bodies,
      [...cast.map(start), ...cast.map((_, i) => join(i))].toSpliced(place, 0, `${own}; ${LOOK}; ${last}`),
    ),
  );

/** Skips a program on which the search is not quick. */
function quickly(text, without) {
  let looks = 0;
  const result = checked(text, without, () => ++looks > 20);
  fc.pre(result.verdict !== "unknown");
  return result;
}

const check = (programs, runs, property) =>
  fc.assert(fc.property(programs, property), { seed, numRuns: runs * scale, endOnFailure: true });

test("a read that waits only for rivals misses no execution", () => {
  check(plainPrograms, 60, (text) => {
    const { verdict, executions } = quickly(text, ["symmetry", "rivals"]);
    const lazy = quickly(text, ["symmetry"]);
    expect(lazy.verdict).toBe(verdict);
    if (verdict !== "safe") return;
    expect(lazy.executions).toBe(executions);
    expect(quickly(text, []).executions).toBe(quickly(text, ["rivals"]).executions);
  });
});

test.each([
  [
    "a value that comes back",
    [
      "str w23, [x21]; str wzr, [x21]; dmb ish; str w23, [x22]",
      "1: ldr w24, [x21]; ldar w25, [x22]; mov w10, w24; mov w9, #2; cas w10, w9, [x21]; cmp w10, w24; b.ne 1b",
      "swp w23, w9, [x21]",
    ],
  ],
  [
    "a read between two exclusives",
    Array(2).fill("1: ldxr w24, [x21]; ldr w25, [x21]; cbnz w25, 2f; stxr w10, w23, [x21]; cbnz w10, 1b; 2:"),
  ],
  [
    "a write that only a deadlock of another thread kept from coming",
    [
      "swpal w23, w24, [x21]; cas w24, w23, [x21]; cbnz w24, 2f; str w23, [x22]; 2:",
      "ldr w24, [x22]",
      "str wzr, [x21]; swp wzr, w24, [x21]",
    ],
  ],
])("nor does it miss those that need %s", (_, bodies) => {
  expect(checked(startingEach(bodies))).toEqual(checked(startingEach(bodies), ["rivals"]));
});

describe("an exclusive pair that keeps a write out hides no fault", () => {
  const PAIR =
    "1: ldaxr w24, [x21]; cbnz w24, 3f; ldr w25, [x22]; cbz w25, 2f; bl abort; 2:; stxr w10, wzr, [x21]; cbnz w10, 1b; 3:";
  const RELAY = "ldar w24, [x21]; cbz w24, 2f; str w23, [x22]; 2:";
  const STORE = "str w23, [x21]";

  test.each([
    ["made after it", [RELAY, PAIR, STORE]],
    ["made before it", [STORE, PAIR, RELAY]],
  ])("when the write is %s", (_, bodies) => {
    expect(checked(startingEach(bodies)).verdict).toBe("assertion");
  });
});

test("after a stale read, another waits for a hang though no write can come", () => {
  const spin = "ldr w24, [x21]; cbnz w24, 2f; 1: ldr w25, [x22]; cbz w25, 1b; 2:";
  const bodies = ["str wzr, [x22]; str w23, [x21]", spin, "nop"];
  const main = ["str wzr, [x22]", ...bodies.map((_, i) => start(i, i)), ...bodies.map((_, i) => join(i))];
  expect(checked(textOf(bodies, main)).verdict).toBe("hang");
});

test("the reductions miss no fault", () => {
  check(faultyPrograms, 100, (text) => {
    expect(quickly(text, []).verdict === "safe").toBe(quickly(text, ["symmetry", "rivals"]).verdict === "safe");
  });
});

describe("threads that start alike", () => {
  const COUNT = "ldadd w23, w24, [x21]";
  const [starts, joins] = [[0, 0, 0].map(start), [0, 1, 2].map(join)];

  test.each([
    [1, COUNT, [...starts, ...joins]],
    [1, COUNT, starts],
    [3, COUNT, [starts[0], "str w23, [x22]; ldar w9, [x22]", ...starts.slice(1), ...joins]],
    [6, COUNT, [...starts, joins[0], "dmb ish", ...joins.slice(1)]],
    [6, "bl pthread_self; swp x0, x9, [x21]", [...starts, ...joins]],
  ])("have %i orders: %s", (executions, body, main) => {
    expect(checked(textOf([body], main))).toMatchObject({ verdict: "safe", executions });
  });

  test.each([0, 1, 2])("are told apart by a join of thread %i alone", (first) => {
    const body = `${COUNT}; cbnz w24, 1f; str w23, [x22]; 1: mov w0, w24; bl __VERIFIER_assume`;
    const main = [...starts, joins[first], "bl abort"];
    expect(checked(textOf([body], main)).verdict).toBe("assertion");
  });
});

test.each([2, 5])("%i shares of a long search have all its executions between them", (of) => {
  const bodies = [0, 1, 2, 3].map((i) => `mov w9, #${i}; ldadd w9, w24, [x21]; ldadd w23, w24, [x21]`);
  const text = startingEach(bodies);
  const parts = Array.from({ length: of }, (_, part) =>
    checkShare(imageOf(text), { hasLse2: false }, undefined, (task) => task % of === part),
  );
  expect(parts.map(({ isWhole }) => isWhole)).not.toContain(true);
  expect(joinVerdicts(parts)).toMatchObject({ verdict: "safe", executions: 2520 });
});
