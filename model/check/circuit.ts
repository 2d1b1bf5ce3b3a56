import type { BinaryOperator, ComputedTerm, NamedTerm, Sort, Term, UnaryOperator } from "../model.js";
import { FIXED, type Gate, type GateOperator, isInner, type Recursion, RISES, reversed, type Trend } from "./gate.js";
import { closureSteps, cycleThrough, isCommunication, trendOf } from "./recursion.js";

type Blueprint = Pick<Gate, "op" | "sort" | "trend"> & Partial<Gate>;
type Draft = { -readonly [Field in keyof Gate]: Gate[Field] };

/**
 * Turns terms into gates. It shares equal ones, folds away those that are empty in every execution, and rewrites a few
 * shapes into those that the checker knows.
 */
export class Circuit {
  readonly programs = new Map<Gate, ComputedTerm>();
  private count = 0;
  private readonly shared = new Map<string, Gate>();
  private readonly lowered = new Map<Term, Gate>();

  /** No execution has an event of the `absent` sets. */
  constructor(private readonly absent: readonly string[] = []) {}

  get size(): number {
    return this.count;
  }

  gateOf(term: Term): Gate {
    let gate = this.lowered.get(term);
    if (!gate) {
      gate = term.op === "named" && term.recursive ? this.solve(term) : this.lower(term, (inner) => this.gateOf(inner));
      this.lowered.set(term, gate);
    }
    return gate;
  }

  /** The gates that have a part in the values of these terms. */
  gatesUnder(roots: readonly Term[]): Set<Gate> {
    const gates = new Set(roots.map((term) => this.gateOf(term)));
    for (const gate of gates) {
      const inputs = this.programs.get(gate)?.inputs.map((term) => this.gateOf(term)) ?? [];
      for (const part of [gate.left, gate.right, ...(gate.recursion?.bodies ?? []), ...inputs]) gates.add(part);
    }
    return gates;
  }

  base(name: string, sort: Sort = "relation"): Gate {
    if (this.absent.includes(name)) return this.empty(sort);
    return this.share(name, { op: "base", sort, trend: isCommunication(name) ? RISES : FIXED, name });
  }

  empty(sort: Sort): Gate {
    return this.share(`empty ${sort}`, { op: "empty", sort, trend: FIXED });
  }

  unary(op: UnaryOperator, operand: Gate): Gate {
    if (op === "closure" && operand.op === "closure") return operand;
    if (op === "inverse" && operand.op === "inverse") return operand.left;
    const sort = op === "complement" ? operand.sort : op === "domain" || op === "range" ? "set" : "relation";
    if (operand.op === "empty" && op !== "complement") return this.empty(sort);
    if (operand.op === "empty" && sort === "set") return this.base("_", sort);
    return this.operation(op, sort, operand, operand, op === "complement" ? reversed(operand.trend) : operand.trend);
  }

  binary(op: BinaryOperator | "from" | "to", left: Gate, right: Gate): Gate {
    const sort = op === "union" || op === "intersection" || op === "difference" ? left.sort : "relation";
    if (op === "difference" && right.op === "empty") return left;
    if (op !== "union" && (left.op === "empty" || right.op === "empty")) return this.empty(sort);
    const rewritten = this.rewrite(op, left, right);
    if (rewritten) return rewritten;
    return this.operation(
      op,
      sort,
      left,
      right,
      left.trend | (op === "difference" ? reversed(right.trend) : right.trend),
    );
  }

  unionOf(gates: readonly Gate[], sort: Sort = "relation"): Gate {
    return gates.reduce((all, gate) => this.binary("union", all, gate), this.empty(sort));
  }

  private rewrite(op: GateOperator, left: Gate, right: Gate): Gate | undefined {
    switch (op) {
      case "union":
        if (left.op === "empty" || left === right) return right;
        return right.op === "empty" ? left : undefined;
      case "from":
      case "to":
        return left.name === "_" ? right : undefined;
      case "intersection":
        if (left.name === "_" || left === right) return right;
        if (right.name === "_") return left;
        // The fixed operand goes first: it is computed once, and is often empty.
        return left.trend !== FIXED && right.trend === FIXED ? this.binary(op, right, left) : undefined;
      case "difference":
        // `co \ (co & int)` is monotone, though it does not look it.
        return right.op === "intersection" && right.right === left ? this.binary(op, left, right.left) : undefined;
      case "sequence":
        if (left.op === "identity") return this.binary("from", left.left, right);
        if (right.op === "identity") return this.binary("to", right.left, left);
        return left.op === "inverse" && left.left.name === "rf" && right.name === "co" ? this.base("fr") : undefined;
      default:
        return undefined;
    }
  }

  private lower(term: Term, gateOf: (term: Term) => Gate): Gate {
    if (term.op === "named") return gateOf(term.body);
    if (term.op === "base") return this.base(term.name, term.sort);
    if (term.op === "empty") return this.empty(term.sort);
    if (term.op === "computed") {
      const gate = this.finish({ op: "computed", sort: term.sort, trend: RISES | reversed(RISES) });
      this.programs.set(gate, term);
      return gate;
    }
    if ("operand" in term) return this.unary(term.op, gateOf(term.operand));
    const left = gateOf(term.left);
    if (left.op === "empty" && term.op !== "union") return this.empty(term.sort);
    return this.binary(term.op, left, gateOf(term.right));
  }

  private solve(name: NamedTerm): Gate {
    const cycle = cycleThrough(name);
    if (cycle.size === 0) return this.gateOf(name.body);
    const steps = closureSteps(name, cycle);
    if (steps) return this.unary("closure", this.unionOf(steps.map((step) => this.gateOf(step))));

    const names = [...cycle].filter((term): term is NamedTerm => term.op === "named" && term.recursive);
    const recursion: Recursion = { variables: [], bodies: [], inner: [] };
    const trend = trendOf(name);
    const inside = new Map<Term, Gate>();
    for (const each of names) {
      const variable = this.finish({ op: "variable", sort: each.sort, trend, recursion });
      recursion.variables.push(variable);
      inside.set(each, variable);
      this.lowered.set(each, this.finish({ op: "solution", sort: each.sort, trend, recursion, left: variable }));
    }
    const gateInside = (term: Term): Gate => {
      if (!cycle.has(term)) return this.gateOf(term);
      const gate = inside.get(term) ?? this.lower(term, gateInside);
      inside.set(term, gate);
      return gate;
    };
    for (const each of names) recursion.bodies.push(gateInside(each.body));
    return this.gateOf(name);
  }

  private operation(op: GateOperator, sort: Sort, left: Gate, right: Gate, trend: Trend): Gate {
    const recursion = [left, right].find(isInner)?.recursion;
    return this.share(`${op} ${left.id} ${right.id}`, { op, sort, trend, left, right, recursion });
  }

  private share(key: string, blueprint: Blueprint): Gate {
    const gate = this.shared.get(key) ?? this.finish(blueprint);
    this.shared.set(key, gate);
    return gate;
  }

  /** All gates are made here, with their fields in one order, so that the evaluator sees one shape of object. */
  private finish({ op, sort, trend, name = "", left, right, recursion }: Blueprint): Gate {
    const gate = { id: this.count++, op, sort, trend, name, left, right, recursion } as Draft;
    gate.left ??= gate;
    gate.right ??= gate;
    if (isInner(gate) && op !== "variable") recursion?.inner.push(gate);
    return gate;
  }
}
