import type { Circuit } from "../check/circuit.js";
import type { Term } from "../model.js";
import { isTerm, type Meaning, NOTHING } from "./meaning.js";
import { affixTerm, infixTerm } from "./operators.js";
import { operandsOf } from "./print.js";

const WRITES: Term = { op: "base", sort: "set", name: "W" };
const base = (name: string): Term => ({ op: "base", sort: "relation", name });

/**
 * `with co from generate_cos(co0 | more)` chooses among the orders that the search chooses among in any case. It only
 * asks that co agree with `more`: that is, that the relation returned be irreflexive. Nothing for other options.
 */
export function coherenceAxiom(options: Meaning, circuit: Circuit): Term | undefined {
  const [events, within] = (options.op === "deferred" && options.orders) || [];
  if (!events || !isTerm(events) || !isTerm(within) || circuit.gateOf(events) !== circuit.gateOf(WRITES))
    return undefined;
  const alternatives = alternativesOf(within);
  const more = alternatives.filter((term) => !(term.op === "named" && term.standard && term.name === "co0"));
  if (more.length === alternatives.length) return undefined;
  if (more.length === 0) return NOTHING.relation;
  return infixTerm(";", [affixTerm("[]", WRITES), infixTerm("|", more), affixTerm("?", base("co"))]);
}

function alternativesOf(term: Term): Term[] {
  if (term.op === "union") return operandsOf(term, "union").flatMap(alternativesOf);
  return term.op === "named" && !term.standard && !term.recursive ? alternativesOf(term.body) : [term];
}
