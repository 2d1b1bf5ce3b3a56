import type { NamedTerm, Term } from "../model.js";

/** How a term moves when one of its parts grows. */
type Direction = "grows" | "shrinks" | "unsure";

const OPPOSITE: Readonly<Record<Direction, Direction>> = { grows: "shrinks", shrinks: "grows", unsure: "unsure" };

/** A member of a `let rec` group whose growth may shrink `body`, so that there need be no least fixed point. */
export function negatedMember(body: Term, group: readonly NamedTerm[]): NamedTerm | undefined {
  const seen = { grows: new Set<Term>(), shrinks: new Set<Term>(), unsure: new Set<Term>() };

  function search(term: Term, direction: Direction): NamedTerm | undefined {
    if (term.op === "named" && group.includes(term)) return direction === "grows" ? undefined : term;
    if (seen[direction].has(term)) return undefined;
    seen[direction].add(term);
    if (term.op === "named") {
      // A negated inner fixed point cannot be found together with the outer one.
      return search(term.body, term.recursive && direction === "shrinks" ? "unsure" : direction);
    }
    if ("operand" in term) return search(term.operand, term.op === "complement" ? OPPOSITE[direction] : direction);
    if (!("left" in term)) return undefined;
    return (
      search(term.left, direction) ?? search(term.right, term.op === "difference" ? OPPOSITE[direction] : direction)
    );
  }

  return search(body, "grows");
}
