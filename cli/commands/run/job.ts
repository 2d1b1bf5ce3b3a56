import type { Job } from "../../../batch/pool/job.js";
import { jobOfRuns } from "../../../batch/runs.js";
import type { RunOptions } from "../../../executor/options.js";
import type { Result } from "../../../executor/result.js";
import type { Diagnostic } from "../../../litmus/diagnostic.js";
import type { Kind } from "../../../litmus/kinds.js";
import type { Limits } from "../../../litmus/limits.js";
import { observesTooLittle, showingLoads } from "../../../litmus/slips.js";
import type { Test } from "../../../litmus/test.js";
import { resultToJson } from "../../../viz/text/json.js";
import { faultIn, type TestFile, testIn } from "../../input.js";
import { expectationOf, type RunOutcome, render, type TextStyle } from "./outcome.js";

export interface RunSettings {
  readonly options: RunOptions;
  readonly kinds?: ReadonlyMap<string, Kind>;
  /** Absent when outcomes are stored. */
  readonly style?: TextStyle;
}

export function createJob({ options, kinds, style }: RunSettings): Job<TestFile, RunOutcome> {
  function read(file: TestFile, limits?: Partial<Limits>): Test {
    const test = testIn(file, { ...options, limits });
    // Logs and stored results have the places that herd7 would show.
    const isForReader = style !== undefined && style !== "herd";
    return isForReader && observesTooLittle(test) ? showingLoads(test) : test;
  }

  /** The verdict alone cannot check a kind that asks the other question: "always?" in place of "ever?". */
  function optionsFor({ name, condition }: Test): RunOptions {
    const kind = kinds?.get(name);
    const asksOtherQuestion = kind !== undefined && (kind === "Require") !== (condition.quantifier === "forall");
    return asksOtherQuestion ? { ...options, verdictOnly: false } : options;
  }

  function outcomeOf({ name: file }: TestFile, { warnings, condition }: Test, result: Result): RunOutcome {
    const { name, verdict, incomplete } = result;
    const kind = kinds?.get(name);
    const expected = kind === undefined ? undefined : expectationOf(result, kind);
    if (style === undefined) return { file, result: resultToJson(result), expected, warnings };
    return {
      file,
      result: { name, verdict, incomplete },
      expected,
      warnings,
      text: render(result, style, !condition.implied),
    };
  }

  const failed = (file: TestFile, error: Diagnostic): RunOutcome => ({ file: file.name, error: faultIn(file, error) });
  return jobOfRuns({ limits: options.limits, read, optionsFor, outcomeOf, failed });
}
