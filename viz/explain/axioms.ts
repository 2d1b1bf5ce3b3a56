import { termsUnder } from "../../model/check/recursion.js";
import type { Axiom, Model, Term } from "../../model/model.js";

/** The axioms that can forbid an execution, the simplest first. */
export function requirementsOf(model: Model): Axiom[] {
  const sized = model.axioms
    .filter(({ role }) => role === "require")
    .map((axiom) => ({ axiom, size: termsUnder([axiom.term]).size }));
  return sized.sort((a, b) => a.size - b.size).map(({ axiom }) => axiom);
}

export function mentions(term: Term, names: readonly string[]): boolean {
  return [...termsUnder([term])].some((part) => part.op === "base" && names.includes(part.name));
}

const AT_ONE_LOCATION: ReadonlySet<string> = new Set(["loc", "rf", "co", "fr", "id", "sm", "amo"]);

/** Whether a relation is plainly one that never leaves a location, as that of a coherence axiom is. */
export function staysAtOneLocation(root: Term): boolean {
  // A term that is met again inside itself is a least fixed point, and brings in no pair of its own.
  const answers = new Map<Term, boolean>();
  const stays = (term: Term): boolean => {
    if (!answers.has(term)) answers.set(term, true).set(term, decide(term));
    return answers.get(term) === true;
  };
  const decide = (term: Term): boolean => {
    switch (term.op) {
      case "base":
        return AT_ONE_LOCATION.has(term.name);
      case "named":
        return stays(term.body);
      case "closure":
      case "inverse":
        return stays(term.operand);
      case "union":
      case "sequence":
        return stays(term.left) && stays(term.right);
      case "intersection":
        return stays(term.left) || stays(term.right);
      case "difference":
        return stays(term.left);
      default:
        return term.op === "identity" || term.op === "empty";
    }
  };
  return stays(root);
}
