import { type Operation, objectType, operationOf } from "../../litmus/c/operation.js";
import type { CExpression, CStatement, Fence, Variable } from "../../litmus/c/syntax.js";
import { bitsOf, LONG, unqualified } from "../../litmus/c/types.js";
import { type CAccess, expressionsIn } from "../../litmus/c/walk.js";
import { observedRegisters } from "../../litmus/places.js";
import type { CTest, Literal } from "../../litmus/test.js";
import { MARK } from "./marks.js";
import {
  type AtomicCall,
  builtinCall,
  cast,
  NAME,
  number,
  typeName,
  type Wrapper,
  wrapperOf,
  wrapperParameters,
} from "./operations.js";

/** A thread as a C function. None of the test's own names is in its text. */
export interface ThreadSource {
  readonly text: string;
  /** The address that each parameter takes. */
  readonly inputs: readonly Literal[];
  /** The local that each marked value belongs to. One of 128 bits has two, the low half first. */
  readonly marked: readonly string[];
  readonly wrappers: readonly Wrapper[];
  readonly uses: readonly Use[];
}

/** An atomic operation of a thread. */
export interface Use {
  readonly node: AtomicCall;
  readonly operation: Operation;
}

export interface Style {
  /** Each atomic operation is a call of a function that is left to be linked. */
  readonly wrapped?: boolean;
  /**
   * The locations are variables, and this gives their addresses. The function's one parameter is an array for the marked
   * values, since an `asm` would keep an optimiser from reasoning about the whole function.
   */
  readonly addressOf?: (address: Literal & { kind: "address" }) => string;
  /** Gives other C for an operation, if it is to have any. */
  readonly replacing?: (use: Use, operands: readonly string[]) => string | undefined;
}

/** The line that the first statement is said to be on. Each other has the next, and all else lies before. */
export const FIRST_STATEMENT_LINE = 1_000_000;

/** Stands for the name of a function over static variables. */
export const THREAD_NAME = "THREAD";

export function writeThread(test: CTest, core: number, style: Style = {}): ThreadSource {
  const { parameters, locals, body } = test.cores[core];
  const observed = observedRegisters(test, core);
  const named = new Set([...observed, ...expressionsIn(body).flatMap((node) => ("name" in node ? [node.name] : []))]);
  const writer = new Writer(style);
  const pointers = parameters
    .filter(({ name }) => named.has(name))
    .flatMap((parameter) => writer.declare(parameter, { kind: "address", name: parameter.name, offset: 0 }));
  const undeclared = observed.filter((name) => ![...parameters, ...locals].some((variable) => variable.name === name));
  const declarations = [...locals, ...undeclared.map((name) => ({ name, type: LONG }))].flatMap((local) => {
    const isOwn = ({ place }: CTest["initial"][number]): boolean =>
      place.kind === "register" && place.core === core && place.name === local.name;
    return writer.declare(local, test.initial.findLast((entry) => isOwn(entry) && entry.value)?.value);
  });
  const statements = [
    ...pointers,
    ...declarations,
    ...body.map((statement, i) => `#line ${FIRST_STATEMENT_LINE + i}\n${writer.block([statement]).join(" ")}`),
    "#line 1",
    ...observed.flatMap((name) => writer.mark(name)),
  ];
  const { inputs, marked, uses } = writer;
  const wrappers = [...writer.wrappers.values()];
  const heading = `void ${style.addressOf ? THREAD_NAME : NAME}(${writer.parameters.join(", ") || "void"}) {`;
  const text = [...wrappers.map(({ declaration }) => declaration), heading, ...statements, "}"].join("\n");
  return { text, inputs, marked, wrappers, uses };
}

class Writer {
  readonly parameters: string[] = [];
  readonly inputs: Literal[] = [];
  readonly marked: string[] = [];
  readonly uses: Use[] = [];
  readonly wrappers = new Map<string, Wrapper>();
  private readonly variables = new Map<string, Variable>();
  private readonly style: Style;

  constructor(style: Style) {
    this.style = style;
    if (style.addressOf) this.parameters.push("volatile long long *out");
  }

  declare(local: Variable, value: Literal = { kind: "integer", value: 0n }): string[] {
    if (value.kind === "integer") return [`${this.introduce(local)} = ${number(value.value, local.type)};`];
    const { addressOf } = this.style;
    if (addressOf && value.kind === "address") {
      return [`${this.introduce(local)} = ${cast(local.type, addressOf(value))};`];
    }
    this.parameters.push(this.introduce(local));
    this.inputs.push(value);
    return [];
  }

  /** An empty `asm` keeps the value alive in a register. It touches no memory, so it orders nothing. */
  mark(local: string): string[] {
    const { name, type } = this.variable(local);
    const halves = bitsOf(type) < 128 ? [name] : [name, `(${name} >> 64)`].map((half) => cast(LONG, half));
    return halves.map((half) => {
      const index = this.marked.push(local) - 1;
      if (this.style.addressOf) return `out[${index}] = (long long)${half};`;
      return `__asm__ volatile("${MARK} ${index} %x0" : : "r"(${half}));`;
    });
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

  private access(node: CAccess | Fence, unused: boolean): string {
    const operands = node.kind === "fence" ? [] : this.operands(node);
    if (node.order === "plain") return node.kind === "load" ? `(*${operands[0]})` : `*${operands.join(" = ")}`;
    const use = { node: node as AtomicCall, operation: operationOf(node as AtomicCall, unused) };
    this.uses.push(use);
    const replacement = this.style.replacing?.(use, operands);
    if (replacement !== undefined) return replacement;
    if (!this.style.wrapped) return builtinCall(node as AtomicCall, operands);
    const wrapper = wrapperOf(node as AtomicCall, unused);
    this.wrappers.set(wrapper.name, wrapper);
    const values = wrapperParameters(node as AtomicCall).map((type, i) => cast(type, operands[i]));
    const call = `${wrapper.name}(${values.join(", ")})`;
    return "type" in node && !unused ? cast(node.type, call) : call;
  }

  private operands(node: CAccess): string[] {
    const pointer = this.expression(node.pointer);
    if (node.kind === "load") return [pointer];
    if (node.kind !== "compare-exchange") return [pointer, this.expression(node.value)];
    if (node.returns) return [pointer, this.expression(node.expected), this.expression(node.value)];
    const expected = cast({ kind: "pointer", target: objectType(node) }, `&${this.expression(node.expected)}`);
    return [pointer, expected, this.expression(node.value)];
  }
}
