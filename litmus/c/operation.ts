import type { CType } from "./syntax.js";
import { type Fence, MEMORY_ORDERS, type MemoryOrder, UPDATES, type Update } from "./syntax.js";
import { bitsOf, isSigned } from "./types.js";
import type { CAccess } from "./walk.js";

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
  /** Only for a minimum or a maximum. */
  readonly signed?: boolean;
}

export type UpdateOperator = "exchange" | "add" | "sub" | "and" | "or" | "xor" | "nand" | "min" | "max";

/** `add` for `fetch_add` and `store_add`, and so on. */
export function operatorOf(update: Update): UpdateOperator {
  return update.slice(update.indexOf("_") + 1) as UpdateOperator;
}

export function isReduction(name: OperationName): boolean {
  return name.startsWith("store_");
}

export function isMinOrMax(name: OperationName): boolean {
  return name.endsWith("_min") || name.endsWith("_max");
}

/** Every operation of that name that C has. */
export function operationsNamed(name: OperationName): Operation[] {
  const signs = isMinOrMax(name) ? [{ signed: true }, { signed: false }] : [{}];
  return ordersOf(name).flatMap((order) =>
    (name === "fence" ? [0] : WIDTHS).flatMap((width) =>
      signs.flatMap((sign) =>
        (reads(name) ? [false, true] : [false]).map((unused) => ({ name, order, width, unused, ...sign })),
      ),
    ),
  );
}

/** Whether it gives the program the value that it read. */
export function reads(name: OperationName): boolean {
  return name !== "store" && name !== "fence" && !isReduction(name);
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
  return name === "store" || isReduction(name) ? ["relaxed", "release", "seq_cst"] : MEMORY_ORDERS;
}

export const ALL_OPERATIONS: readonly Operation[] = OPERATION_NAMES.flatMap(operationsNamed);

/** The type of the object that is accessed. */
export function objectType(node: CAccess): CType {
  return node.kind === "load" ? node.type : node.value.type;
}

export function strongerOf(a: MemoryOrder, b: MemoryOrder): MemoryOrder {
  if (a === "seq_cst" || b === "seq_cst") return "seq_cst";
  if (a === b || b === "relaxed") return a;
  return a === "relaxed" ? b : "acq_rel";
}

/** The operation of an atomic access or a fence. `unused`: nothing takes the value that it reads. */
export function operationOf(node: (CAccess | Fence) & { readonly order: MemoryOrder }, unused: boolean): Operation {
  if (node.kind === "fence") return { name: "fence", order: node.order, width: 0, unused: false };
  const type = objectType(node);
  const name = node.kind === "update" ? node.update : node.kind === "compare-exchange" ? "compare_exchange" : node.kind;
  const order = node.kind === "compare-exchange" ? strongerOf(node.order, node.failureOrder) : node.order;
  const sign = isMinOrMax(name) ? { signed: isSigned(type) } : {};
  return { name, order, width: bitsOf(type), unused: unused && reads(name), ...sign };
}

/** The strongest order that a failed compare-exchange can take from the order of a successful one. */
export function failureOrderOf(order: MemoryOrder): MemoryOrder {
  if (order === "seq_cst") return order;
  return acquires(order) ? "acquire" : "relaxed";
}

/** In the words of a row's heading, such as `exchange release 32 unused`. */
export function printOperation({ name, order, width, unused, signed }: Operation): string {
  const sign = signed === undefined ? "" : signed ? " signed" : " unsigned";
  return `${name} ${order}${width === 0 ? "" : ` ${width}`}${sign}${unused ? " unused" : ""}`;
}
