import type { Axiom, Model, Term } from "../../model/model.js";

/** The axioms that can forbid an execution, the simplest first. */
export function requirementsOf(model: Model): Axiom[] {
  const sized = model.axioms
    .filter(({ role }) => role === "require")
    .map((axiom) => ({ axiom, size: sizeOf(axiom.term) }));
  return sized.sort((a, b) => a.size - b.size).map(({ axiom }) => axiom);
}

/** Counts distinct parts, a standard name as one. */
function sizeOf(root: Term): number {
  const terms = new Set([root]);
  for (const term of terms) {
    if ("left" in term) terms.add(term.left).add(term.right);
    else if ("operand" in term) terms.add(term.operand);
    else if (term.op === "named" && !term.standard) terms.add(term.body);
  }
  return terms.size;
}
