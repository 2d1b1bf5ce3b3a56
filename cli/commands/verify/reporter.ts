import { diagnosticOf } from "../../../batch/pool/fault.js";
import type { Shard } from "../../../batch/shard.js";
import { plainError, printable, type Source } from "../../../litmus/diagnostic.js";
import { CounterexampleSet } from "../../../mapping/counterexamples.js";
import { coverageOf } from "../../../mapping/coverage.js";
import { type Report, renderCounterexample, renderSummary, reportToJson } from "../../../mapping/report.js";
import { Summary } from "../../../mapping/summary.js";
import type { Reporter } from "../../campaign/reporter.js";
import { fail } from "../../exit.js";
import { jsonLine, report, wantsColour, warn } from "../../output.js";
import type { CounterexampleFolder } from "./folder.js";
import { translatorFor } from "./implementation.js";
import { readCTest, type VerifyOutcome, type VerifySettings } from "./job.js";
import { settingsFrom, summaryOf, type VerifySummary } from "./settings.js";

export function createReporter(
  format: string,
  stated: VerifySummary,
  shard: Shard,
  { settings, folder }: { readonly settings?: VerifySettings; readonly folder?: CounterexampleFolder } = {},
): Reporter<VerifyOutcome> {
  const summary = new Summary();
  const families = new Map<string, number>();
  let counterexamples: CounterexampleSet | undefined;
  let settled = false;

  function show(source: Source, isGenerated: boolean): string {
    // A merge has only the word of a results file for the compiler's command, and never runs that.
    if (settings === undefined && stated.cc !== undefined) return "";
    try {
      counterexamples ??= counterexampleSetFor(settings ?? restoredSettings(stated));
      const test = readCTest(source, stated.limit);
      const counterexample = isGenerated ? counterexamples.addIfNew(test) : counterexamples.add(test);
      if (counterexample === undefined) return "";
      folder?.save(counterexample);
      return format === "pretty" ? renderCounterexample(counterexample, { colour: wantsColour() }) : "";
    } catch (error) {
      report(diagnosticOf(error));
      return "";
    }
  }

  return {
    hasOwnJson: true,
    isSettled: () => settled,

    add(outcome) {
      if ("error" in outcome) {
        report(outcome.error);
        summary.add({ name: outcome.name, kind: "not-checked", reason: "the test could not be run", programs: 0 });
        return "";
      }
      const { family, source, warnings } = outcome;
      warnings?.forEach(warn);
      summary.add(outcome);
      if (family !== undefined) families.set(family, (families.get(family) ?? 0) + 1);
      if (source === undefined) return "";
      settled = family !== undefined && !stated.keepGoing;
      return show(source, family !== undefined);
    },

    finish(complete) {
      if (summary.counts.failed > 0) fail("unexpected");
      if (summary.doubts.length > 0) fail("incomplete");
      const whole: Report = {
        subjects: stated.subjects,
        sourceModel: stated.sourceModelName,
        targetModel: stated.targetModelName,
        helpers: stated.assumedHelpers,
        families: Array.from(families, ([description, tests]) => ({ description, tests })),
        shard: shard.of === 1 ? undefined : shard,
        summary,
        coverage: stated.extent && coverageOf(stated.extent, summary.operations),
        counterexamples: counterexamples?.shown ?? [],
        end: settled ? "counterexample" : complete ? "complete" : "interrupted",
      };
      return format === "json" ? jsonLine(reportToJson(whole)) : printable(renderSummary(whole));
    },
  };
}

/** A failed test is stored as its text, so a merge needs the mappings and the models again to shrink it. */
function restoredSettings(stated: VerifySummary): VerifySettings {
  const settings = settingsFrom(stated);
  // The first release's digest took in shipped rows and models that have grown since. The test is checked again anyway.
  if (stated.extent !== undefined && summaryOf(stated, settings).digest !== stated.digest) {
    throw plainError("cannot show a counterexample: a mapping or a model has changed since the tests were checked");
  }
  return settings;
}

function counterexampleSetFor({ implementation, options }: VerifySettings): CounterexampleSet {
  return new CounterexampleSet(translatorFor(implementation, options, { withLines: true }), options);
}
