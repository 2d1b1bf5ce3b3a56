import type { Scanner } from "../scanner.js";
import { didYouMean } from "../suggestion.js";
import { FUNCTIONS, type Signature } from "./functions.js";
import { isReduction, ordersOf } from "./operation.js";
import { dereference, targetOf } from "./pointer.js";
import type { CScope } from "./scope.js";
import {
  type CExpression,
  type CLoad,
  type CompareExchange,
  type CStatement,
  type CType,
  type Local,
  MEMORY_ORDERS,
  type MemoryOrder,
  type Update,
} from "./syntax.js";
import { BOOL, bitsOf, integerType, isBoolean, printType } from "./types.js";
import { constantOf, converted, numberOf } from "./typing.js";

const ORDERS: ReadonlyMap<string, MemoryOrder> = new Map(
  MEMORY_ORDERS.flatMap((order) => [
    [`memory_order_${order}`, order],
    [`__ATOMIC_${order.toUpperCase()}`, order],
  ]),
);

/** Arguments are expressions, and a call is one too, so the expression parser passes itself in. */
type ParseExpression = (scope: CScope) => CExpression;

export function returnsNothing(name: string): boolean {
  const signature = FUNCTIONS.get(name);
  if (signature === undefined) return false;
  const { operation, indirect } = signature;
  if (indirect) return operation !== "compare_exchange";
  return operation === "store" || operation === "fence" || isReduction(operation);
}

/**
 * Reads the arguments of the function `name`, which begins at `start`. If the function has a value, the statement
 * only evaluates that.
 */
export function parseCall(scope: CScope, name: string, start: number, parseExpression: ParseExpression): CStatement {
  const { scanner } = scope;
  const signature =
    FUNCTIONS.get(name) ?? scanner.fail(`unknown function ${name}${didYouMean(name, [...FUNCTIONS.keys()])}`, start);
  scanner.expect("(", `after ${name}`);
  const call = new CallReader(scope, name, signature, start, parseExpression).read();
  scanner.expect(")", `after the arguments of ${name}`);
  return call;
}

class CallReader {
  private readonly scope: CScope;
  private readonly scanner: Scanner;
  private readonly name: string;
  private readonly signature: Signature;
  private readonly start: number;
  private readonly parseExpression: ParseExpression;

  constructor(scope: CScope, name: string, signature: Signature, start: number, parseExpression: ParseExpression) {
    this.scope = scope;
    this.scanner = scope.scanner;
    this.name = name;
    this.signature = signature;
    this.start = start;
    this.parseExpression = parseExpression;
  }

  read(): CStatement {
    const { scanner } = this;
    const { operation, order, indirect, flag } = this.signature;
    const position = scanner.position(this.start);
    if (operation === "fence") return { kind: "fence", order: order ?? parseOrder(scanner), position };
    const { pointer, type } = this.object();
    if (operation === "compare_exchange") return { kind: "evaluate", value: this.compare(pointer, type), position };
    const change = operation === "load" ? undefined : { operation, value: this.value(type) };
    if (change?.operation === "store")
      return { kind: "store", pointer, value: change.value, order: this.order(), position };
    const destination = indirect ? this.pointee(type, "result") : undefined;
    const value: CExpression = change
      ? this.update(change.operation, pointer, change.value, type)
      : { kind: "load", type, pointer, order: this.order(), position };
    if (destination === undefined) return { kind: "evaluate", value: flag ? converted(value, BOOL) : value, position };
    const result = converted(value, destination.type);
    if (destination.kind === "local")
      return { kind: "assign", local: destination, value: result, declares: false, position };
    return { kind: "store", pointer: destination.pointer, value: result, order: "plain", position };
  }

  private object(): { readonly pointer: CExpression; readonly type: CType } {
    const start = this.scanner.skip();
    const pointer = this.parseExpression(this.scope);
    const type = targetOf(this.scanner, pointer, start);
    if (!this.signature.flag || bitsOf(type) === 8) return { pointer, type };
    const byte = integerType(8, false);
    return {
      pointer: { kind: "cast", type: { kind: "pointer", target: byte }, operand: pointer, implicit: false },
      type: byte,
    };
  }

  private update(update: Update, pointer: CExpression, value: CExpression, type: CType): CExpression {
    const { scanner, name, start } = this;
    if (update !== "exchange" && (type.kind === "pointer" || isBoolean(type))) {
      scanner.fail(`${name.replace(/_explicit$/, "")} is not supported on ${printType(type)}`, start, "unsupported");
    }
    const order = this.order();
    if (!ordersOf(update).includes(order)) scanner.fail(`${name} reads nothing, so it cannot be ${order}`, start);
    const returns = this.signature.returns === "new" ? ({ returns: "new" } as const) : {};
    return { kind: "update", type, update, pointer, value, order, ...returns, position: scanner.position(start) };
  }

  private compare(pointer: CExpression, type: CType): CompareExchange {
    const { returns } = this.signature;
    const expectation =
      returns === "old" || returns === "success"
        ? { returns, expected: this.value(type) }
        : { expected: this.pointee(type, "expected value") };
    const value = this.value(type, "and the value to store");
    const weak = this.signature.weak === "argument" ? this.weakness() : this.signature.weak === true;
    const orders = { order: this.order(), failureOrder: this.order() };
    const position = this.scanner.position(this.start);
    const result = returns === "old" ? type : BOOL;
    return { kind: "compare-exchange", type: result, weak, pointer, ...expectation, value, ...orders, position };
  }

  private value(type: CType, context = "and another argument"): CExpression {
    const { stores, indirect } = this.signature;
    if (stores !== undefined) return converted(numberOf(stores, integerType(32, true)), type);
    if (indirect) return converted(this.pointee(type, "value"), type);
    this.scanner.expect(",", context);
    return converted(this.parseExpression(this.scope), type);
  }

  /** What the next argument points to. */
  private pointee(type: CType, role: string): Local | CLoad {
    const { scope, scanner } = this;
    scanner.expect(",", "and another argument");
    const start = scanner.skip();
    const pointee = parseAddressOfLocal(scope) ?? dereference(scanner, this.parseExpression(scope), start);
    if (bitsOf(pointee.type) !== bitsOf(type)) {
      scanner.fail(`the ${role} is ${printType(pointee.type)}, but the object is ${printType(type)}`, start);
    }
    return pointee;
  }

  private weakness(): boolean {
    const { scanner } = this;
    scanner.expect(",", "and whether the compare-exchange is weak");
    const start = scanner.skip();
    const weak = constantOf(this.parseExpression(this.scope));
    return weak === undefined ? scanner.fail("expected true or false, for weak or strong", start) : weak !== 0n;
  }

  private order(): MemoryOrder {
    if (this.signature.order !== undefined) return this.signature.order;
    this.scanner.expect(",", "and a memory order");
    return parseOrder(this.scanner);
  }
}

function parseAddressOfLocal(scope: CScope): Local | undefined {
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
  if (name === "memory_order_consume" || name === "__ATOMIC_CONSUME") {
    const acquire = name.replace("consume", "acquire").replace("CONSUME", "ACQUIRE");
    scanner.fail(`${name} is not in the C models; compilers treat it as ${acquire}`, start, "unsupported");
  }
  return ORDERS.get(name) ?? scanner.fail(`unknown memory order ${name}${didYouMean(name, [...ORDERS.keys()])}`, start);
}
