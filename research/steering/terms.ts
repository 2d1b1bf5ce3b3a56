import { spellingOf } from "../../model/cat/deferral.js";
import { operandsOf, termsUnder } from "../../model/check/recursion.js";
import type { Term } from "../../model/model.js";

/** The alternatives of a union, or else the term itself. */
export function branchesOf(term: Term): Term[] {
  const branches: Term[] = [];
  const pending = [term];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (next.op === "union") pending.push(next.right, next.left);
    else if (next.op !== "empty") branches.push(next);
  }
  return branches;
}

/** The term, and those under the roots that are made of it. */
export function termsOver(term: Term, roots: readonly Term[]): Set<Term> {
  const users = new Map<Term, Term[]>();
  for (const user of termsUnder(roots)) {
    for (const operand of operandsOf(user)) users.set(operand, [...(users.get(operand) ?? []), user]);
  }
  const over = new Set([term]);
  for (const each of over) for (const user of users.get(each) ?? []) over.add(user);
  return over;
}

/** Numbers terms, of any models, so that those of one shape get one number. */
export class Shapes {
  private readonly numbers = new Map<string, number>();
  private readonly known = new Map<Term, number>();

  /** With `opensNames`, a name has the shape of its definition. Without, it is only a name. */
  constructor(private readonly opensNames: boolean) {}

  of(term: Term): number {
    const known = this.known.get(term);
    if (known !== undefined) return known;
    // A recursive definition meets itself as a name.
    if ("name" in term) this.known.set(term, this.numberOf(`name ${term.name}`));
    if (term.op === "named" && this.opensNames) this.known.set(term, this.of(term.body));
    if (!("name" in term)) {
      const operator = term.op === "computed" ? spellingOf(term) : term.op;
      this.known.set(term, this.numberOf(`${operator} ${this.operandShapes(term)}`));
    }
    return this.known.get(term) as number;
  }

  private operandShapes(term: Term): number[] {
    const shapes = (term.op === "union" ? branchesOf(term) : operandsOf(term)).map((operand) => this.of(operand));
    return term.op === "union" || term.op === "intersection" ? shapes.sort((a, b) => a - b) : shapes;
  }

  private numberOf(spelling: string): number {
    if (!this.numbers.has(spelling)) this.numbers.set(spelling, this.numbers.size);
    return this.numbers.get(spelling) as number;
  }
}
