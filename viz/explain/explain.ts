import type { Execution } from "../../executor/execution.js";
import type { Shortfall } from "../../executor/result.js";
import { modelFor, witnessedOutcome } from "../../executor/run.js";
import type { Proposition, Test } from "../../litmus/test.js";
import type { Axiom } from "../../model/model.js";
import { requirementsOf } from "./axioms.js";
import type { ExplainOptions, Explanation, Race } from "./explanation.js";
import { groupCandidates } from "./groups.js";
import { INTERLEAVING } from "./interleaving.js";
import { obstaclesTo } from "./obstacles.js";
import { ExplanationSearch } from "./search.js";
import { violationOf } from "./violation.js";
import { witnessOf } from "./witness.js";

const INTERLEAVING_PATIENCE_MS = 2_000;
const HANG_PATIENCE_MS = 20_000;

/** Says why the model allows or forbids a test's condition, or `options.outcome`, in the model's own words. */
export function explain(given: Test, options: ExplainOptions = {}): Explanation {
  const test: Test = options.outcome
    ? { ...given, condition: { quantifier: "exists", proposition: options.outcome } }
    : given;
  const model = modelFor(test, options);
  const outcome = witnessedOutcome(test);
  const axioms = requirementsOf(model);
  const search = new ExplanationSearch(test, options);

  const result = search.judge();
  const mayOccur = ["allowed", "violated", "undefined"].includes(result.verdict);
  const { found, shortfalls } = mayOccur
    ? search.find({ outcome })
    : { found: undefined, shortfalls: result.incomplete };
  const racing = result.verdict === "undefined" ? findRace(search, model.axioms) : undefined;
  const incomplete = [...new Set([...shortfalls, ...(racing?.shortfalls ?? [])])];
  const hang = options.outcome ? undefined : search.findHang(HANG_PATIENCE_MS);
  const { verdict, caveats } = result;
  const frame = { test, model, outcome, verdict, incomplete, caveats, race: racing?.race, hang };
  const noReasons = { groups: [], cut: [], obstacles: [], thinAir: false, abridged: false };

  if (found) {
    const witness = witnessOf(plainestWitness(search, outcome, axioms, found), axioms);
    return { ...frame, ...noReasons, witness, abridged: search.gaveUp };
  }
  if (shortfalls.some((shortfall) => shortfall !== "unroll")) return { ...frame, ...noReasons };
  const { groups, cut } = groupCandidates(search, outcome, axioms);
  const obstacles = groups.length + cut.length === 0 ? obstaclesTo(search, outcome) : [];
  const abridged = obstacles.length > 0 && search.gaveUp;
  return { ...frame, groups, cut, obstacles, thinAir: search.metThinAir, abridged };
}

/** An interleaving if one gives the outcome, so that no reordering is blamed for what needs none. */
function plainestWitness(
  search: ExplanationSearch,
  outcome: Proposition,
  axioms: readonly Axiom[],
  found: Execution,
): Execution {
  let plainest = found;
  if (found.passes(INTERLEAVING)) return found;
  search.survey({ outcome, axioms: [...axioms, INTERLEAVING] }, INTERLEAVING_PATIENCE_MS, (execution) => {
    plainest = execution;
    return true;
  });
  return plainest;
}

function findRace(
  search: ExplanationSearch,
  all: readonly Axiom[],
): { readonly race?: Race; readonly shortfalls: readonly Shortfall[] } {
  const missed: Shortfall[] = [];
  for (const axiom of all.filter(({ role }) => role === "undefined-unless")) {
    const { found, shortfalls } = search.find({ ending: "any" }, (execution) => !execution.passes(axiom));
    if (found) return { race: { ...violationOf(found, axiom), execution: found }, shortfalls: [] };
    missed.push(...shortfalls);
  }
  return { shortfalls: missed };
}
