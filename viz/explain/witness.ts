import type { Execution } from "../../executor/execution.js";
import { operandsOf, unnamed } from "../../model/cat/print.js";
import type { Axiom, Term } from "../../model/model.js";
import { mentions, staysAtOneLocation } from "./axioms.js";
import type { CycleEdge, Witness } from "./explanation.js";
import { instructionCycles } from "./interleaving.js";
import { nearMissesOf } from "./misses.js";
import { closureOf, Relations } from "./relations.js";

/** An axiom against cycles, read as: no cycle is made of edges of `order`, and perhaps one of `closer`. */
interface Ordering {
  readonly axiom: Axiom;
  readonly order: Term;
  readonly transitive: Term;
  readonly closer?: Term;
}

/** The edges of one cycle that escape one axiom. */
interface Gap {
  readonly ordering: Ordering;
  readonly edges: readonly CycleEdge[];
}

/**
 * Finds a cycle that no interleaving has, and the edges of it that the model leaves out of its orders.
 * `axioms` come simplest first.
 */
export function witnessOf(execution: Execution, axioms: readonly Axiom[]): Witness {
  const relations = new Relations(execution);
  const orderings = axioms.flatMap(orderingOf).reverse();
  const accounts = instructionCycles(execution).map((cycle) => ({
    cycle,
    gap: closestGap(relations, cycle, orderings),
  }));
  const size = (gap?: Gap): number => gap?.edges.length ?? execution.events.length;
  const [best] = accounts.sort((a, b) => a.cycle.length - b.cycle.length || size(a.gap) - size(b.gap));
  if (!best?.gap) return { execution, cycle: best?.cycle ?? [], unordered: [] };
  const { axiom, order } = best.gap.ordering;
  const unordered = best.gap.edges.map((edge) => {
    const nearMisses = edge.kind === "po" ? nearMissesOf(relations, order, edge) : [];
    return { ...edge, axiom, order, nearMisses };
  });
  return { execution, cycle: best.cycle, unordered };
}

/** Of the axioms that could forbid such a cycle, the first that lacks only pairs within cores, or else the fewest. */
function closestGap(
  relations: Relations,
  cycle: readonly CycleEdge[],
  orderings: readonly Ordering[],
): Gap | undefined {
  const accesses = cycle.map(({ from }) => relations.execution.events[from].access);
  const isAtOneLocation = new Set(accesses.map((access) => `${access?.location} ${access?.offset}`)).size === 1;
  const gaps = orderings
    .filter(({ order }) => isAtOneLocation || !staysAtOneLocation(order))
    .map((ordering) => gapOf(relations, cycle, ordering))
    .filter(({ ordering, edges }) => edges.length > 0 && edges.every((edge) => couldHold(ordering.order, edge)));
  const local = gaps.find(({ edges }) => edges.every(isWithinCore));
  return local ?? gaps.sort((a, b) => a.edges.length - b.edges.length)[0];
}

/** An order that is made without `co` and `fr`, say, has nothing to do with a cycle that needs one. */
function couldHold(order: Term, { kind }: CycleEdge): boolean {
  if (kind === "co" || kind === "fr") return mentions(order, ["co", "fr"]);
  return kind !== "rf" || mentions(order, ["rf"]);
}

export function isWithinCore({ kind }: CycleEdge): boolean {
  return kind === "po" || kind === "same-instruction";
}

function orderingOf(axiom: Axiom): Ordering[] {
  if (axiom.negated || axiom.check === "empty") return [];
  const [first, second, third] = operandsOf(unnamed(axiom.term), "sequence");
  if (axiom.check === "irreflexive" && second && !third) {
    return [{ axiom, order: first, transitive: closureOf(first), closer: second }];
  }
  return [{ axiom, order: axiom.term, transitive: closureOf(axiom.term) }];
}

function gapOf(relations: Relations, cycle: readonly CycleEdge[], ordering: Ordering): Gap {
  const { transitive, closer } = ordering;
  const missing = cycle.filter(
    ({ from, to, kind }) => kind !== "same-access" && !relations.holds(transitive, from, to),
  );
  // An order such as happens-before can take in rf but never co or fr, so one of those is the edge to excuse.
  const closers = missing.filter(({ from, to }) => closer && relations.holds(closer, from, to));
  const excused = closers.findLast(({ kind }) => kind !== "rf") ?? closers.at(-1);
  return { ordering, edges: missing.filter((edge) => edge !== excused) };
}
