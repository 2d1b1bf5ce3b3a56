import { type Operation, operationOf, operatorOf, ordersOf } from "../../litmus/c/operation.js";
import type { CExpression, CLoad, CompareExchange, CStore, ReadModifyWrite } from "../../litmus/c/syntax.js";
import { bitsOf, isSigned } from "../../litmus/c/types.js";
import { cleaned, compare, updated } from "./arithmetic.js";
import { type Assembler, type Held, nameOf, namesOf, refuse } from "./assembler.js";

/** Gives a placeholder the number of its register. A 128-bit one has an even number, and the next register too. */
export type RegisterSource = (name: string, width: number) => number;

/** Gives the labels and instructions for an atomic operation. */
export type RowSource = (operation: Operation, registerOf: RegisterSource) => readonly string[];

/** Where the value of an expression is to go. */
export interface Demand {
  /** A register for it that the expression does not read. */
  readonly target?: Held;
  readonly unused?: boolean;
}

/** True only if nothing reads or observes what an assignment, or a compare-exchange, leaves in a local. */
export type Liveness = (name: string, after: "assigned" | "compared") => boolean;

/** What compiles the operands of an access, which are expressions and may hold accesses in turn. */
interface Operands {
  lower(node: CExpression): Held;
  lowerInto(target: Held, node: CExpression): void;
  readonly isDead: Liveness;
}

/** Compiles accesses: an atomic one by its row, and a plain one as LDR or STR. */
export class Accesses {
  private readonly assembler: Assembler;
  private readonly expressions: Operands;
  private readonly rows: RowSource;

  constructor(assembler: Assembler, expressions: Operands, rows: RowSource) {
    this.assembler = assembler;
    this.expressions = expressions;
    this.rows = rows;
  }

  /** The row's other placeholders get scratch registers. */
  emitRow(operation: Operation, operands: Readonly<Record<string, Held>> = {}): void {
    const { assembler } = this;
    const { name, order } = operation;
    if (!ordersOf(name).includes(order)) refuse(`C has no ${name} with the order ${order}`);
    const held = { ...operands };
    assembler.scoped(() => {
      const registerOf = (placeholder: string, width: number): number => {
        held[placeholder] ??= assembler.allocate(width);
        return held[placeholder].register;
      };
      assembler.include(this.rows(operation, registerOf));
    });
  }

  load({ pointer, order, type }: CLoad, { target, unused = false }: Demand): Held {
    const width = bitsOf(type);
    const address = this.expressions.lower(pointer);
    const result = target ?? this.assembler.allocate(width);
    if (order === "plain") this.plain("LD", result, address);
    else this.emitRow({ name: "load", order, width, unused }, { address, result });
    return result;
  }

  store({ pointer, order, value: stored }: CStore): void {
    const address = this.expressions.lower(pointer);
    const value = this.copyOf(stored);
    if (order === "plain") this.plain("ST", value, address);
    else this.emitRow({ name: "store", order, width: value.bits, unused: false }, { address, value });
  }

  update(node: ReadModifyWrite, { target, unused = false }: Demand): Held {
    const { assembler } = this;
    const address = this.expressions.lower(node.pointer);
    const value = this.copyOf(node.value);
    const operand = node.returns && !unused ? assembler.move(assembler.allocate(value.bits), value) : undefined;
    const result = target ?? assembler.allocate(value.bits);
    this.emitRow(operationOf(node, unused), { address, value, result });
    return operand ? updated(assembler, operatorOf(node.update), isSigned(node.type), result, operand) : result;
  }

  /** A weak compare-exchange takes the same row as a strong one, which is one of the ways to compile it. */
  compareExchange(node: CompareExchange, { target, unused = false }: Demand): Held {
    const { assembler, expressions } = this;
    const address = expressions.lower(node.pointer);
    const value = this.copyOf(node.value);
    const inMemory = !node.returns && node.expected.kind === "load";
    const holder = expressions.lower(inMemory && node.expected.kind === "load" ? node.expected.pointer : node.expected);
    const wanted = inMemory ? this.plain("LD", assembler.allocate(value.bits), holder) : holder;
    const clean = cleaned(assembler, wanted);
    const expected = clean.bits === wanted.bits ? assembler.move(assembler.allocate(value.bits), wanted) : clean;
    const result = assembler.allocate(value.bits);
    const dropped =
      unused &&
      (node.returns !== undefined ||
        (node.expected.kind === "local" && expressions.isDead(node.expected.name, "compared")));
    this.emitRow(operationOf(node, dropped), { address, value, expected, result });
    if (dropped || node.returns === "old") return result;
    if (inMemory || !unused) compare(assembler, "==", false, result, wanted);
    if (inMemory) {
      const equal = assembler.newLabel("equal");
      assembler.emit("B.EQ", equal);
      this.plain("ST", result, holder);
      assembler.place(equal);
    } else if (!node.returns) assembler.move(holder, result);
    const succeeded = target ?? assembler.allocate(8);
    if (!unused) assembler.emit("CSET", nameOf(succeeded), "EQ");
    return succeeded;
  }

  /** A row may overwrite its operands, so it never gets a local's own register. */
  private copyOf(expression: CExpression): Held {
    const target = this.assembler.allocate(bitsOf(expression.type));
    this.expressions.lowerInto(target, expression);
    return target;
  }

  private plain(direction: "LD" | "ST", value: Held, address: Held): Held {
    const form = { 8: "RB", 16: "RH", 128: "P" }[value.bits] ?? "R";
    this.assembler.emit(direction + form, ...namesOf(value), `[${nameOf(address)}]`);
    return value;
  }
}
