import type { Expression, Operation } from "./expression.js";
import { compute } from "./operator.js";

/** The operations under `root` that `done` lacks, operands first. It does not recurse: chains can be very long. */
export function operationsUnder(root: Expression, done: { has(expression: Expression): boolean }): Operation[] {
  const order = new Set<Operation>();
  const isPending = (expression: Expression): expression is Operation =>
    expression.kind === "operation" && !done.has(expression) && !order.has(expression);
  const stack = isPending(root) ? [root] : [];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    if (isPending(top.left)) stack.push(top.left);
    else if (isPending(top.right)) stack.push(top.right);
    else order.add(stack.pop() ?? top);
  }
  return [...order];
}

/** An expression laid out flat, to be evaluated many times. */
export class Formula {
  /** The accesses that it reads, in the order in which `evaluate` takes their values. */
  readonly reads: number[] = [];
  private readonly slots: bigint[] = [];
  private readonly readSlots: number[] = [];
  private readonly steps: { operation: Operation; left: number; right: number; out: number }[] = [];
  private readonly result: number;

  constructor(root: Expression) {
    const slotOf = new Map<Expression | number, number>();
    const place = (expression: Expression): number => {
      const key = expression.kind === "read" ? expression.access : expression;
      const known = slotOf.get(key);
      if (known !== undefined) return known;
      const slot = this.slots.push(expression.kind === "constant" ? expression.value : 0n) - 1;
      slotOf.set(key, slot);
      if (expression.kind === "read") {
        this.reads.push(expression.access);
        this.readSlots.push(slot);
      }
      return slot;
    };
    for (const operation of operationsUnder(root, slotOf)) {
      this.steps.push({ operation, left: place(operation.left), right: place(operation.right), out: place(operation) });
    }
    this.result = place(root);
  }

  evaluate(values: readonly bigint[]): bigint {
    const { slots, readSlots } = this;
    for (let i = 0; i < readSlots.length; i++) slots[readSlots[i]] = values[i];
    for (const { operation, left, right, out } of this.steps) {
      slots[out] = compute(operation.operator, operation.width, slots[left], slots[right]);
    }
    return slots[this.result];
  }
}
