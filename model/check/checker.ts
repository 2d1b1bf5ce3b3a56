import type { EventStructure } from "../events.js";
import type { Axiom } from "../model.js";
import { type Arena, EMPTY, lowestBit } from "./arena.js";
import { AtomicityWatch } from "./atomicity.js";
import { Evaluator } from "./evaluator.js";
import type { Gate } from "./gate.js";
import { type Check, CO, FR, type Plan, passes, RF } from "./plan.js";
import { Reachability } from "./reachability.js";
import { Trail } from "./trail.js";

/**
 * Judges an execution as it grows. A step that returns false has shown that no completion is allowed, and leaves the
 * checker fit only for `undo`.
 */
export class Checker {
  private readonly plan: Plan;
  private readonly identity: Gate;
  private readonly evaluator: Evaluator;
  private readonly arena: Arena;
  private readonly trail = new Trail();
  private orders: Reachability[] = [];
  private watches: AtomicityWatch[] = [];
  private single = EMPTY;

  constructor(plan: Plan) {
    this.plan = plan;
    this.identity = plan.circuit.base("id");
    this.evaluator = new Evaluator(plan.circuit);
    this.arena = this.evaluator.arena;
  }

  /** Starts on new events, with rf and co empty. */
  bind(structure: EventStructure): boolean {
    const { evaluator, plan, trail } = this;
    evaluator.bind(structure);
    trail.length = 0;
    if (!this.passesAll(plan.fixed)) return false;
    this.single = this.arena.allocate(1);
    const identity = evaluator.valueOf(this.identity);
    this.orders = plan.acyclicities.map((acyclicity) => new Reachability(evaluator, trail, acyclicity, identity));
    this.watches = plan.atomicities
      .filter(({ pairs }) => evaluator.valueOf(pairs) !== EMPTY)
      .map((atomicity) => new AtomicityWatch(evaluator, atomicity));
    return this.orders.every((order) => order.acyclic);
  }

  mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    this.trail.undo(this.arena.words, mark);
  }

  /** Puts `writes[position]` before all that follow it in the list, which must be all that it precedes in co. */
  order(writes: readonly number[], position: number): boolean {
    if (position === writes.length - 1) return true;
    const { words, stride } = this.arena;
    const { communication } = this.evaluator;
    const write = writes[position];
    const later = communication[CO] + write * stride;
    for (let i = position + 1; i < writes.length; i++)
      this.trail.include(words, later + (writes[i] >> 5), 1 << writes[i]);
    if (!this.spread(CO, write, later)) return false;
    for (let i = 0; i < this.watches.length; i++) if (!this.watches[i].allowsWrite(write)) return false;
    for (let word = 0; word < stride; word++) {
      for (let rest = words[communication[RF] + write * stride + word]; rest !== 0; rest &= rest - 1) {
        if (!this.missAfter((word << 5) + lowestBit(rest), write)) return false;
      }
    }
    return this.passesAll(this.plan.monotone);
  }

  /** Has the read miss all that follows `write` in co so far. It can then read from `write`, or go on to miss more. */
  missAfter(read: number, write: number): boolean {
    const { words, stride } = this.arena;
    const { communication } = this.evaluator;
    const later = communication[CO] + write * stride;
    const missed = communication[FR] + read * stride;
    for (let i = 0; i < stride; i++) this.trail.include(words, missed + i, words[later + i]);
    for (let i = 0; i < this.watches.length; i++) if (!this.watches[i].allowsRead(read)) return false;
    return this.spread(FR, read, later);
  }

  /** If the write has its place in co, `missAfter` must come first. */
  readFrom(read: number, write: number): boolean {
    const { words, stride } = this.arena;
    for (let i = 0; i < stride; i++) words[this.single + i] = i === read >> 5 ? 1 << read : 0;
    if (!this.spread(RF, write, this.single)) return false;
    this.trail.include(words, this.evaluator.communication[RF] + write * stride + (read >> 5), 1 << read);
    return this.passesAll(this.plan.monotone);
  }

  /** Whether the model allows the execution, once it is complete. */
  allows(): boolean {
    // An execution with nothing to choose has met no monotone check yet.
    return this.passesAll(this.plan.final) && (this.trail.length > 0 || this.passesAll(this.plan.monotone));
  }

  /** Adds the flags that a complete execution raises, and the `undefined_unless` checks that it fails. */
  raiseFlags(raised: Set<Axiom>): void {
    this.evaluator.touch();
    for (const check of this.plan.flags) {
      if (raised.has(check.axiom)) continue;
      if (passes(this.evaluator, check) === (check.axiom.role === "flag")) raised.add(check.axiom);
    }
  }

  private spread(relation: number, from: number, targets: number): boolean {
    for (let i = 0; i < this.orders.length; i++) if (!this.orders[i].add(relation, from, targets)) return false;
    return true;
  }

  private passesAll(checks: readonly Check[]): boolean {
    if (checks.length === 0) return true;
    this.evaluator.touch();
    for (const check of checks) if (!passes(this.evaluator, check)) return false;
    return true;
  }
}
