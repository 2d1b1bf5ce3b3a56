// What verifying a table and verifying a compiler share.
import { inBatches } from "../batch/shard.js";
import type { Watcher } from "../executor/options.js";
import { DEFAULT_BOUNDS } from "../generate/c/families.js";
import { generatedTests, type SuiteScope } from "../generate/c/suite.js";
import { plainError } from "../litmus/diagnostic.js";
import { parse } from "../litmus/parse.js";
import { printTest } from "../litmus/print.js";
import type { CTest, Test as ParsedTest } from "../litmus/test.js";
import { CounterexampleSet } from "../mapping/counterexamples.js";
import { coverageOf, extentOf } from "../mapping/coverage.js";
import { type Report, renderCounterexample, renderSummary } from "../mapping/report.js";
import { findingOf, Summary } from "../mapping/summary.js";
import type { MappingTable } from "../mapping/table/table.js";
import type { FaultyRow, Translator } from "../mapping/translator.js";
import { DEFAULT_SOURCE_MODEL, judge, withoutCondition } from "../mapping/verdict.js";
import { languageOf } from "../model/language.js";
import type { Model, Test } from "./read.js";
import type { RunOptions } from "./run.js";
import { checkCounts, compiledModel, parsedTest } from "./unwrap.js";

/** `model` is the model for C, by default `c20`. `timeout` is for each search. */
export interface VerifyOptions extends Omit<RunOptions, "verdictOnly"> {
  /** By default `arm`. */
  readonly targetModel?: string | Model;
  /** C tests to check. By default they are generated, within `threads` and `accesses`. */
  readonly tests?: Iterable<Test>;
  readonly threads?: number;
  readonly accesses?: number;
  /** Go on with the generated tests after the first counterexample. */
  readonly keepGoing?: boolean;
}

export interface Counterexample {
  /** Of the test that it was shrunk from. */
  readonly name: string;
  /** The texts of the shrunk C test, and of the AArch64 test that it compiles to. */
  readonly source: string;
  readonly compiled: string;
  /** The rows of the tables that are to blame. */
  readonly faults: readonly FaultyRow[];
  readonly text: string;
}

export interface Verification {
  /** `passed` needs at least one test to have passed, and none to have been left open. It proves nothing beyond them. */
  readonly status: "passed" | "unsound" | "incomplete";
  readonly tests: number;
  readonly passed: number;
  readonly failed: number;
  readonly racy: number;
  /** Why the other tests were left open. */
  readonly doubts: readonly { readonly reason: string; readonly tests: number; readonly example: string }[];
  readonly counterexamples: readonly Counterexample[];
  /** What `litmus verify` prints. */
  readonly text: string;
}

interface Implementation {
  readonly names: readonly string[];
  readonly tables: readonly MappingTable[];
  readonly helpers?: string;
  readonly translator: Translator;
  readonly scope: SuiteScope;
}

interface Candidate {
  readonly test: CTest;
  /** For a generated test. */
  readonly family?: string;
}

function asC(test: ParsedTest): CTest {
  if (test.language === "C") return withoutCondition(test);
  throw plainError(`verify takes C tests, and ${test.name} is in AArch64 assembly`);
}

function* candidates(scope: SuiteScope, options: VerifyOptions): Generator<Candidate> {
  const { tests, threads = DEFAULT_BOUNDS.threads, accesses = DEFAULT_BOUNDS.accesses, limits } = options;
  checkCounts({ threads, accesses });
  if (tests !== undefined) for (const test of tests) yield { test: asC(parsedTest(test)) };
  else {
    for (const { name, text, family } of generatedTests(scope, { threads, accesses })) {
      yield { test: asC(parse(text, { name, limits })), family };
    }
  }
}

function reportOn({ names, tables, helpers, translator, scope }: Implementation, given: VerifyOptions): Report {
  const [model, targetModel] = [given.model ?? DEFAULT_SOURCE_MODEL, given.targetModel ?? "arm"].map(compiledModel);
  if (languageOf(model) === "AArch64" || languageOf(targetModel) === "C") {
    throw plainError("model is the model for C, and targetModel the one for AArch64");
  }
  const options = { ...given, model, targetModel };
  const summary = new Summary();
  const families = new Map<string, number>();
  const counterexamples = new CounterexampleSet(translator, options);
  let end = "complete" as Report["end"];
  const watcher: Watcher = (progress) => {
    if (given.watcher?.(progress)) end = "interrupted";
    return end === "interrupted";
  };

  for (const batch of inBatches(candidates(scope, given), translator.batchSize)) {
    const translations = translator.translate(batch.map(({ test }) => test));
    for (const [i, { test, family }] of batch.entries()) {
      if (end !== "complete" || watcher({ executions: 0, states: 0 })) break;
      const verdict = judge(test, translations[i], options, watcher);
      summary.add(findingOf(test.name, verdict, translations[i]));
      if (family !== undefined) families.set(family, (families.get(family) ?? 0) + 1);
      if (verdict.kind !== "failed") continue;
      if (family === undefined) counterexamples.add(test);
      else counterexamples.addIfNew(test);
      if (family !== undefined && !given.keepGoing) end = "counterexample";
    }
    if (end !== "complete") break;
  }
  return {
    subjects: names,
    sourceModel: model.name,
    targetModel: targetModel.name,
    helpers,
    families: Array.from(families, ([description, tests]) => ({ description, tests })),
    summary,
    coverage: coverageOf(extentOf(scope, tables), summary.operations),
    counterexamples: counterexamples.shown,
    end,
  };
}

export function verifyWith(implementation: Implementation, options: VerifyOptions): Verification {
  const report = reportOn(implementation, options);
  const { tests, counts, doubts } = report.summary;
  const { passed, failed, racy } = counts;
  const isWhole = passed > 0 && doubts.length === 0 && report.end === "complete";
  const counterexamples = report.counterexamples.map((each) => ({
    name: each.name,
    source: printTest(each.source.test),
    compiled: printTest(each.compiled.test),
    faults: each.faults ?? [],
    text: renderCounterexample(each),
  }));
  return {
    status: failed > 0 ? "unsound" : isWhole ? "passed" : "incomplete",
    ...{ tests, passed, failed, racy, doubts, counterexamples },
    text: counterexamples.map(({ text }) => text).join("") + renderSummary(report),
  };
}
