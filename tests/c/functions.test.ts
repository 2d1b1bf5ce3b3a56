import { expect, test } from "vitest";
import { parse } from "../../litmus/parse.js";
import { printTest } from "../../litmus/print.js";
import { shippedMapping } from "../../mapping/table/parse.js";
import { tableTranslator } from "../../mapping/table/translator.js";
import { verifyTests } from "../../mapping/verdict.js";
import { runC, testOf } from "./programs.js";

const tables = tableTranslator(["armv8", "lse"].map(shippedMapping));

// Each starts with x=6 and ends with these values in r and x.
test.each([
  ["int", "r = fetch_max(x, -1, rlx);", 6n, 6n],
  ["unsigned", "r = fetch_max(x, -1, rlx);", 6n, 0xffffffffn],
  ["int8_t", "r = atomic_fetch_min(x, 200);", 6n, -56n],
  ["uint8_t", "r = atomic_fetch_min(x, 200);", 6n, 6n],
  ["__int128", "r = __atomic_min_fetch(x, -2, __ATOMIC_RELAXED);", -2n, -2n],
  ["int16_t", "r = __atomic_max_fetch(x, -2, __ATOMIC_RELAXED);", 6n, 6n],
  ["int", "store_add(x, 4, rel); atomic_store_sub(x, 1); store_xor(x, 3, rlx);", 0n, 10n],
  ["int", "store_or(x, 9, rlx); store_and(x, 13, sc); store_min(x, 12, rlx); store_max(x, -3, rlx);", 0n, 12n],
  ["uint8_t", "r = __atomic_add_fetch(x, 255, __ATOMIC_ACQ_REL);", 5n, 5n],
  ["int", "r = __atomic_sub_fetch(x, __atomic_load_n(x, __ATOMIC_RELAXED), __ATOMIC_SEQ_CST);", 0n, 0n],
  ["int", "r = __atomic_fetch_nand(x, 3, __ATOMIC_RELEASE);", 6n, -3n],
  ["int", "r = __sync_nand_and_fetch(x, 3);", -3n, -3n],
  ["int", "r = __sync_fetch_and_or(x, 1); __sync_synchronize();", 6n, 7n],
  ["int", "r = __sync_val_compare_and_swap(x, 6, 1);", 6n, 1n],
  ["int", "r = 5; r += __sync_val_compare_and_swap(x, r, 1);", 11n, 6n],
  ["int8_t", "r = __sync_bool_compare_and_swap(x, *x, -1);", 1n, -1n],
  ["int", "r = __sync_lock_test_and_set(x, 1); __sync_lock_release(x);", 6n, 0n],
  ["long", "__atomic_compare_exchange_n(x, &r, 1, false, __ATOMIC_ACQUIRE, __ATOMIC_RELAXED);", 6n, 6n],
  ["long", "long v = 2; __atomic_load(x, &r, sc); __atomic_compare_exchange(x, &r, &v, 0, sc, sc);", 6n, 2n],
  ["long", "long v = 2; __atomic_exchange(x, &v, &r, rlx); v++; __atomic_store(x, &v, rlx);", 6n, 3n],
  ["int", "r = __atomic_test_and_set(x, __ATOMIC_ACQUIRE);", 1n, 1n],
  ["int", "r = *x > 5 ? exchange(x, 1, rlx) : exchange(x, 2, rlx);", 6n, 1n],
  ["long", "r = (*x ? 0 : 1) ? 7 : 0 || *x ? -1 : 1u;", 0xffffffffn, 6n],
  ["int", "r = 1 + *(*x ? x : 0);", 7n, 6n],
])("on %s, %s", (type, body, r, x) => {
  const sketch = {
    parameters: `${type}* x`,
    initial: "x=6;",
    threads: [`long r; ${body}`],
    ending: "locations [0:r; x;]",
  };
  expect(runC(sketch).states.map(({ values }) => values)).toEqual([[r, x]]);
  const printed = printTest(testOf(sketch));
  expect(printTest(parse(printed))).toBe(printed);
  expect(verifyTests([testOf(sketch)], tables)[0].kind).toBe("passed");
});

test.each(["", "atomic_flag l = ATOMIC_FLAG_INIT;"])("an atomic_flag makes a lock, from {%s}", (initial) => {
  const thread = "if (!atomic_flag_test_and_set_explicit(l, acq)) { *d += 1; atomic_flag_clear(l); }";
  const sketch = { initial, parameters: "atomic_flag* l, int* d", threads: [thread, thread] };
  expect(runC({ ...sketch, ending: "forall (l=0 /\\ ~d=0)" }).verdict).toBe("guaranteed");
});
