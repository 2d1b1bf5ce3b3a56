import {
  failureOrderOf,
  isReduction,
  type Operation,
  operatorOf,
  ordersOf,
  strongerOf,
  type UpdateOperator,
} from "../../../litmus/c/operation.js";
import { MEMORY_ORDERS, type MemoryOrder } from "../../../litmus/c/syntax.js";
import { SHORT_ORDERS } from "../outline.js";

/** One way to ask for an operation in C. Only a compare-exchange has several. */
export interface Call {
  readonly operation: Operation;
  readonly comparison?: { readonly success: MemoryOrder; readonly failure: MemoryOrder; readonly weak: boolean };
  /**
   * Values that code is apt to single out: `zero` for what is stored and what is read, or the operand that is the
   * operator's `identity`, with which an update looks like a load.
   */
  readonly special?: "zero" | "identity";
}

/** The first is the one that is promised most. */
export function callsOf(operation: Operation): Call[] {
  if (operation.name !== "compare_exchange") return [{ operation }];
  const { order } = operation;
  const usual = { success: order, failure: failureOrderOf(order), weak: false };
  const others = MEMORY_ORDERS.flatMap((success) =>
    ordersOf("load").map((failure) => ({ success, failure, weak: false })),
  ).filter(
    ({ success, failure }) =>
      strongerOf(success, failure) === order && (success !== order || failure !== usual.failure),
  );
  return [usual, { ...usual, weak: true }, ...others].map((comparison) => ({ operation, comparison }));
}

/** A relaxed access of the same width, for another thread to make. */
export function partnerOf({ operation }: Call, name: "load" | "store" | "exchange"): Call {
  return { operation: { name, order: "relaxed", width: operation.width, unused: false } };
}

export type CallAction = UpdateOperator | "load" | "store" | "compare";

export function actionOf({ operation: { name } }: Call): CallAction {
  if (name === "compare_exchange") return "compare";
  return name === "load" || name === "store" ? name : operatorOf(name as Parameters<typeof operatorOf>[0]);
}

/** Whether the thread learns what the call read. */
export function showsRead({ operation: { name, unused } }: Call): boolean {
  return !unused && name !== "store" && !isReduction(name);
}

/** Such as `fetch_max.acq.16.signed.unused`, or `cas.ar.acq.32`. */
export function nameOfCall({ operation: { name, order, width, signed, unused }, comparison, special }: Call): string {
  const orders = comparison ? [comparison.success, comparison.failure] : [order];
  return [
    comparison ? (comparison.weak ? "weak-cas" : "cas") : name,
    ...orders.map((each) => SHORT_ORDERS[each]),
    ...(width === 0 ? [] : [width]),
    ...(signed === undefined ? [] : [signed ? "signed" : "unsigned"]),
    ...(unused ? ["unused"] : []),
    ...(special ? [special] : []),
  ].join(".");
}
