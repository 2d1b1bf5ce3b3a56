import type { Execution } from "../../executor/execution.js";
import { forEachExecution } from "../../executor/executions.js";
import type { Progress } from "../../executor/options.js";
import type { Shortfall } from "../../executor/result.js";
import { LitmusError } from "../../litmus/diagnostic.js";
import type { Proposition, Test } from "../../litmus/test.js";
import type { Axiom } from "../../model/model.js";
import type { ExplainOptions } from "./explanation.js";

export interface Query {
  readonly outcome?: Proposition;
  readonly axioms?: readonly Axiom[];
}

/** The searches behind one explanation, which share its timeout. */
export class Search {
  readonly test: Test;
  readonly options: ExplainOptions;
  /** Whether a search passed over candidates in which a value depends on itself. */
  metThinAir = false;
  private readonly deadline: number;
  private interrupted = false;

  constructor(test: Test, options: ExplainOptions) {
    this.test = test;
    this.options = options;
    this.deadline = Date.now() + (options.timeout ?? Infinity) * 1000;
  }

  /** A search that the verdict rests on. */
  find(query: Query): { readonly found?: Execution; readonly shortfalls: readonly Shortfall[] } {
    let found: Execution | undefined;
    const shortfalls = this.visit(query, Infinity, (execution) => {
      found = execution;
      return true;
    });
    return { found, shortfalls: found ? [] : shortfalls };
  }

  /**
   * A search that only adds detail, and so gives up after `patience` milliseconds unless it must be exhaustive.
   * Returns whether it saw every execution within the unrolling limit.
   */
  survey(query: Query, patience: number, visit: (execution: Execution) => boolean): boolean {
    let stopped = false;
    try {
      const shortfalls = this.visit(query, this.options.exhaustive ? Infinity : patience, (execution) => {
        stopped = visit(execution);
        return stopped;
      });
      this.metThinAir ||= shortfalls.includes("thin-air");
      return !stopped && shortfalls.every((shortfall) => shortfall === "unroll" || shortfall === "thin-air");
    } catch (error) {
      // A candidate that the model forbids may fault, or pass a limit, though the test is sound.
      if (error instanceof LitmusError) return false;
      throw error;
    }
  }

  private visit(query: Query, patience: number, visit: (execution: Execution) => boolean): readonly Shortfall[] {
    const remaining = Math.min(this.deadline - Date.now(), patience);
    if (this.interrupted) return ["interrupted"];
    if (remaining <= 0) return ["timeout"];
    const timeout = remaining === Infinity ? undefined : remaining / 1000;
    const watcher = (progress: Progress): boolean => {
      this.interrupted ||= this.options.watcher?.(progress) === true;
      return this.interrupted;
    };
    return forEachExecution(this.test, { ...this.options, timeout }, { ...query, watcher }, visit);
  }
}
