import { diagnosticOf } from "../../../batch/pool/fault.js";
import type { Job } from "../../../batch/pool/job.js";
import type { RunOptions, Watcher } from "../../../executor/options.js";
import type { Result, Shortfall } from "../../../executor/result.js";
import { conclude, explore, mergeTallies, run, type Tally } from "../../../executor/run.js";
import { plainError } from "../../../litmus/diagnostic.js";
import type { Kind } from "../../../litmus/kinds.js";
import { DEFAULT_LIMITS } from "../../../litmus/limits.js";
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

/** The main thread shares no test, so it goes straight to the result. */
type Part = Tally | Result;

/** Past these, a test can fill the heap before the watcher is asked, and only a worker survives that. */
const MAIN_THREAD_LIMITS = { size: 250_000, steps: 2_000, states: 50_000 };

export function createJob({ options, kinds, style }: RunSettings): Job<TestFile, RunOutcome, Part> {
  const allLimits = { ...DEFAULT_LIMITS, ...options.limits };
  const cautiousLimits = { ...allLimits };
  for (const name of ["size", "steps", "states"] as const) {
    cautiousLimits[name] = Math.min(allLimits[name], MAIN_THREAD_LIMITS[name]);
  }
  let latest: { readonly file: TestFile; readonly test: Test } | undefined;

  function parsedOnce(file: TestFile, limits = options.limits): Test {
    if (latest?.file === file) return latest.test;
    const test = testIn(file, { ...options, limits });
    // Logs and stored results have the places that herd7 would show.
    const isForReader = style !== undefined && style !== "herd";
    latest = { file, test: isForReader && observesTooLittle(test) ? showingLoads(test) : test };
    return latest.test;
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

  function runCautiously(file: TestFile, watcher: Watcher, handOver: () => void): Result {
    try {
      const test = parsedOnce(file, cautiousLimits);
      const result = run(test, { ...optionsFor(test), limits: cautiousLimits }, watcher);
      if (cautiousLimits.states < allLimits.states && result.incomplete.includes("states")) handOver();
      return result;
    } catch (error) {
      if (diagnosticOf(error).kind !== "limit") throw error;
      handOver();
      // This is shown only if no worker gets to the test.
      throw plainError("interrupted before it could be run", "limit");
    }
  }

  return {
    explore(file, { watcher, claim, late, handOver }) {
      if (handOver !== undefined) return runCautiously(file, watcher, handOver);
      const test = parsedOnce(file);
      const own = optionsFor(test);
      const timed = late > 0 && own.timeout ? { ...own, timeout: Math.max(own.timeout - late, Number.MIN_VALUE) } : own;
      return explore(test, timed, { watcher, claim });
    },
    isFinal: (part) => "verdict" in part || part.settled || part.shortfalls.some(endsSearch),
    conclude(file, parts) {
      const test = parsedOnce(file);
      const result = "verdict" in parts[0] ? parts[0] : conclude(test, optionsFor(test), joined(parts as Tally[]));
      return outcomeOf(file, test, result);
    },
    failed: (file, error) => ({ file: file.name, error: faultIn(file, error) }),
  };
}

function endsSearch(shortfall: Shortfall): boolean {
  return shortfall === "timeout" || shortfall === "states";
}

/** A thread that stopped because another had met a limit calls that an interruption, which the user never made. */
function joined(tallies: readonly Tally[]): Tally {
  if (tallies.length === 1) return tallies[0];
  const tally = mergeTallies(tallies);
  if (!tally.shortfalls.some(endsSearch)) return tally;
  return { ...tally, shortfalls: tally.shortfalls.filter((shortfall) => shortfall !== "interrupted") };
}
