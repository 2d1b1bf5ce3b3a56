import { PRECEDENCE } from "./expression.js";
import { operatorOf } from "./operation.js";
import type { AccessOrder, CExpression, CStatement, CStore, CThread, CType, Fence, ReadModifyWrite } from "./syntax.js";
import { bitsOf, isSigned, printType } from "./types.js";

/** The loosest level of a binary operator. Only `?:` is looser. */
const BINARY = 1;
const TIGHTEST = Number.POSITIVE_INFINITY;

/** The thread as a litmus file has it, named for its core. */
export function printThread({ parameters, body }: CThread, core: number): string {
  const list = parameters.map(({ name, type }) => `${printType(type)} ${name}`).join(", ");
  return [`P${core}(${list}) {`, ...printBlock(body), "}"].join("\n");
}

/** The lines of the statements, indented. */
function printBlock(body: readonly CStatement[]): string[] {
  return body.flatMap(printStatement).map((line) => `  ${line}`);
}

export function printStatement(statement: CStatement): string[] {
  switch (statement.kind) {
    case "declare":
      return [`${printType(statement.local.type)} ${statement.local.name};`];
    case "assign": {
      const { local, declares, value } = statement;
      return [`${declares ? `${printType(local.type)} ` : ""}${local.name} = ${printExpression(value)};`];
    }
    case "evaluate":
      return [`${printExpression(statement.value)};`];
    case "store":
    case "fence":
      return [`${printExpression(statement)};`];
    case "break":
      return ["break;"];
    case "if": {
      const { condition, consequent, alternative } = statement;
      const otherwise = alternative.length === 0 ? [] : ["} else {", ...printBlock(alternative)];
      return [`if (${printExpression(condition)}) {`, ...printBlock(consequent), ...otherwise, "}"];
    }
    case "while":
      return [`while (${printExpression(statement.condition)}) {`, ...printBlock(statement.body), "}"];
    case "do":
      return ["do {", ...printBlock(statement.body), `} while (${printExpression(statement.condition)});`];
  }
}

/** `level` is the precedence below which it needs brackets. */
export function printExpression(node: CExpression | CStore | Fence, level = 0): string {
  switch (node.kind) {
    case "number":
      return printNumber(node.value, node.type);
    case "address":
    case "local":
      return node.name;
    case "cast":
      if (node.implicit) return printExpression(node.operand, level);
      return `(${printType(node.type)})${printExpression(node.operand, TIGHTEST)}`;
    case "unary": {
      const operand = printExpression(node.operand, TIGHTEST);
      return operand.startsWith("-") ? `${node.operator}(${operand})` : `${node.operator}${operand}`;
    }
    case "binary": {
      const own = BINARY + (PRECEDENCE.get(node.operator) ?? 0);
      const text = `${printExpression(node.left, own)} ${node.operator} ${printExpression(node.right, own + 1)}`;
      return own < level ? `(${text})` : text;
    }
    case "conditional": {
      const text = `${printExpression(node.condition, BINARY)} ? ${printExpression(node.consequent)} : ${printExpression(node.alternative)}`;
      return level > 0 ? `(${text})` : text;
    }
    case "fence":
      return `atomic_thread_fence(memory_order_${node.order})`;
    case "load":
      return node.order === "plain" ? printObject(node.pointer) : printCall("load", [node.pointer], [node.order]);
    case "store":
      if (node.order === "plain") return `${printObject(node.pointer)} = ${printExpression(node.value)}`;
      return printCall("store", [node.pointer, node.value], [node.order]);
    case "update":
      return printUpdate(node);
    case "compare-exchange": {
      if (node.returns) {
        const operands = [node.pointer, node.expected, node.value].map((operand) => printExpression(operand));
        return `__sync_${node.returns === "old" ? "val" : "bool"}_compare_and_swap(${operands.join(", ")})`;
      }
      const { weak, pointer, expected, value, order, failureOrder } = node;
      const holder = expected.kind === "local" ? { ...expected, name: `&${expected.name}` } : expected.pointer;
      return printCall(`compare_exchange_${weak ? "weak" : "strong"}`, [pointer, holder, value], [order, failureOrder]);
    }
  }
}

/** Only the compilers' built-in functions return the new value, or have `nand`. */
function printUpdate({ update, returns, pointer, value, order }: ReadModifyWrite): string {
  if (!returns && update !== "fetch_nand") return printCall(update, [pointer, value], [order]);
  const name = returns ? `${operatorOf(update)}_fetch` : update;
  return `__atomic_${name}(${printExpression(pointer)}, ${printExpression(value)}, __ATOMIC_${order.toUpperCase()})`;
}

function printObject(pointer: CExpression): string {
  return `*${printExpression(pointer, TIGHTEST)}`;
}

function printCall(operation: string, operands: readonly CExpression[], orders: readonly AccessOrder[]): string {
  const list = [
    ...operands.map((operand) => printExpression(operand)),
    ...orders.map((order) => `memory_order_${order}`),
  ];
  return `atomic_${operation}_explicit(${list.join(", ")})`;
}

/** With the suffix that gives it its type again. */
function printNumber(value: bigint, type: CType): string {
  const suffix = `${isSigned(type) ? "" : "u"}${bitsOf(type) === 64 && value < 1n << 32n ? "l" : ""}`;
  return `${bitsOf(type) === 128 ? `0x${value.toString(16)}` : value}${suffix}`;
}
