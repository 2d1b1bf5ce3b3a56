import type { Binary, CExpression, Conditional } from "../../litmus/c/syntax.js";
import { bitsOf, isBoolean, isSigned } from "../../litmus/c/types.js";
import { constantOf, isComparison } from "../../litmus/c/typing.js";
import { Accesses, type Demand, type Liveness, type RowSource } from "./accesses.js";
import { calculate, compare, resize, shiftPair, testable } from "./arithmetic.js";
import { type Assembler, type Held, nameOf } from "./assembler.js";

const OPPOSITES = { "==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">" } as const;

/** Compiles expressions from left to right, with no optimisation: every dependency in the text is kept. */
export class Expressions {
  readonly accesses: Accesses;
  readonly isDead: Liveness;
  private readonly assembler: Assembler;
  private readonly variables: ReadonlyMap<string, Held>;

  constructor(assembler: Assembler, variables: ReadonlyMap<string, Held>, isDead: Liveness, rows: RowSource) {
    this.assembler = assembler;
    this.variables = variables;
    this.isDead = isDead;
    this.accesses = new Accesses(assembler, this, rows);
  }

  /** The expression must not read `target`. */
  lowerInto(target: Held, node: CExpression): void {
    this.assembler.scoped(() => this.assembler.move(target, this.lower(node, { target })));
  }

  /** The value may come back in a variable's own register. */
  lower(node: CExpression, demand: Demand = {}): Held {
    const { assembler, accesses } = this;
    const bits = bitsOf(node.type);
    const number = (value: bigint, target?: Held): Held =>
      assembler.moveNumber(target ?? assembler.allocate(bits), value);
    const constant = constantOf(node);
    if (constant !== undefined) return number(constant, demand.target);
    switch (node.kind) {
      case "number":
        return number(node.value, demand.target);
      case "address":
      case "local":
        return this.variables.get(node.name) as Held;
      case "cast": {
        const operand = this.lower(node.operand, { unused: demand.unused });
        if (isBoolean(node.type)) return this.comparedWithZero(operand, "NE", bits);
        return resize(assembler, operand, isSigned(node.operand.type), bits);
      }
      case "unary": {
        const operand = this.lower(node.operand);
        if (node.operator === "!") return this.comparedWithZero(operand, "EQ", bits);
        return calculate(assembler, "-", false, number(node.operator === "-" ? 0n : -1n), operand);
      }
      case "binary":
        return this.binary(node);
      case "conditional":
        return this.conditional(node);
      case "load":
        return accesses.load(node, demand);
      case "update":
        return accesses.update(node, demand);
      case "compare-exchange":
        return accesses.compareExchange(node, demand);
    }
  }

  /** Branches to `label` if the condition's truth is `truth`, and otherwise falls through. */
  branch(condition: CExpression, truth: boolean, label: string): void {
    const { assembler } = this;
    const constant = constantOf(condition);
    assembler.scoped(() => {
      if (constant !== undefined) {
        if ((constant !== 0n) === truth) assembler.emit("B", label);
      } else if (condition.kind === "unary" && condition.operator === "!") {
        this.branch(condition.operand, !truth, label);
      } else if (condition.kind === "binary" && isComparison(condition.operator)) {
        const operator = truth ? condition.operator : OPPOSITES[condition.operator];
        const [left, right] = [this.lower(condition.left), this.lower(condition.right)];
        assembler.emit(`B.${compare(assembler, operator, isSigned(condition.left.type), left, right)}`, label);
      } else if (condition.kind === "binary" && (condition.operator === "&&" || condition.operator === "||")) {
        const settling = condition.operator === "||";
        const settled = settling === truth ? label : assembler.newLabel("settled");
        this.branch(condition.left, settling, settled);
        this.branch(condition.right, truth, label);
        if (settled !== label) assembler.place(settled);
      } else assembler.emit(truth ? "CBNZ" : "CBZ", testable(assembler, this.lower(condition)), label);
    });
  }

  private binary(node: Binary): Held {
    const { assembler } = this;
    const { operator, type } = node;
    const signed = isSigned(node.left.type);
    if (operator === "&&" || operator === "||") {
      const result = assembler.moveNumber(assembler.allocate(32), 0n);
      const fails = assembler.newLabel("false");
      this.branch(node, false, fails);
      assembler.moveNumber(result, 1n);
      assembler.place(fails);
      return result;
    }
    const left = this.lower(node.left);
    const count = constantOf(node.right);
    if ((operator === "<<" || operator === ">>") && left.bits === 128 && count !== undefined) {
      return shiftPair(assembler, operator, signed, left, Number(BigInt.asUintN(7, count)));
    }
    const right = this.lower(node.right);
    if (isComparison(operator)) return this.fromFlags(compare(assembler, operator, signed, left, right), 32);
    if (type.kind !== "pointer") return calculate(assembler, operator, signed, left, right);
    const result = assembler.allocate(64);
    const scale = `LSL #${Math.log2(bitsOf(type.target) / 8)}`;
    assembler.emit(operator === "+" ? "ADD" : "SUB", nameOf(result), nameOf(left), nameOf(right), scale);
    return result;
  }

  private conditional({ type, condition, consequent, alternative }: Conditional): Held {
    const { assembler } = this;
    const result = assembler.allocate(bitsOf(type));
    const [otherwise, end] = [assembler.newLabel("else"), assembler.newLabel("chosen")];
    this.branch(condition, false, otherwise);
    this.lowerInto(result, consequent);
    assembler.emit("B", end);
    assembler.place(otherwise);
    this.lowerInto(result, alternative);
    assembler.place(end);
    return result;
  }

  private comparedWithZero(value: Held, code: "EQ" | "NE", bits: number): Held {
    this.assembler.emit("CMP", testable(this.assembler, value), "#0");
    return this.fromFlags(code, bits);
  }

  private fromFlags(code: string, bits: number): Held {
    const result = this.assembler.allocate(bits);
    this.assembler.emit("CSET", nameOf(result), code);
    return result;
  }
}
