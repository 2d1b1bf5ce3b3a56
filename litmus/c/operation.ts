import { MEMORY_ORDERS, type MemoryOrder, UPDATES } from "./syntax.js";

export const OPERATION_NAMES = ["load", "store", ...UPDATES, "compare_exchange", "fence"] as const;

export type OperationName = (typeof OPERATION_NAMES)[number];

export const WIDTHS = [8, 16, 32, 64, 128] as const;

/** All that a mapping may look at to choose the instructions for an atomic operation. */
export interface Operation {
  readonly name: OperationName;
  /** For a compare-exchange, the weakest order that includes both of its own. */
  readonly order: MemoryOrder;
  /** In bits; 0 for a fence. */
  readonly width: number;
  /** True if the program drops the value that the operation reads. */
  readonly unused: boolean;
}

export function reads(name: OperationName): boolean {
  return name !== "store" && name !== "fence";
}

export function acquires(order: MemoryOrder): boolean {
  return order !== "relaxed" && order !== "release";
}

export function releases(order: MemoryOrder): boolean {
  return order !== "relaxed" && order !== "acquire";
}

/** The orders that C allows. */
export function ordersOf(name: OperationName): readonly MemoryOrder[] {
  if (name === "load") return ["relaxed", "acquire", "seq_cst"];
  return name === "store" ? ["relaxed", "release", "seq_cst"] : MEMORY_ORDERS;
}

export function strongerOf(a: MemoryOrder, b: MemoryOrder): MemoryOrder {
  if (a === "seq_cst" || b === "seq_cst") return "seq_cst";
  if (a === b || b === "relaxed") return a;
  return a === "relaxed" ? b : "acq_rel";
}

/** The strongest order that a failed compare-exchange can take from the order of a successful one. */
export function failureOrderOf(order: MemoryOrder): MemoryOrder {
  if (order === "seq_cst") return order;
  return acquires(order) ? "acquire" : "relaxed";
}

/** In the words of a row's heading, such as `exchange release 32 unused`. */
export function printOperation({ name, order, width, unused }: Operation): string {
  return `${name} ${order}${width === 0 ? "" : ` ${width}`}${unused ? " unused" : ""}`;
}
