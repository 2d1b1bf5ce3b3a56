import type { Scanner } from "../scanner.js";
import { didYouMean } from "../suggestion.js";
import { dereference, parseExpression, targetOf } from "./expression.js";
import type { Scope } from "./scope.js";
import {
  type CompareExchange,
  type CType,
  type Fence,
  type Load,
  type Local,
  MEMORY_ORDERS,
  type MemoryOrder,
  type ReadModifyWrite,
  type Store,
  UPDATES,
} from "./syntax.js";
import { BOOL, bitsOf, isBoolean, printType } from "./types.js";
import { converted } from "./typing.js";

export type Call = Load | Store | ReadModifyWrite | CompareExchange | Fence;

const OPERATIONS = ["load", "store", ...UPDATES, "compare_exchange_strong", "compare_exchange_weak"] as const;

type Operation = (typeof OPERATIONS)[number];

const FUNCTIONS: ReadonlyMap<string, Operation> = new Map([
  ...OPERATIONS.flatMap((operation) => [
    [`atomic_${operation}`, operation] as const,
    [`atomic_${operation}_explicit`, operation] as const,
  ]),
  ["SCAS", "compare_exchange_strong"],
  ["WCAS", "compare_exchange_weak"],
]);

const FENCE = "atomic_thread_fence";
const ORDER_NAMES = MEMORY_ORDERS.map((order) => `memory_order_${order}`);

export function returnsNothing(name: string): boolean {
  return name === FENCE || FUNCTIONS.get(name) === "store";
}

/** Reads the arguments of the function `name`, which begins at `start`. */
export function parseCall(scope: Scope, name: string, start: number): Call {
  const { scanner } = scope;
  const operation = FUNCTIONS.get(name);
  if (!operation && name !== FENCE) {
    scanner.fail(`unknown function ${name}${didYouMean(name, [...FUNCTIONS.keys(), FENCE])}`, start);
  }
  scanner.expect("(", `after ${name}`);
  const position = scanner.position(start);
  const call: Call = operation
    ? parseAccess(scope, operation, name.endsWith("_explicit"), start)
    : { kind: "fence", order: parseOrder(scanner), position };
  scanner.expect(")", `after the arguments of ${name}`);
  return call;
}

function parseAccess(scope: Scope, operation: Operation, explicit: boolean, start: number): Call {
  const { scanner } = scope;
  const position = scanner.position(start);
  const pointerStart = scanner.skip();
  const pointer = parseExpression(scope);
  const type = targetOf(scanner, pointer, pointerStart);
  const nextOrder = (): MemoryOrder => {
    if (!explicit) return "seq_cst";
    scanner.expect(",", "and a memory order");
    return parseOrder(scanner);
  };
  if (operation === "load") return { kind: "load", type, pointer, order: nextOrder(), position };
  scanner.expect(",", "and another argument");
  if (operation === "compare_exchange_strong" || operation === "compare_exchange_weak") {
    const expected = parseExpected(scope, type);
    scanner.expect(",", "and the value to store");
    const value = converted(parseExpression(scope), type);
    const orders = { order: nextOrder(), failureOrder: nextOrder() };
    const weak = operation === "compare_exchange_weak";
    return { kind: "compare-exchange", type: BOOL, weak, pointer, expected, value, ...orders, position };
  }
  const value = converted(parseExpression(scope), type);
  if (operation === "store") return { kind: "store", pointer, value, order: nextOrder(), position };
  if (operation !== "exchange" && (type.kind === "pointer" || isBoolean(type))) {
    scanner.fail(`atomic_${operation} is not supported on ${printType(type)}`, start, "unsupported");
  }
  return { kind: "update", type, update: operation, pointer, value, order: nextOrder(), position };
}

function parseExpected(scope: Scope, type: CType): Local | Load {
  const { scanner } = scope;
  const start = scanner.skip();
  const expected = parseAddressOfLocal(scope) ?? dereference(scanner, parseExpression(scope), start);
  if (bitsOf(expected.type) !== bitsOf(type)) {
    scanner.fail(`the expected value is ${printType(expected.type)}, but the object is ${printType(type)}`, start);
  }
  return expected;
}

function parseAddressOfLocal(scope: Scope): Local | undefined {
  const { scanner } = scope;
  const start = scanner.skip();
  const name = scanner.accept("&") ? scanner.name() : undefined;
  const variable = name !== undefined && scanner.sees(",") ? scope.lookUp(name, start + 1) : undefined;
  if (variable?.kind === "local") return variable;
  scanner.offset = start;
  return undefined;
}

function parseOrder(scanner: Scanner): MemoryOrder {
  const start = scanner.skip();
  const name = scanner.name() ?? scanner.expected("a memory order");
  if (name === "memory_order_consume") {
    const message = "memory_order_consume is not in the C models; compilers treat it as memory_order_acquire";
    scanner.fail(message, start, "unsupported");
  }
  const order: MemoryOrder | undefined = MEMORY_ORDERS[ORDER_NAMES.indexOf(name)];
  return order ?? scanner.fail(`unknown memory order ${name}${didYouMean(name, ORDER_NAMES)}`, start);
}
