import type { Execution } from "../../executor/execution.js";
import type { Term } from "../../model/model.js";

const base = (name: string): Term => ({ op: "base", sort: "relation", name });

export const BASE = {
  po: base("po"),
  rf: base("rf"),
  co: base("co"),
  fr: base("fr"),
  sameInstruction: base("same-instance"),
  withinInstruction: base("iico_order"),
} as const;

export function closureOf(operand: Term): Term {
  return { op: "closure", sort: "relation", operand };
}

/** The model's terms on one execution, each evaluated once. A set relates each member to itself. */
export class Relations {
  readonly execution: Execution;
  private readonly rows = new Map<Term, readonly ReadonlySet<number>[]>();

  constructor(execution: Execution) {
    this.execution = execution;
  }

  successors(term: Term, from: number): ReadonlySet<number> {
    return (this.rows.get(term) ?? this.evaluate(term))[from];
  }

  holds(term: Term, from: number, to: number): boolean {
    return this.successors(term, from).has(to);
  }

  private evaluate(term: Term): readonly ReadonlySet<number>[] {
    const rows = this.execution.events.map(() => new Set<number>());
    for (const [from, to] of this.execution.edges(term)) rows[from].add(to);
    this.rows.set(term, rows);
    return rows;
  }
}
