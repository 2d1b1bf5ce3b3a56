import { type EventStructure, membersOf } from "../events.js";
import type { ComputedTerm } from "../model.js";
import { COMMUNICATION } from "../vocabulary.js";
import * as algebra from "./algebra.js";
import { Arena, EMPTY } from "./arena.js";
import { BASE_WRITERS } from "./base.js";
import type { Circuit } from "./circuit.js";
import { FIXED, type Gate, isInner, type Recursion } from "./gate.js";

const STALE = 0;

/** Computes gates on demand. A fixed gate is computed once for each event structure, the others once for each `touch`. */
export class Evaluator {
  readonly arena = new Arena();
  /** The offsets of rf, co and fr, for the caller to write into. */
  readonly communication = [EMPTY, EMPTY, EMPTY];
  private readonly circuit: Circuit;
  private structure: EventStructure = { events: [], tags: [], links: () => [] };
  private clock = STALE;
  private boundAt = STALE;
  // By gate: its value, when that was computed, the rows that it owns, and for which structure it owns them.
  private readonly values: number[] = [];
  private readonly computedAt: number[] = [];
  private readonly rows: number[] = [];
  private readonly rowsBoundAt: number[] = [];

  /** `interpret` gives the rows of a computed term. */
  constructor(
    circuit: Circuit,
    private readonly interpret?: (term: ComputedTerm) => readonly bigint[],
  ) {
    this.circuit = circuit;
  }

  bind(structure: EventStructure): void {
    this.structure = structure;
    this.boundAt = ++this.clock;
    this.arena.reset(structure.events.length);
    for (let i = 0; i < COMMUNICATION.length; i++) this.communication[i] = this.arena.allocate(this.arena.size);
  }

  /** Says that rf, co or fr has changed. */
  touch(): void {
    this.clock++;
  }

  /** The offset of the gate's value, which is `EMPTY` exactly when the value is empty. */
  valueOf(gate: Gate): number {
    const { id } = gate;
    if (id >= this.values.length) this.makeRoom();
    if (this.computedAt[id] >= (gate.trend === FIXED ? this.boundAt : this.clock)) return this.values[id];
    const value = this.compute(gate);
    this.values[id] = value;
    this.computedAt[id] = this.clock;
    return value;
  }

  private makeRoom(): void {
    for (const list of [this.values, this.computedAt, this.rows, this.rowsBoundAt]) {
      while (list.length < this.circuit.size) list.push(STALE);
    }
  }

  private compute(gate: Gate): number {
    const { op } = gate;
    if (op === "empty") return EMPTY;
    if (op === "base") return this.base(gate);
    if (op === "computed") return this.interpreted(gate);
    if (gate.recursion && (op === "solution" || op === "variable")) {
      if (op === "solution" && this.computedAt[gate.left.id] < (gate.trend === FIXED ? this.boundAt : this.clock)) {
        this.solve(gate.recursion);
      }
      return this.values[gate.left.id];
    }
    // Most of a model is about instructions that a given test lacks, so an empty operand ends the work early.
    const left = this.valueOf(gate.left);
    if (left === EMPTY && op !== "complement") return op === "union" ? this.valueOf(gate.right) : EMPTY;
    const right = this.valueOf(gate.right);
    if (right === EMPTY && op !== "complement") return op === "union" || op === "difference" ? left : EMPTY;
    const out = this.rowsFor(gate);
    this.apply(gate, out, left, right);
    return this.settle(gate, out);
  }

  private apply(gate: Gate, out: number, left: number, right: number): void {
    const { arena } = this;
    const rows = this.height(gate);
    switch (gate.op) {
      case "union":
        algebra.union(arena, out, left, right, rows);
        break;
      case "intersection":
        algebra.intersection(arena, out, left, right, rows);
        break;
      case "difference":
        algebra.difference(arena, out, left, right, rows);
        break;
      case "complement":
        algebra.complement(arena, out, left, rows);
        break;
      case "sequence":
        algebra.sequence(arena, out, left, right);
        break;
      case "from":
        algebra.restrictDomain(arena, out, left, right);
        break;
      case "to":
        algebra.restrictRange(arena, out, left, right);
        break;
      case "product":
        algebra.product(arena, out, left, right);
        break;
      case "closure":
        algebra.closure(arena, out, left);
        break;
      case "inverse":
        algebra.inverse(arena, out, left);
        break;
      case "identity":
        algebra.identity(arena, out, left);
        break;
      case "domain":
        algebra.domain(arena, out, left);
        break;
      case "range":
        algebra.range(arena, out, left);
        break;
    }
  }

  private base(gate: Gate): number {
    const write = BASE_WRITERS.get(gate.name);
    if (!write) {
      const relation = this.communication[(COMMUNICATION as readonly string[]).indexOf(gate.name)];
      return this.arena.isEmpty(relation, this.arena.size) ? EMPTY : relation;
    }
    const out = this.rowsFor(gate);
    write(this.arena, out, this.structure);
    return this.settle(gate, out);
  }

  private interpreted(gate: Gate): number {
    const rows = this.interpret?.(this.circuit.programs.get(gate) as ComputedTerm) ?? [];
    const out = this.rowsFor(gate);
    for (const [from, row] of rows.entries()) for (const to of membersOf(row)) this.arena.add(out, from, to);
    return this.settle(gate, out);
  }

  /** Iterates from empty values up to the least fixed point. */
  private solve({ variables, bodies, inner }: Recursion): void {
    const storage = variables.map((variable) => this.rowsFor(variable));
    for (const { id } of variables) {
      this.values[id] = EMPTY;
      this.computedAt[id] = this.clock;
    }
    for (let growing = true; growing; ) {
      growing = false;
      for (const [i, variable] of variables.entries()) {
        for (const { id } of inner) this.computedAt[id] = STALE;
        const body = this.valueOf(bodies[i]);
        if (algebra.areEqual(this.arena, storage[i], body, this.height(variable))) continue;
        algebra.union(this.arena, storage[i], body, body, this.height(variable));
        this.values[variable.id] = storage[i];
        growing = true;
      }
    }
  }

  private height(gate: Gate): number {
    return gate.sort === "set" ? 1 : this.arena.size;
  }

  private rowsFor(gate: Gate): number {
    const { id } = gate;
    if (this.rowsBoundAt[id] === this.boundAt) {
      this.arena.clear(this.rows[id], this.height(gate));
    } else {
      this.rows[id] = this.arena.allocate(this.height(gate));
      this.rowsBoundAt[id] = this.boundAt;
    }
    return this.rows[id];
  }

  private settle(gate: Gate, out: number): number {
    if (!this.arena.isEmpty(out, this.height(gate))) return out;
    if (gate.trend === FIXED && !isInner(gate)) this.arena.release(out);
    return EMPTY;
  }
}
