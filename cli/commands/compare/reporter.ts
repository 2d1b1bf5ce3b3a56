import { type Agreement, type Both, mapBoth } from "../../../research/compare.js";
import { comparisonLines } from "../../../research/text/comparison.js";
import { paragraphs } from "../../../research/text/paragraphs.js";
import { counted } from "../../../viz/text/words.js";
import type { Reporter } from "../../campaign/reporter.js";
import { fail } from "../../exit.js";
import { report, warn } from "../../output.js";
import type { CompareOutcome } from "./job.js";

/** The settings as the header of a results file has them. */
export interface CompareSummary {
  readonly models: Both<{ readonly name: string; readonly digest: string }>;
  readonly expectSame?: boolean;
}

/** Two files in different folders may have one name. */
export function modelNames({ models }: CompareSummary): Both<string> {
  const ambiguous = models[0].name === models[1].name && models[0].digest !== models[1].digest;
  return mapBoth(models, ({ name }, side) => (ambiguous ? `${name} (${side === 0 ? "first" : "second"})` : name));
}

export function createReporter(_format: string, summary: CompareSummary): Reporter<CompareOutcome> {
  const models = modelNames(summary);
  const counts: Record<Agreement | "not run", number> = { different: 0, same: 0, undecided: 0, "not run": 0 };
  return {
    add(outcome) {
      if ("error" in outcome) {
        counts["not run"]++;
        report(outcome.error);
        return "";
      }
      const { comparison, warnings } = outcome;
      warnings?.forEach(warn);
      counts[comparison.status]++;
      if (comparison.sides.some(({ incomplete }) => incomplete.length > 0)) fail("incomplete");
      if (comparison.status === "different" && summary.expectSame) fail("unexpected");
      return comparison.status === "same" ? "" : `${paragraphs([comparisonLines(comparison, models)])}\n`;
    },
    finish(complete) {
      const tests = counted(
        Object.values(counts).reduce((sum, count) => sum + count),
        "test",
      );
      const groups = Object.entries(counts).filter(([group, count]) => count > 0 || group === "different");
      const before = complete ? "" : " before the interruption";
      const tally = groups.map(([group, count]) => `${count} ${group}`).join(", ");
      return paragraphs([[`${tests} under ${models.join(" and ")}${before}: ${tally}.`]]);
    },
  };
}
