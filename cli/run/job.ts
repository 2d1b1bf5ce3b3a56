import type { RunOptions } from "../../executor/options.js";
import type { Job } from "../../executor/pool/job.js";
import type { Result, Shortfall } from "../../executor/result.js";
import { conclude, explore, mergeTallies, run, type Tally } from "../../executor/run.js";
import type { Kind } from "../../litmus/kinds.js";
import { DEFAULT_LIMITS } from "../../litmus/limits.js";
import { parse } from "../../litmus/parse.js";
import type { Test } from "../../litmus/test.js";
import { resultToJson } from "../../viz/text/json.js";
import { sourceOf, type TestFile } from "../input.js";
import { expectationOf, type RunOutcome, render, type TextStyle } from "./outcome.js";

export interface RunSettings {
  readonly options: RunOptions;
  readonly kinds?: ReadonlyMap<string, Kind>;
  /** Absent when outcomes are stored. */
  readonly style?: TextStyle;
}

/** The main thread shares no test, so it goes straight to the result. */
type Part = Tally | Result;

/** Symmetry can yield more states in a moment than the main thread's heap could be trusted to hold. */
const MOST_STATES_ON_MAIN_THREAD = 50_000;

export function createJob({ options, kinds, style }: RunSettings): Job<TestFile, RunOutcome, Part> {
  const mostStates = options.limits?.states ?? DEFAULT_LIMITS.states;
  const cautiousLimits = { ...options.limits, states: Math.min(mostStates, MOST_STATES_ON_MAIN_THREAD) };
  let latest: { readonly file: TestFile; readonly test: Test } | undefined;

  function testIn(file: TestFile): Test {
    if (latest?.file !== file) {
      const { name, text } = sourceOf(file, options.limits);
      latest = { file, test: parse(text, { name, limits: options.limits }) };
    }
    return latest.test;
  }

  /** The verdict alone cannot check a kind that asks the other question: "always?" in place of "ever?". */
  function optionsFor({ name, condition }: Test): RunOptions {
    const kind = kinds?.get(name);
    const asksOtherQuestion = kind !== undefined && (kind === "Require") !== (condition.quantifier === "forall");
    return asksOtherQuestion ? { ...options, verdictOnly: false } : options;
  }

  function outcomeOf({ name: file }: TestFile, { warnings }: Test, result: Result): RunOutcome {
    const { name, verdict, incomplete } = result;
    const kind = kinds?.get(name);
    const expected = kind === undefined ? undefined : expectationOf(result, kind);
    if (style === undefined) return { file, result: resultToJson(result), expected, warnings };
    return { file, result: { name, verdict, incomplete }, expected, warnings, text: render(result, style) };
  }

  return {
    explore(file, { watcher, claim, late, handOver }) {
      const test = testIn(file);
      const own = optionsFor(test);
      if (handOver !== undefined) {
        const result = run(test, { ...own, limits: cautiousLimits }, watcher);
        if (cautiousLimits.states < mostStates && result.incomplete.includes("states")) handOver();
        return result;
      }
      const timed = late > 0 && own.timeout ? { ...own, timeout: Math.max(own.timeout - late, Number.MIN_VALUE) } : own;
      return explore(test, timed, { watcher, claim });
    },
    isFinal: (part) => "verdict" in part || part.settled || part.shortfalls.some(endsSearch),
    conclude(file, parts) {
      const test = testIn(file);
      const result = "verdict" in parts[0] ? parts[0] : conclude(test, optionsFor(test), joined(parts as Tally[]));
      return outcomeOf(file, test, result);
    },
    failed: ({ name: file }, error) => ({ file, error: { ...error, file: error.file ?? file } }),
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
