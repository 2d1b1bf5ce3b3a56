import { diagnosticOf } from "../../../batch/pool/fault.js";
import type { Job } from "../../../batch/pool/job.js";
import type { RunOptions } from "../../../executor/options.js";
import type { Result, Shortfall } from "../../../executor/result.js";
import { run } from "../../../executor/run.js";
import type { Diagnostic } from "../../../litmus/diagnostic.js";
import { parse } from "../../../litmus/parse.js";
import { observesTooLittle, showingLoads } from "../../../litmus/slips.js";
import { illustrate } from "../../../viz/draw/draw.js";
import { explain } from "../../../viz/explain/explain.js";
import { renderExplanation } from "../../../viz/explain/text.js";
import { entryOf, type ReportEntry, type ReportedTest } from "../../../viz/report/entry.js";
import { faultIn, sourceOf, type TestFile } from "../../input.js";

export interface ReportOutcome {
  readonly file: string;
  readonly entry: ReportEntry;
  readonly incomplete: readonly Shortfall[];
  readonly warnings?: readonly Diagnostic[];
  readonly fault?: Diagnostic;
}

function outcomeOf(findings: ReportedTest, warnings?: readonly Diagnostic[]): ReportOutcome {
  const fault = findings.fault && faultIn({ name: findings.file }, findings.fault);
  return {
    file: findings.file,
    entry: entryOf({ ...findings, fault }),
    incomplete: findings.result?.incomplete ?? [],
    warnings,
    fault,
  };
}

/** A search that was stopped with no verdict would only be stopped again. */
function isWorthExplaining({ verdict, incomplete }: Result): boolean {
  return verdict !== "unknown" || !(incomplete.includes("timeout") || incomplete.includes("interrupted"));
}

export function createJob(options: RunOptions): Job<TestFile, ReportOutcome> {
  const { limits } = options;

  return {
    run(file, watcher) {
      // What was learnt before a fault is kept.
      let findings: ReportedTest = { file: file.name };
      try {
        const { name, text } = sourceOf(file, limits);
        findings = { ...findings, source: text };
        const test = parse(text, { ...options, name });
        const result = run(observesTooLittle(test) ? showingLoads(test) : test, options, watcher);
        findings = { ...findings, result, asksNothing: test.condition.implied };
        if (isWorthExplaining(result)) {
          const explanation = explain(test, { ...options, watcher });
          findings = { ...findings, explanation: renderExplanation(explanation) };
          findings = { ...findings, picture: illustrate(explanation, { ...options, watcher })[0] };
        }
        return outcomeOf(findings, test.warnings);
      } catch (error) {
        return outcomeOf({ ...findings, fault: diagnosticOf(error) });
      }
    },
    failed: ({ name }, fault) => outcomeOf({ file: name, fault }),
  };
}
