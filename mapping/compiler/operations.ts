import { isMinOrMax, objectType, operatorOf, ordersOf } from "../../litmus/c/operation.js";
import type { CType, Fence, MemoryOrder } from "../../litmus/c/syntax.js";
import { bitsOf, integerType, isSigned, unqualified } from "../../litmus/c/types.js";
import type { CAccess } from "../../litmus/c/walk.js";
import { refuse } from "../lowering/assembler.js";

/** Stands for a function's name in its text, so that equal functions have equal texts. */
export const NAME = "NAME";

export type AtomicCall = (CAccess | Fence) & { readonly order: MemoryOrder };

/** An atomic operation as a function of its own, for another compiler's code to call. */
export interface Wrapper {
  readonly name: string;
  readonly declaration: string;
  readonly definition: string;
}

const INTEGER_NAMES: Readonly<Record<number, string>> = {
  8: "char",
  16: "short",
  32: "int",
  64: "long long",
  128: "__int128",
};

/** It needs no header. Nothing is `_Atomic`, which would make a test's plain accesses seq_cst. */
export function typeName(type: CType): string {
  const volatile = type.volatile ? " volatile" : "";
  if (type.kind === "pointer") return `${typeName(type.target)} *${volatile}`;
  if (type.boolean) return `_Bool${volatile}`;
  return `${type.signed ? "signed" : "unsigned"} ${INTEGER_NAMES[type.bits]}${volatile}`;
}

export function cast(type: CType, operand: string): string {
  return `((${typeName(unqualified(type))})${operand})`;
}

export function number(value: bigint, type: CType): string {
  const [low, high] = [value, value >> 64n].map((half) => `${BigInt.asUintN(64, half)}ULL`);
  return cast(type, bitsOf(type) < 128 ? low : `((unsigned __int128)${high} << 64 | ${low})`);
}

/** A call of the built-in function on which `<stdatomic.h>` and `<atomic>` rest. */
export function builtinCall(node: AtomicCall, operands: readonly string[]): string {
  const call = (name: string, ...rest: readonly string[]): string =>
    `__atomic_${name}(${[...operands, ...rest].join(", ")})`;
  const order = orderName(node.order);
  switch (node.kind) {
    case "fence":
      return call("thread_fence", order);
    case "update":
      if (node.update === "exchange") return call("exchange_n", order);
      // A fetch whose value is dropped is one of the ways to compile a reduction.
      return call(node.returns ? `${operatorOf(node.update)}_fetch` : `fetch_${operatorOf(node.update)}`, order);
    case "compare-exchange":
      if (node.returns)
        return `__sync_${node.returns === "old" ? "val" : "bool"}_compare_and_swap(${operands.join(", ")})`;
      requireOrder(node.failureOrder, "load", "failed compare-exchange");
      return call("compare_exchange_n", node.weak ? "1" : "0", order, orderName(node.failureOrder));
    default:
      requireOrder(node.order, node.kind, node.kind);
      return call(`${node.kind}_n`, order);
  }
}

function orderName(order: MemoryOrder): string {
  return `__ATOMIC_${order.toUpperCase()}`;
}

/** A compiler may do anything with such an access: clang leaves it out. */
function requireOrder(order: MemoryOrder, like: "load" | "store", what: string): void {
  if (!ordersOf(like).includes(order)) refuse(`C does not allow a ${what} to be ${order}`);
}

/** The types that a wrapper takes: it serves every type of one width, unless it compares by sign. */
export function wrapperParameters(node: AtomicCall): CType[] {
  if (node.kind === "fence") return [];
  const value = integerType(bitsOf(objectType(node)), comparesSigned(node));
  const pointer = { kind: "pointer", target: value } as const;
  if (node.kind === "load") return [pointer];
  return node.kind === "compare-exchange" ? [pointer, node.returns ? value : pointer, value] : [pointer, value];
}

function comparesSigned(node: AtomicCall): boolean {
  return node.kind === "update" && isMinOrMax(node.update) && isSigned(node.type);
}

export function wrapperOf(node: AtomicCall, unused: boolean): Wrapper {
  const types = wrapperParameters(node);
  const list = types.map((type, i) => `${typeName(type)} a${i}`).join(", ") || "void";
  const names = types.map((_, i) => `a${i}`);
  const isVoid = unused || !("type" in node);
  const result = isVoid ? "void" : typeName(integerType(bitsOf(node.type), false));
  const width = node.kind === "fence" ? [] : [bitsOf(objectType(node))];
  const name = [
    ...wordsFor(node),
    ...width,
    ...(comparesSigned(node) ? ["signed"] : []),
    ...("returns" in node ? [node.returns] : []),
    ...(unused ? ["unused"] : []),
  ].join("_");
  return {
    name,
    declaration: `${result} ${name}(${list});`,
    definition: `${result} ${NAME}(${list}) { ${isVoid ? "" : "return "}${builtinCall(node, names)}; }`,
  };
}

function wordsFor(node: AtomicCall): string[] {
  if (node.kind !== "compare-exchange") return [node.kind === "update" ? node.update : node.kind, node.order];
  return ["compare_exchange", node.weak ? "weak" : "strong", node.order, node.failureOrder];
}
