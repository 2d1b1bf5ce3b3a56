import type { Execution, ExecutionEvent } from "../../executor/execution.js";
import type { Proposition } from "../../litmus/test.js";
import type { Axiom } from "../../model/model.js";
import type { DerivedEdge, Explanation, Group, Violation } from "./explanation.js";
import { Relations } from "./relations.js";
import type { ExplanationSearch, Query } from "./search.js";
import { violationOf } from "./violation.js";

const MOST_CANDIDATES = 5_000;
const MOST_GROUPS = 12;

/** For each axiom. The second is for another try, when there is nothing at all to show. */
const PATIENCE_MS = 1_000;
const UTMOST_PATIENCE_MS = 5_000;

type Tally = Omit<Group, "candidates"> & { candidates: number };

/** The groups of one axiom. */
interface Share {
  readonly groups: readonly Group[];
  readonly complete: boolean;
}

/**
 * Blames each candidate that gives `outcome` on the first of `axioms` that it fails. The search for one axiom's
 * candidates can then be pruned by all before it. The last axiom, whose candidates come closest, is listed first.
 */
export function groupCandidates(
  search: ExplanationSearch,
  outcome: Proposition,
  axioms: readonly Axiom[],
): Pick<Explanation, "groups" | "cut"> {
  const blame = (index: number, patience: number): Share =>
    shareOf(search, { outcome, axioms: axioms.slice(0, index) }, axioms[index], patience);
  const shares = new Map([...axioms.keys()].reverse().map((index) => [index, blame(index, PATIENCE_MS)]));
  const found = (): Group[] => [...shares.values()].flatMap(({ groups }) => groups);
  for (const [index, { complete }] of shares) {
    if (!complete && found().length === 0) shares.set(index, blame(index, UTMOST_PATIENCE_MS));
  }
  return { groups: found(), cut: [...shares].flatMap(([index, { complete }]) => (complete ? [] : [axioms[index]])) };
}

/** The candidates of `query` that fail `axiom`. */
function shareOf(
  search: ExplanationSearch,
  query: Required<Pick<Query, "outcome" | "axioms">>,
  axiom: Axiom,
  patience: number,
): Share {
  const bounded = !search.options.exhaustive;
  const tallies: Tally[] = [];
  let seen = 0;
  const onRestart = (): void => {
    seen = 0;
    tallies.length = 0;
  };
  const complete = search.survey({ ...query, onRestart }, patience, (execution) => {
    seen++;
    if (bounded && seen > MOST_CANDIDATES && tallies.length > 0) return true;
    if (execution.passes(axiom)) return false;
    const tally = groupOf(execution, tallies);
    if (tally) tally.candidates++;
    else if (bounded && tallies.length === MOST_GROUPS) return true;
    else tallies.push({ ...violationOf(execution, axiom), execution, candidates: 1 });
    return false;
  });
  const groups = tallies.sort((a, b) => b.candidates - a.candidates);
  return { groups, complete: complete || (seen === 0 && search.isSettledBy(query.axioms, patience)) };
}

/** The first group whose violation is in this execution too, between the same instructions. */
function groupOf(execution: Execution, tallies: readonly Tally[]): Tally | undefined {
  const relations = new Relations(execution);
  const identities = execution.events.map(identityOf);
  return tallies.find((tally) => {
    const facts = factsOf(tally);
    const counterparts = (event: number, chosen: ReadonlyMap<number, number>): number[] => {
      const known = chosen.get(event);
      if (known !== undefined) return [known];
      const identity = identityOf(tally.execution.events[event]);
      return [...identities.keys()].filter((index) => identities[index] === identity);
    };
    // An instruction in a loop has an event for each turn, and any of them may be the one.
    const matches = (next: number, chosen: ReadonlyMap<number, number>): boolean => {
      if (next === facts.length) return true;
      const { term, from, to } = facts[next];
      return counterparts(from, chosen).some((source) => {
        const withSource = new Map(chosen).set(from, source);
        return counterparts(to, withSource).some(
          (target) => relations.holds(term, source, target) && matches(next + 1, new Map(withSource).set(to, target)),
        );
      });
    };
    return matches(0, new Map());
  });
}

type Fact = Pick<DerivedEdge, "term" | "from" | "to">;

/** All that a violation says about which events are related. */
function factsOf({ axiom, shape, events, edges }: Violation): Fact[] {
  const within = (link: DerivedEdge): Fact[] => [link, ...link.steps.flatMap(within)];
  const facts = edges.flatMap(within);
  if (shape === "cycle" || shape === "absence") return facts;
  return [{ term: axiom.term, from: events[0], to: events[events.length - 1] }, ...facts];
}

/** The same for an instruction's event in two executions, even where the cores take different paths. */
function identityOf({ kind, access, origin }: ExecutionEvent): string {
  const instruction = origin && `${origin.core} ${origin.position.line} ${origin.position.column}`;
  return `${instruction} ${kind} ${access?.location} ${access?.offset}`;
}
