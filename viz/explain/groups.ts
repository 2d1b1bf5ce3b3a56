import type { Execution, ExecutionEvent } from "../../executor/execution.js";
import type { Proposition } from "../../litmus/test.js";
import type { Axiom } from "../../model/model.js";
import type { Explanation, Group, Link } from "./explanation.js";
import { Relations } from "./relations.js";
import type { Search } from "./search.js";
import { violationOf } from "./violation.js";

const MOST_CANDIDATES = 5_000;
const MOST_GROUPS = 12;

/** In milliseconds for each axiom: longer while there is nothing at all to show. */
const PATIENCE = { forFirstGroup: 10_000, forMore: 1_500 } as const;

type Tally = Omit<Group, "candidates"> & { candidates: number };

/**
 * Blames each candidate that gives `outcome` on the first of `axioms` that it fails. The search for one axiom's
 * candidates can then be pruned by all before it. The last axiom, whose candidates come closest, is listed first.
 */
export function groupCandidates(
  search: Search,
  outcome: Proposition,
  axioms: readonly Axiom[],
): Pick<Explanation, "groups" | "cut"> {
  const groups: Group[] = [];
  const cut: Axiom[] = [];
  const bounded = !search.options.exhaustive;
  for (const [index, axiom] of [...axioms.entries()].reverse()) {
    const tallies: Tally[] = [];
    let seen = 0;
    const patience = groups.length === 0 ? PATIENCE.forFirstGroup : PATIENCE.forMore;
    const complete = search.survey({ outcome, axioms: axioms.slice(0, index) }, patience, (execution) => {
      if (bounded && ++seen > MOST_CANDIDATES && groups.length + tallies.length > 0) return true;
      if (execution.passes(axiom)) return false;
      const tally = groupOf(execution, tallies);
      if (tally) tally.candidates++;
      else if (bounded && tallies.length === MOST_GROUPS) return true;
      else tallies.push({ ...violationOf(execution, axiom), execution, candidates: 1 });
      return false;
    });
    groups.push(...tallies.sort((a, b) => b.candidates - a.candidates));
    if (!complete) cut.push(axiom);
  }
  return { groups, cut };
}

/** The first group whose violation is in this execution too. */
function groupOf(execution: Execution, tallies: readonly Tally[]): Tally | undefined {
  const relations = new Relations(execution);
  const indices = new Map(execution.events.map((event, index) => [identityOf(event), index]));
  return tallies.find(({ axiom, shape, events, edges, execution: first }) => {
    const holds = ({ term, from, to }: Pick<Link, "term" | "from" | "to">): boolean => {
      const [source, target] = [from, to].map((event) => indices.get(identityOf(first.events[event])));
      return source !== undefined && target !== undefined && relations.holds(term, source, target);
    };
    const holdsThroughout = (link: Link): boolean => holds(link) && link.steps.every(holdsThroughout);
    const isWhole = shape === "cycle" || shape === "absence";
    return (
      (isWhole || holds({ term: axiom.term, from: events[0], to: events[events.length - 1] })) &&
      edges.every(holdsThroughout)
    );
  });
}

/** The same for an event in two executions, even where the cores take different paths. */
function identityOf({ kind, access, origin }: ExecutionEvent): string {
  const instruction = origin && `${origin.core} ${origin.access} ${origin.position.line}`;
  return `${instruction} ${kind} ${access?.location} ${access?.offset}`;
}
