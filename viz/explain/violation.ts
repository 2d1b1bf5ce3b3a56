import type { Execution } from "../../executor/execution.js";
import { operandsOf, unnamed } from "../../model/cat/print.js";
import type { Axiom, Term } from "../../model/model.js";
import { type Derivation, unfold } from "./chain.js";
import { Derivations } from "./derivation.js";
import type { DerivedEdge, Violation } from "./explanation.js";
import { isFilter } from "./guards.js";
import { closureOf, Relations } from "./relations.js";

/** The shortest evidence that `execution` fails `axiom`, which it must. */
export function violationOf(execution: Execution, axiom: Axiom): Violation {
  if (axiom.negated) return { axiom, shape: "absence", events: [], edges: [] };
  // It lies among register accesses and branches.
  const unseen: Violation = { axiom, shape: "event", events: [], edges: [] };
  const derivations = new Derivations(new Relations(execution));
  if (axiom.check === "empty") {
    const [first] = execution.edges(axiom.term);
    if (!first) return unseen;
    const [from, to] = first;
    if (axiom.term.sort === "set") return { axiom, shape: "event", events: [from], edges: [] };
    const edges = sidesOf(axiom.term).flatMap((side) => pathOf(derivations, side, from, to));
    if (from === to && edges.length === 0) return { axiom, shape: "event", events: [from], edges };
    return { axiom, shape: "pair", events: [from, to], edges };
  }
  const order = axiom.check === "acyclic" ? closureOf(axiom.term) : axiom.term;
  const starts = execution.edges(order).flatMap(([from, to]) => (from === to ? [from] : []));
  if (starts.length === 0) return unseen;
  const loops = starts.map((start) => chainOf(derivations, order, start, start));
  const shortest = loops.reduce((best, loop, i) => (loop.weight < loops[best].weight ? i : best), 0);
  const edges = unfold(loops[shortest].links, () => true);
  if (edges.length === 0) return { axiom, shape: "event", events: [starts[shortest]], edges };
  return { axiom, shape: "cycle", events: edges.map(({ from }) => from), edges };
}

/** `rmw & (fre; coe)` holds a pair for two reasons, and a reader needs both. */
function sidesOf(term: Term): Term[] {
  const body = unnamed(term);
  const held = body.op === "difference" ? unnamed(body.left) : body;
  const sides = operandsOf(held, "intersection").filter((side) => !isFilter(side));
  return sides.length > 1 ? sides : [term];
}

function pathOf(derivations: Derivations, term: Term, from: number, to: number): readonly DerivedEdge[] {
  return unfold(chainOf(derivations, term, from, to).links, ({ clauses }) => clauses.length === 0);
}

function chainOf(derivations: Derivations, term: Term, from: number, to: number): Derivation {
  const chain = derivations.from(term, from).get(to);
  if (!chain) throw new Error(`found no clause that relates events ${from} and ${to}, though the model does`);
  return chain;
}
