import type { NamedTerm, Term } from "../model.js";
import { COMMUNICATION } from "../vocabulary.js";
import { FIXED, RISES, reversed, type Trend } from "./gate.js";

export function operandsOf(term: Term): readonly Term[] {
  if (term.op === "named") return [term.body];
  if (term.op === "computed") return term.inputs;
  if ("operand" in term) return [term.operand];
  return "left" in term ? [term.left, term.right] : [];
}

/** The roots, and all that they are made of. */
export function termsUnder(roots: readonly Term[]): Set<Term> {
  const terms = new Set(roots);
  for (const term of terms) for (const operand of operandsOf(term)) terms.add(operand);
  return terms;
}

/** The terms that lie on a cycle through `name`; none if it is not really recursive. */
export function cycleThrough(name: NamedTerm): ReadonlySet<Term> {
  const users = new Map<Term, Term[]>([[name, []]]);
  for (const term of users.keys()) {
    for (const operand of operandsOf(term)) {
      const known = users.get(operand);
      if (known) known.push(term);
      else users.set(operand, [term]);
    }
  }
  const cycle = new Set<Term>(users.get(name));
  for (const term of cycle) for (const user of users.get(term) ?? []) cycle.add(user);
  return cycle;
}

/** The `a` and `b` of `let rec r = a | b | r; r`, which is `(a | b)+`; or nothing for a recursion of another shape. */
export function closureSteps(name: NamedTerm, cycle: ReadonlySet<Term>): Term[] | undefined {
  const steps: Term[] = [];
  const alternatives = new Set([name.body]);
  let chains = false;
  for (const term of alternatives) {
    if (!cycle.has(term)) steps.push(term);
    else if (term.op === "union") alternatives.add(term.left).add(term.right);
    else if (term.op === "named" && !term.recursive) alternatives.add(term.body);
    else if (term.op === "sequence" && term.left === name && term.right === name) chains = true;
    else return undefined;
  }
  return chains ? steps : undefined;
}

export function isCommunication(name: string): boolean {
  return (COMMUNICATION as readonly string[]).includes(name);
}

/** The trend of a recursive name: the ways in which rf, co and fr occur under it. */
export function trendOf(name: NamedTerm): Trend {
  const reached = new Map<Term, Trend>();
  const pending: [Term, Trend][] = [[name, RISES]];
  let trend = FIXED;
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [term, way] = next;
    const before = reached.get(term) ?? FIXED;
    if (before & way) continue;
    reached.set(term, before | way);
    if (term.op === "base" && isCommunication(term.name)) trend |= way;
    if (term.op === "computed") trend |= RISES | reversed(RISES);
    operandsOf(term).forEach((operand, i) => {
      const negated = term.op === "complement" || (term.op === "difference" && i === 1);
      pending.push([operand, negated ? reversed(way) : way]);
    });
  }
  return trend;
}
