import type { Execution } from "../../executor/execution.js";
import { forEachExecution } from "../../executor/executions.js";
import type { RunOptions, Watcher } from "../../executor/options.js";
import type { Test } from "../../litmus/test.js";
import type { Model } from "../../model/model.js";
import { type Both, mapBoth } from "../compare.js";
import type { Clause, Version } from "./clauses.js";

/** A CAS has several executions with one outcome. */
const MOST_EXECUTIONS = 4;

/**
 * The clauses that a generated test exercises: in the execution that has its cycle, allowed or not, they give other edges
 * under one model than under the other.
 */
export function exercisedBy(
  test: Test,
  models: Both<Model>,
  clauses: readonly Clause[],
  options: RunOptions,
  watcher?: Watcher,
): Clause[] {
  if (clauses.length === 0) return [];
  const values = mapBoth(models, (model, side) => {
    const found = clauses.map(() => new Set<string>());
    let visited = 0;
    const query = { outcome: test.condition.proposition, axioms: [], watcher };
    forEachExecution(test, { ...options, model }, query, (execution) => {
      const names = eventNames(execution);
      for (const [i, { versions }] of clauses.entries()) {
        for (const fact of versions[side].flatMap((version) => factsOf(version, execution, names))) found[i].add(fact);
      }
      return ++visited === MOST_EXECUTIONS;
    });
    return found.map((facts) => [...facts].sort().join());
  });
  return clauses.filter((_, i) => values[0][i] !== values[1][i]);
}

function factsOf({ term, axiom }: Version, execution: Execution, names: readonly string[]): string[] {
  const edges = execution.edges(term).map(([from, to]) => `${names[from]}>${names[to]}`);
  return axiom === undefined || execution.passes(axiom) ? edges : [...edges, "fails"];
}

/** One model may see events that the other does not, so their numbers cannot be compared. */
function eventNames({ events }: Execution): string[] {
  const counts = new Map<string, number>();
  return events.map(({ kind, origin, access }) => {
    const name = `${kind} ${origin?.core} ${origin?.step} ${access?.location} ${access?.offset}`;
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return `${name} ${counts.get(name)}`;
  });
}
