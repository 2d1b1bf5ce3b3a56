import type { RunOptions, Watcher } from "../executor/options.js";
import type { PreparedTest } from "../executor/prepare.js";
import type { Result, Shortfall } from "../executor/result.js";
import { conclude, explore, mergeTallies, prepareRun, run, type Tally } from "../executor/run.js";
import { type Diagnostic, plainError } from "../litmus/diagnostic.js";
import { DEFAULT_LIMITS, type Limits } from "../litmus/limits.js";
import type { Test } from "../litmus/test.js";
import { diagnosticOf } from "./pool/fault.js";
import type { Job } from "./pool/job.js";

/** What differs between one batch of runs and another. */
interface Runs<Item, Outcome> {
  readonly limits?: Partial<Limits>;
  read(item: Item, limits?: Partial<Limits>): Test;
  optionsFor(test: Test): RunOptions;
  outcomeOf(item: Item, test: Test, result: Result): Outcome;
  failed(item: Item, diagnostic: Diagnostic): Outcome;
}

/** The main thread shares no test, so it goes straight to the result. */
type Part = Tally | Result;

/** Past these, a test can fill the heap before the watcher is asked, and only a worker survives that. */
const MAIN_THREAD_LIMITS = { size: 250_000, steps: 2_000, states: 50_000 };

/** The job of running each item as a test. Idle threads help with a long one, and their tallies are merged. */
export function jobOfRuns<Item, Outcome>(runs: Runs<Item, Outcome>): Job<Item, Outcome> {
  const { optionsFor } = runs;
  const allLimits = { ...DEFAULT_LIMITS, ...runs.limits };
  const cautiousLimits = { ...allLimits };
  for (const name of ["size", "steps", "states"] as const) {
    cautiousLimits[name] = Math.min(allLimits[name], MAIN_THREAD_LIMITS[name]);
  }
  let latest: { readonly item: Item; readonly test: Test; prepared?: PreparedTest } | undefined;

  function parsedOnce(item: Item, limits = runs.limits): NonNullable<typeof latest> {
    if (latest?.item !== item) latest = { item, test: runs.read(item, limits) };
    return latest;
  }

  function preparedOnce(item: Item): PreparedTest {
    const parsed = parsedOnce(item);
    parsed.prepared ??= prepareRun(parsed.test, optionsFor(parsed.test));
    return parsed.prepared;
  }

  function runCautiously(item: Item, watcher: Watcher, handOver: () => void): Result {
    try {
      const { test } = parsedOnce(item, cautiousLimits);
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

  const job: Job<Item, Outcome, Part> = {
    explore(item, { watcher, claim, late, handOver }) {
      if (handOver !== undefined) return runCautiously(item, watcher, handOver);
      const prepared = preparedOnce(item);
      const own = prepared.options;
      const timed = late > 0 && own.timeout ? { ...own, timeout: Math.max(own.timeout - late, Number.MIN_VALUE) } : own;
      return explore({ ...prepared, options: timed }, { watcher, claim });
    },
    isFinal: (part) => "verdict" in part || part.isWhole || part.shortfalls.some(endsSearch),
    conclude(item, parts) {
      const result = "verdict" in parts[0] ? parts[0] : conclude(preparedOnce(item), joined(parts as Tally[]));
      return runs.outcomeOf(item, parsedOnce(item).test, result);
    },
    failed: runs.failed,
  };
  return job;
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
