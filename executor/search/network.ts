import type { Expression, Operation } from "../expression.js";
import { operationsUnder } from "../formula.js";
import { type Code, computeSmall, type Numbers, UNKNOWN } from "./numbers.js";

/** A value in an execution, known or not yet. */
export class Wire {
  code: Code;
  /** Whether it must be non-zero, or zero. */
  required: boolean | undefined = undefined;
  /** True if a required wire is computed from it. */
  constrained = false;
  /** The wires computed from it, and for as long as rf says so, the reads that copy it. */
  readonly users: Wire[] = [];
  readonly operation: Operation | undefined;
  readonly left: Wire;
  readonly right: Wire;
  /** Results by the operands' codes. */
  memo: Map<Code, Map<Code, Code>> | undefined = undefined;

  constructor(code: Code, operation?: Operation, left?: Wire, right?: Wire) {
    this.code = code;
    this.operation = operation;
    this.left = left ?? this;
    this.right = right ?? this;
  }
}

/** The wires for the expressions of one trace, or of the final state. */
export interface Scope {
  readonly reads: readonly Wire[];
  readonly built: Map<Expression, Wire>;
}

const LARGEST_MEMO = 4096;

/** Carries values from writes to reads and through arithmetic as soon as they are known, and can take that back. */
export class Network {
  /** False if a requirement fails whatever is read. */
  satisfiable = true;
  readonly numbers: Numbers;
  private open = 0;
  /** The wires that have become known, in that order; also the queue of those whose users have yet to hear of it. */
  private readonly settled: Wire[] = [];
  private settledCount = 0;

  constructor(numbers: Numbers) {
    this.numbers = numbers;
  }

  constant(value: bigint): Wire {
    return new Wire(this.numbers.encode(value));
  }

  /** A wire for `connect` to feed. */
  input(): Wire {
    this.open++;
    return new Wire(UNKNOWN);
  }

  wire(expression: Expression, scope: Scope): Wire {
    if (expression.kind === "constant") return this.constant(expression.value);
    if (expression.kind === "read") return scope.reads[expression.access];
    const built = scope.built.get(expression);
    if (built) return built;
    for (const operation of operationsUnder(expression, scope.built)) {
      scope.built.set(
        operation,
        this.join(operation, this.wire(operation.left, scope), this.wire(operation.right, scope)),
      );
    }
    return this.wire(expression, scope);
  }

  require(wire: Wire, holds: boolean): void {
    if ((wire.code === UNKNOWN ? wire.required : wire.code !== 0) === !holds) this.satisfiable = false;
    wire.required = holds;
    const pending = [wire];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (!next.constrained) pending.push(next.left, next.right);
      next.constrained = true;
    }
  }

  /** False when values depend on themselves, once every input is connected. */
  get complete(): boolean {
    return this.settledCount === this.open;
  }

  /** Makes `input` copy `source`. False if a requirement then fails. Undo it with `disconnect` either way. */
  connect(input: Wire, source: Wire): boolean {
    if (source.code !== UNKNOWN) return this.propagate(input, source.code);
    source.users.push(input);
    return true;
  }

  mark(): number {
    return this.settledCount;
  }

  disconnect(source: Wire, mark: number): void {
    for (let i = mark; i < this.settledCount; i++) this.settled[i].code = UNKNOWN;
    this.settledCount = mark;
    if (source.code === UNKNOWN) source.users.pop();
  }

  private join(operation: Operation, left: Wire, right: Wire): Wire {
    const wire = new Wire(UNKNOWN, operation, left, right);
    if (left.code !== UNKNOWN && right.code !== UNKNOWN) {
      wire.code = this.evaluate(wire, operation);
      return wire;
    }
    this.open++;
    left.users.push(wire);
    right.users.push(wire);
    return wire;
  }

  private propagate(start: Wire, startCode: Code): boolean {
    let next = this.settledCount;
    if (!this.settle(start, startCode)) return false;
    for (; next < this.settledCount; next++) {
      const { users, code } = this.settled[next];
      for (let i = 0; i < users.length; i++) {
        const user = users[i];
        if (user.code !== UNKNOWN) continue;
        if (user.operation === undefined) {
          if (!this.settle(user, code)) return false;
        } else if (user.left.code !== UNKNOWN && user.right.code !== UNKNOWN) {
          if (!this.settle(user, this.evaluate(user, user.operation))) return false;
        }
      }
    }
    return true;
  }

  private settle(wire: Wire, code: Code): boolean {
    wire.code = code;
    this.settled[this.settledCount++] = wire;
    return wire.required === undefined || wire.required === (code !== 0);
  }

  private evaluate(wire: Wire, { operator, width }: Operation): Code {
    const left = wire.left.code;
    const right = wire.right.code;
    const small = computeSmall(operator, width, left, right);
    if (small !== UNKNOWN) return small;
    if (!wire.memo || wire.memo.size > LARGEST_MEMO) wire.memo = new Map();
    let byLeft = wire.memo.get(right);
    if (!byLeft || byLeft.size > LARGEST_MEMO) {
      byLeft = new Map();
      wire.memo.set(right, byLeft);
    }
    let code = byLeft.get(left);
    if (code === undefined) {
      code = this.numbers.compute(operator, width, left, right);
      byLeft.set(left, code);
    }
    return code;
  }
}
