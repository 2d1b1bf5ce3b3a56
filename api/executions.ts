import { forEachExecution } from "../executor/executions.js";
import type { Shortfall } from "../executor/result.js";
import { modelFor } from "../executor/run.js";
import { termNamed } from "../viz/draw/draw.js";
import type { ExecutionData, Pair } from "../viz/explain/data.js";
import { executionToJson } from "../viz/explain/json.js";
import { elementNamer } from "../viz/explain/members.js";
import type { Test } from "./read.js";
import type { RunOptions } from "./run.js";
import { checkCounts, engineOptions, outcomeIn, parsedTest } from "./unwrap.js";

const DEFAULT_MAX = 1000;

export interface ExecutionsOptions extends RunOptions {
  /** List only the executions whose final state meets this proposition. */
  readonly outcome?: string;
  /** Names of the model's relations or sets, to be evaluated on each execution. */
  readonly relations?: readonly string[];
  readonly max?: number;
}

export interface Execution extends ExecutionData {
  /** Those that were asked for. A set has a pair from each member to itself. */
  readonly relations: Readonly<Record<string, readonly Pair[]>>;
}

export interface Executions {
  readonly executions: readonly Execution[];
  /** True if `max` left some out. */
  readonly more: boolean;
  readonly incomplete: readonly Shortfall[];
}

/** The executions that the model allows, in a fixed order. */
export function executions(test: Test, options: ExecutionsOptions = {}): Executions {
  const { max = DEFAULT_MAX, relations = [], watcher } = options;
  checkCounts({ max });
  const [parsed, engine] = [parsedTest(test), engineOptions(options)];
  const terms = relations.map((name) => [name, termNamed(modelFor(parsed, engine), name)] as const);
  const named = elementNamer(parsed);
  const found: Execution[] = [];
  let more = false;
  const query = { outcome: outcomeIn(parsed, options), watcher, onRestart: () => found.splice(0) };
  const incomplete = forEachExecution(parsed, engine, query, (execution) => {
    more = found.length === max;
    if (more) return true;
    const pairs = Object.fromEntries(terms.map(([name, term]) => [name, execution.edges(term)]));
    found.push({ ...executionToJson(named(execution)), relations: pairs });
    return false;
  });
  return { executions: found, more, incomplete };
}
