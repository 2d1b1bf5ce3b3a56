import { operationOf, printOperation } from "../../litmus/c/operation.js";
import type { CExpression, CStatement, CType, Fence, Variable } from "../../litmus/c/syntax.js";
import { bitsOf, LONG, unqualified } from "../../litmus/c/types.js";
import { type Access, expressionsIn } from "../../litmus/c/walk.js";
import { observedPlaces } from "../../litmus/places.js";
import type { CTest, Literal } from "../../litmus/test.js";
import {
  type Atomic,
  builtinCall,
  NAME,
  objectType,
  typeName,
  type Wrapper,
  wrapperOf,
  wrapperParameters,
} from "./operations.js";
import { MARK } from "./unit.js";

/** A thread as a C function. None of the test's own names is in its text. */
export interface ThreadSource {
  readonly text: string;
  /** The address that each parameter takes. */
  readonly inputs: readonly Literal[];
  /** The local that each marked value belongs to. One of 128 bits has two, the low half first. */
  readonly marked: readonly string[];
  readonly wrappers: readonly Wrapper[];
  /** By `printOperation`. */
  readonly operations: readonly string[];
}

/** With `wrapped`, each atomic operation is a call of a function that is left to be linked. */
export function writeThread(test: CTest, core: number, { wrapped = false } = {}): ThreadSource {
  const { parameters, locals, body } = test.cores[core];
  const observed = observedPlaces(test).flatMap((place) =>
    place.kind === "register" && place.core === core ? [place.name] : [],
  );
  const named = new Set([...observed, ...expressionsIn(body).flatMap((node) => ("name" in node ? [node.name] : []))]);
  const writer = new Writer(wrapped);
  for (const parameter of parameters.filter(({ name }) => named.has(name))) {
    writer.pass(parameter, { kind: "address", name: parameter.name, offset: 0 });
  }
  const undeclared = observed.filter((name) => ![...parameters, ...locals].some((variable) => variable.name === name));
  const declarations = [...locals, ...undeclared.map((name) => ({ name, type: LONG }))].flatMap((local) => {
    const isOwn = ({ place }: CTest["initial"][number]): boolean =>
      place.kind === "register" && place.core === core && place.name === local.name;
    return writer.declare(local, test.initial.findLast((entry) => isOwn(entry) && entry.value)?.value);
  });
  const statements = [...declarations, ...writer.block(body), ...observed.flatMap((name) => writer.mark(name))];
  const { inputs, marked, operations } = writer;
  const wrappers = [...writer.wrappers.values()];
  const heading = `void ${NAME}(${writer.parameters.join(", ") || "void"}) {`;
  const text = [...wrappers.map(({ declaration }) => declaration), heading, ...statements, "}"].join("\n");
  return { text, inputs, marked, wrappers, operations };
}

function cast(type: CType, operand: string): string {
  return `((${typeName(unqualified(type))})${operand})`;
}

function number(value: bigint, type: CType): string {
  const [low, high] = [value, value >> 64n].map((half) => `${BigInt.asUintN(64, half)}ULL`);
  return cast(type, bitsOf(type) < 128 ? low : `((unsigned __int128)${high} << 64 | ${low})`);
}

class Writer {
  readonly parameters: string[] = [];
  readonly inputs: Literal[] = [];
  readonly marked: string[] = [];
  readonly operations: string[] = [];
  readonly wrappers = new Map<string, Wrapper>();
  private readonly variables = new Map<string, Variable>();
  private readonly wrapped: boolean;

  constructor(wrapped: boolean) {
    this.wrapped = wrapped;
  }

  pass(variable: Variable, address: Literal): void {
    this.parameters.push(this.introduce(variable));
    this.inputs.push(address);
  }

  declare(local: Variable, value: Literal = { kind: "integer", value: 0n }): string[] {
    if (value.kind === "integer") return [`${this.introduce(local)} = ${number(value.value, local.type)};`];
    this.pass(local, value);
    return [];
  }

  /** An empty `asm` keeps the value alive in a register. It touches no memory, so it orders nothing. */
  mark(local: string): string[] {
    const { name, type } = this.variable(local);
    const halves = bitsOf(type) < 128 ? [name] : [name, `(${name} >> 64)`].map((half) => cast(LONG, half));
    return halves.map((half) => `__asm__ volatile("${MARK} ${this.marked.push(local) - 1} %x0" : : "r"(${half}));`);
  }

  block(body: readonly CStatement[]): string[] {
    return body.flatMap((statement) => this.statement(statement));
  }

  private introduce({ name, type }: Variable): string {
    const variable = { name: `v${this.variables.size}`, type: unqualified(type) };
    this.variables.set(name, variable);
    return `${typeName(variable.type)} ${variable.name}`;
  }

  private variable(name: string): Variable {
    return this.variables.get(name) as Variable;
  }

  private statement(statement: CStatement): string[] {
    switch (statement.kind) {
      case "declare":
        return [];
      case "break":
        return ["break;"];
      case "assign":
        return [`${this.expression(statement.local)} = ${this.expression(statement.value)};`];
      case "evaluate":
        return [`${this.expression(statement.value, true)};`];
      case "store":
      case "fence":
        return [`${this.access(statement, false)};`];
      case "if": {
        const { condition, consequent, alternative } = statement;
        const blocks = [...this.block(consequent), "} else {", ...this.block(alternative)];
        return [`if (${this.expression(condition)}) {`, ...blocks, "}"];
      }
      default: {
        // C lets a compiler assume that a loop ends, unless its condition is a constant.
        const exit = `if (!${this.expression(statement.condition)}) break;`;
        const body = this.block(statement.body);
        return ["for (;;) {", ...(statement.kind === "while" ? [exit, ...body] : [...body, exit]), "}"];
      }
    }
  }

  private expression(node: CExpression, unused = false): string {
    switch (node.kind) {
      case "number":
        return number(node.value, node.type);
      case "address":
      case "local":
        return this.variable(node.name).name;
      case "cast":
        return cast(node.type, this.expression(node.operand));
      case "unary":
        return `(${node.operator}${this.expression(node.operand)})`;
      case "binary":
        return `(${this.expression(node.left)} ${node.operator} ${this.expression(node.right)})`;
      case "conditional":
        return `(${this.expression(node.condition)} ? ${this.expression(node.consequent)} : ${this.expression(node.alternative)})`;
      default:
        return this.access(node, unused);
    }
  }

  private access(node: Access | Fence, unused: boolean): string {
    const operands = node.kind === "fence" ? [] : this.operands(node);
    if (node.order === "plain") return node.kind === "load" ? `(*${operands[0]})` : `*${operands.join(" = ")}`;
    this.operations.push(printOperation(operationOf(node as Atomic, unused)));
    if (!this.wrapped) return builtinCall(node as Atomic, operands);
    const wrapper = wrapperOf(node as Atomic, unused);
    this.wrappers.set(wrapper.name, wrapper);
    const values = wrapperParameters(node as Atomic).map((type, i) => cast(type, operands[i]));
    const call = `${wrapper.name}(${values.join(", ")})`;
    return "type" in node && !unused ? cast(node.type, call) : call;
  }

  private operands(node: Access): string[] {
    const pointer = this.expression(node.pointer);
    if (node.kind === "load") return [pointer];
    if (node.kind !== "compare-exchange") return [pointer, this.expression(node.value)];
    if (node.returns) return [pointer, this.expression(node.expected), this.expression(node.value)];
    const expected = cast({ kind: "pointer", target: objectType(node) }, `&${this.expression(node.expected)}`);
    return [pointer, expected, this.expression(node.value)];
  }
}
