import { NONE } from "../../model/events.js";
import type { Expression, OperatorNode } from "../expression.js";
import { type Code, type Numbers, UNKNOWN } from "./numbers.js";

/** The reads of a long term, such as vector code gives, with what they and it last came to. */
export interface Shortcut {
  readonly reads: readonly ValueTerm[];
  readonly codes: Code[];
  result: Code;
}

const LARGEST_SIZE = 2 ** 20;

/** An expression made ready for the search. Each thread keeps the values of its terms in a row of slots. */
export class ValueTerm {
  readonly left: ValueTerm;
  readonly right: ValueTerm;
  /** The last of its thread's events that it needs the value of, or `NONE`. */
  readonly lastRead: number;
  /** How many operations it has, counting a shared one each time. */
  readonly size: number;
  /** Made when a long term is first asked for; null if it has too many parts for one. */
  shortcut: Shortcut | null | undefined = undefined;

  constructor(
    /** `NONE` for a constant. */
    readonly slot: number,
    /** Of a constant. */
    readonly code: Code,
    /** For what one event reads, that event's index in its thread. */
    readonly read: number,
    readonly operation?: OperatorNode,
    left?: ValueTerm,
    right?: ValueTerm,
  ) {
    this.left = left ?? this;
    this.right = right ?? this;
    this.lastRead = left && right ? Math.max(left.lastRead, right.lastRead) : read;
    this.size = left && right ? Math.min(1 + left.size + right.size, LARGEST_SIZE) : 0;
  }
}

export function constantTerm(code: Code): ValueTerm {
  return new ValueTerm(NONE, code, NONE);
}

/** Turns the expressions of one run into terms. */
export class TermBuilder {
  private built: Map<Expression, ValueTerm> | undefined;

  constructor(
    private readonly numbers: Numbers,
    /** By access, all that it reads. */
    private readonly reads: readonly ValueTerm[],
    /** The first that is free. */
    public slots: number,
  ) {}

  readBy(event: number): ValueTerm {
    return new ValueTerm(this.slots++, UNKNOWN, event);
  }

  /** With `reads`, the expression's reads are those and not the run's. */
  termOf(expression: Expression, reads = this.reads): ValueTerm {
    if (expression.kind === "constant") return constantTerm(this.numbers.encode(expression.value));
    if (expression.kind === "read") return reads[expression.access];
    this.built ??= new Map();
    const { built } = this;
    const operandOf = (operand: Expression): ValueTerm => built.get(operand) ?? this.termOf(operand, reads);
    for (const each of operationsUnder(expression, built))
      built.set(each, new ValueTerm(this.slots++, UNKNOWN, NONE, each, operandOf(each.left), operandOf(each.right)));
    return built.get(expression) as ValueTerm;
  }
}

/** The operations under `root` that `done` lacks, operands first. It does not recurse: chains can be very long. */
function operationsUnder(root: Expression, done: { has(expression: Expression): boolean }): OperatorNode[] {
  const order = new Set<OperatorNode>();
  const isPending = (expression: Expression): expression is OperatorNode =>
    expression.kind === "operation" && !done.has(expression) && !order.has(expression);
  const stack = isPending(root) ? [root] : [];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    if (isPending(top.left)) stack.push(top.left);
    else if (isPending(top.right)) stack.push(top.right);
    else order.add(stack.pop() ?? top);
  }
  return [...order];
}
