import { FETCHES, type MemoryOrder, MINMAX_FETCHES, REDUCTIONS, type Update } from "./syntax.js";

/** What one of the atomic functions does, and how it takes its arguments. */
export interface Signature {
  readonly operation: "load" | "store" | "compare_exchange" | "fence" | Update;
  /** Absent if the orders are its last arguments. */
  readonly order?: MemoryOrder;
  /** It has no argument for the value, and stores this. */
  readonly stores?: bigint;
  /** It works on one byte, as a flag. */
  readonly flag?: true;
  /** Values go in and come out through pointers. */
  readonly indirect?: true;
  /** Of a compare-exchange. `argument`: the caller says. */
  readonly weak?: boolean | "argument";
  readonly returns?: "new" | "old" | "success";
}

type Entry = readonly [name: string, signature: Signature];

const STANDARD: readonly Entry[] = [
  ...(["load", "store", "exchange", ...FETCHES, ...MINMAX_FETCHES, ...REDUCTIONS] as const).map(
    (operation): Entry => [operation, { operation }],
  ),
  ["compare_exchange_strong", { operation: "compare_exchange", weak: false }],
  ["compare_exchange_weak", { operation: "compare_exchange", weak: true }],
  ["flag_test_and_set", { operation: "exchange", flag: true, stores: 1n }],
  ["flag_clear", { operation: "store", flag: true, stores: 0n }],
  ["flag_test", { operation: "load", flag: true }],
];

const ARITHMETIC = [...FETCHES, "fetch_nand"] as const;

/** The operator in a name such as `fetch_add`. */
const operatorIn = (operation: Update): string => operation.slice("fetch_".length);

const BUILT_IN: readonly Entry[] = [
  ...(["load", "store", "exchange", "compare_exchange"] as const).flatMap((operation): Entry[] => [
    [`__atomic_${operation}_n`, { operation, weak: "argument" }],
    [`__atomic_${operation}`, { operation, weak: "argument", indirect: true }],
  ]),
  ...[...ARITHMETIC, ...MINMAX_FETCHES].flatMap((operation): Entry[] => [
    [`__atomic_${operation}`, { operation }],
    [`__atomic_${operatorIn(operation)}_fetch`, { operation, returns: "new" }],
  ]),
  ["__atomic_test_and_set", { operation: "exchange", flag: true, stores: 1n }],
  ["__atomic_clear", { operation: "store", flag: true, stores: 0n }],
  ["__atomic_thread_fence", { operation: "fence" }],
];

/** GCC calls most of these full barriers. Clang makes them seq_cst, which is weaker, so that is all that they promise. */
const SYNC: readonly Entry[] = [
  ...ARITHMETIC.flatMap((operation): Entry[] => [
    [`__sync_fetch_and_${operatorIn(operation)}`, { operation, order: "seq_cst" }],
    [`__sync_${operatorIn(operation)}_and_fetch`, { operation, order: "seq_cst", returns: "new" }],
  ]),
  ["__sync_bool_compare_and_swap", { operation: "compare_exchange", order: "seq_cst", returns: "success" }],
  ["__sync_val_compare_and_swap", { operation: "compare_exchange", order: "seq_cst", returns: "old" }],
  ["__sync_lock_test_and_set", { operation: "exchange", order: "acquire" }],
  ["__sync_lock_release", { operation: "store", order: "release", stores: 0n }],
  ["__sync_synchronize", { operation: "fence", order: "seq_cst" }],
];

export const FUNCTIONS: ReadonlyMap<string, Signature> = new Map([
  ...STANDARD.flatMap(([name, signature]): Entry[] => [
    [`atomic_${name}`, { ...signature, order: "seq_cst" }],
    [`atomic_${name}_explicit`, signature],
  ]),
  ["atomic_thread_fence", { operation: "fence" }],
  ["SCAS", { operation: "compare_exchange", order: "seq_cst", weak: false }],
  ["WCAS", { operation: "compare_exchange", order: "seq_cst", weak: true }],
  ...BUILT_IN,
  ...SYNC,
]);
