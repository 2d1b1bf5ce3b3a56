import type { Shard } from "../../../batch/shard.js";
import { FoundDifferences, type SearchBound } from "../../../research/findings.js";
import { renderFindings } from "../../../research/text/findings.js";
import type { Reporter } from "../../campaign/reporter.js";
import { fail } from "../../exit.js";
import { report } from "../../output.js";
import { type CompareSummary, modelNames } from "./reporter.js";
import type { SliceOutcome } from "./slice.js";

export function createReporter(
  _format: string,
  summary: CompareSummary & SearchBound,
  shard: Shard,
): Reporter<SliceOutcome> {
  return reporterOf(summary.expectSame, (findings, complete) =>
    renderFindings(findings, modelNames(summary), summary, complete && shard.of === 1),
  );
}

export function reporterOf(
  expectSame: boolean | undefined,
  render: (findings: FoundDifferences, complete: boolean) => string,
): Reporter<SliceOutcome> {
  const findings = new FoundDifferences();
  return {
    add(outcome) {
      findings.add(outcome);
      if (outcome.error !== undefined && !findings.isSettled) report(outcome.error);
      return "";
    },
    isSettled: () => findings.isSettled,
    finish(complete) {
      if (findings.undecided > 0) fail("incomplete");
      if (findings.example !== undefined && expectSame) fail("unexpected");
      return render(findings, complete);
    },
  };
}
