import type { Execution } from "../../executor/execution.js";
import { forEachExecution } from "../../executor/executions.js";
import type { RunOptions, Watcher } from "../../executor/options.js";
import type { Result, Shortfall } from "../../executor/result.js";
import { mayHang, modelFor, run } from "../../executor/run.js";
import { unlessRefused } from "../../litmus/diagnostic.js";
import type { Proposition, Test } from "../../litmus/test.js";
import type { Axiom } from "../../model/model.js";
import type { ExplainOptions } from "./explanation.js";
import { elementNamer } from "./members.js";

export interface Query {
  readonly outcome?: Proposition;
  readonly axioms?: readonly Axiom[];
  readonly ending?: "hung" | "any";
  readonly onRestart?: () => void;
}

/** The searches behind one explanation, which share its timeout. */
export class ExplanationSearch {
  readonly test: Test;
  readonly options: ExplainOptions;
  /** Whether a search passed over candidates in which a value depends on itself. */
  metThinAir = false;
  /** Whether a survey ran out of time. */
  gaveUp = false;
  private readonly deadline: number;
  private interrupted = false;

  constructor(test: Test, options: ExplainOptions) {
    this.test = test;
    this.options = options;
    this.deadline = Date.now() + (options.timeout ?? Infinity) * 1000;
  }

  /** `run` uses symmetry, so it shows soonest that there is no witness. */
  judge(options: RunOptions = this.options): Result {
    return run(this.test, { ...options, verdictOnly: true }, this.watcher);
  }

  /** Whether these axioms alone are soon shown to rule out what the test's condition asks about. */
  isSettledBy(axioms: readonly Axiom[], patience: number): boolean {
    const timeout = this.secondsLeft(patience);
    if (this.interrupted || timeout === 0) return false;
    const model = { ...modelFor(this.test, this.options), axioms };
    const verdict = unlessRefused(() => this.judge({ ...this.options, model, timeout }).verdict);
    return verdict === "forbidden" || verdict === "guaranteed";
  }

  /** An execution in which some core waits for ever, if one is found in time. */
  findHang(patience: number): Execution | undefined {
    const { test, options } = this;
    const timeout = this.secondsLeft(options.exhaustive ? Infinity : patience);
    if (this.interrupted || timeout === 0 || !mayHang(test, options)) return undefined;
    // With symmetry, this shows much sooner that there is none.
    const result = unlessRefused(() => run(test, { ...options, verdictOnly: false, timeout }, this.watcher));
    return result?.hangs.length ? this.find({ ending: "hung" }).found : undefined;
  }

  /** A search that the verdict rests on. */
  find(
    query: Query,
    accepts = (_: Execution): boolean => true,
  ): { readonly found?: Execution; readonly shortfalls: readonly Shortfall[] } {
    let found: Execution | undefined;
    const shortfalls = this.visit(query, Infinity, (execution) => {
      if (accepts(execution)) found = execution;
      return found !== undefined;
    });
    return { found, shortfalls: found ? [] : shortfalls };
  }

  /**
   * A search that only adds detail, and so gives up after `patience` milliseconds unless it must be exhaustive.
   * Returns whether it saw every execution within the unrolling limit.
   */
  survey(query: Query, patience: number, visit: (execution: Execution) => boolean): boolean {
    let stopped = false;
    // A candidate that the model forbids may fault, or pass a limit, though the test is sound.
    const shortfalls = unlessRefused(() =>
      this.visit(query, this.options.exhaustive ? Infinity : patience, (execution) => {
        stopped = visit(execution);
        return stopped;
      }),
    );
    if (shortfalls === undefined) return false;
    this.metThinAir ||= shortfalls.includes("thin-air");
    this.gaveUp ||= shortfalls.includes("timeout") || shortfalls.includes("interrupted");
    return !stopped && shortfalls.every((shortfall) => shortfall === "unroll" || shortfall === "thin-air");
  }

  private visit(query: Query, patience: number, visit: (execution: Execution) => boolean): readonly Shortfall[] {
    const timeout = this.secondsLeft(patience);
    if (this.interrupted) return ["interrupted"];
    if (timeout === 0) return ["timeout"];
    const named = elementNamer(this.test);
    return forEachExecution(this.test, { ...this.options, timeout }, { ...query, watcher: this.watcher }, (execution) =>
      visit(named(execution)),
    );
  }

  private secondsLeft(patience: number): number | undefined {
    const milliseconds = Math.max(0, Math.min(this.deadline - Date.now(), patience));
    return milliseconds === Infinity ? undefined : milliseconds / 1000;
  }

  private readonly watcher: Watcher = (progress) => {
    this.interrupted ||= this.options.watcher?.(progress) === true;
    return this.interrupted;
  };
}
