import fc from "fast-check";
import { expect, test } from "vitest";
import { LitmusError } from "../../litmus/diagnostic.js";
import { parse } from "../../litmus/parse.js";
import { printTest } from "../../litmus/print.js";
import { calculations, races, testOf, textOf } from "./programs.js";

function refusal(body: string, parameters?: string) {
  try {
    testOf({ threads: [body], parameters });
  } catch (error) {
    if (error instanceof LitmusError) return error.diagnostic;
    throw error;
  }
  throw new Error(`accepted: ${body}`);
}

const withoutPositions = (value: unknown) =>
  JSON.stringify(value, (key, item) => (key === "position" ? undefined : typeof item === "bigint" ? `${item}` : item));

test("a printed test reads back as the same threads", () => {
  const property = fc.property(fc.oneof(calculations, races), (sketch) => {
    const first = parse(textOf(sketch));
    expect(withoutPositions(parse(printTest(first)).cores)).toBe(withoutPositions(first.cores));
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test("a function without _explicit is seq_cst", () => {
  const short = testOf({
    threads: ["int r = atomic_load(x); atomic_fetch_or(x, 1); atomic_compare_exchange_weak(x, &r, 1);"],
  });
  const long = testOf({ threads: ["int r = load(x, sc); fetch_or(x, 1, sc); weak(x, &r, 1, sc, sc);"] });
  expect(printTest(short)).toBe(printTest(long));
});

test.each([
  ["_Atomic(unsigned short)* x", "_Atomic uint16_t* x"],
  ["atomic_ullong *x", "_Atomic uint64_t* x"],
  ["const volatile long long int* x", "const volatile int64_t* x"],
  ["char* x", "uint8_t* x"],
  ["unsigned __int128* x", "__uint128_t* x"],
  ["int* _Atomic* x", "int* _Atomic* x"],
])("the parameter %s is %s", (parameters, printed) => {
  expect(printTest(testOf({ threads: [""], parameters }))).toContain(`P0(${printed})`);
});

test.each([
  ["int r0 = atomic_lod(x);", 10, /unknown function atomic_lod; did you mean atomic_load\?/],
  ["atomic_thread_fence(memory_order_aquire);", 21, /did you mean memory_order_acquire/],
  ["int r0 = r1;", 10, /r1 is neither a parameter nor a local/],
  ["int r0 = 1; int r1 = *r0;", 22, /expected a pointer/],
  ["int r0; long r0;", 14, /already declared as int/],
  ["x = 0;", 1, /only a local/],
  ["break;", 1, /not inside a loop/],
  ["int r0 = 08;", 10, /not an integer/],
  ["long e; atomic_compare_exchange_strong(x, &e, 1);", 43, /expected value is int64_t, but the object is int/],
  ["int r0 = atomic_store_add(x, 1);", 10, /has no value/],
  ["store_add(x, 1, acq);", 1, /cannot be acquire/],
  ["int r0 = *d ? x : 1;", 13, /cannot choose between/],
  ["int e; __atomic_compare_exchange_n(x, &e, 1, e, sc, sc);", 46, /weak or strong/],
  ["int r0 = atomic_store(x, 1);", 10, /has no value/],
])("%s is an error", (body, column, message) => {
  expect(refusal(body)).toMatchObject({ kind: "input", line: 4, column, message: expect.stringMatching(message) });
});

test.each([
  ["WRITE_ONCE(*x, 1);", /WRITE_ONCE belongs to Linux-kernel C tests/],
  ["int r0 = smp_load_acquire(x);", /Linux-kernel/],
  ["r0 = __atomic_add_unless{mb}(x, 10, 0);", /Linux-kernel/],
  ["atomic_inc(x);", /Linux-kernel/],
  ["int r0 = atomic_load_explicit(x, memory_order_consume);", /consume/],
  ["*x += 1;", /on an atomic object/],
  ["goto out;", /goto is not supported/],
])("%s is refused by name", (body, message) => {
  expect(refusal(body)).toMatchObject({ kind: "unsupported", message: expect.stringMatching(message) });
});

test("a thread may be declared void", () => {
  expect(parse("C t\n{}\nvoid P0(int* x) {}\nvoid* P1(void) {}\nexists (x=0)").cores).toHaveLength(2);
});

test("a kernel type is refused by name", () => {
  expect(refusal("", "spinlock_t* l").message).toMatch(/spinlock_t belongs to Linux-kernel/);
});

test.each([
  ["brackets", `int r = ${"(".repeat(5000)}1;`],
  ["operators", `int r = 1${"+1".repeat(5000)};`],
  ["prefixes", `int r = ${"!".repeat(5000)}1;`],
  ["blocks", "{".repeat(5000)],
  ["stars", `int ${"*".repeat(5000)}p;`],
])("deep %s meet the limit on nesting", (_, body) => {
  expect(refusal(body).kind).toBe("limit");
});
