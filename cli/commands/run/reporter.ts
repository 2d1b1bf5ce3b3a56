import { resultFromJson } from "../../../viz/text/json.js";
import { counted, describeShortfalls } from "../../../viz/text/words.js";
import { isJson } from "../../campaign/options.js";
import type { Reporter } from "../../campaign/reporter.js";
import { fail } from "../../exit.js";
import { note, report, warn } from "../../output.js";
import { type Expectation, type RunOutcome, render, textStyle } from "./outcome.js";

/** What a batch's last line counts, in its order. */
const GROUPS = ["allowed", "forbidden", "guaranteed", "violated", "undefined", "unknown", "not run"];
const KIND_GROUPS = ["as expected", "not as expected", "undecided", "not listed"];

const UNMET: Readonly<Record<Expectation["kind"], string>> = {
  Allow: "no execution meets the condition",
  Forbid: "an execution meets the condition",
  Require: "an execution fails the condition",
};

export function createReporter(format: string, settings: { readonly kinds?: string }): Reporter<RunOutcome> {
  const style = textStyle(format);
  const counts = new Map<string, number>();
  const count = (group: string): void => void counts.set(group, (counts.get(group) ?? 0) + 1);
  const listed = (groups: readonly string[]): string =>
    groups.flatMap((group) => (counts.has(group) ? [`${counts.get(group)} ${group}`] : [])).join(", ");
  let tests = 0;
  let gap = "";

  function checkKind({ file, result, expected }: Exclude<RunOutcome, { error: unknown }>): void {
    if (expected === undefined) count("not listed");
    else if (expected.met === null) count("undecided");
    else if (expected.met) count("as expected");
    else {
      count("not as expected");
      fail("unexpected");
      const cause = result.verdict === "undefined" ? "its behaviour is undefined" : UNMET[expected.kind];
      note(`${file}: ${result.name} is expected to be ${expected.kind}, but ${cause}`);
    }
  }

  return {
    add(outcome) {
      tests++;
      if ("error" in outcome) {
        count("not run");
        report(outcome.error);
        return "";
      }
      outcome.warnings?.forEach(warn);
      const { verdict, incomplete } = outcome.result;
      count(verdict);
      if (settings.kinds !== undefined) checkKind(outcome);
      if (incomplete.length > 0) {
        count("incomplete");
        fail("incomplete");
        if (format !== "pretty") note(`${outcome.file}: incomplete: ${describeShortfalls(incomplete)}`);
      }
      if (isJson(format)) return "";
      const text = gap + ("text" in outcome ? outcome.text : render(resultFromJson(outcome.result), style));
      if (format === "pretty") gap = "\n";
      return text;
    },

    finish(complete) {
      if (settings.kinds !== undefined && listed(KIND_GROUPS) !== "") note(`kinds: ${listed(KIND_GROUPS)}`);
      if (format !== "pretty" || tests <= 1) return "";
      const incomplete = counts.has("incomplete") ? `; ${listed(["incomplete"])}` : "";
      const before = complete ? "" : " before the interruption";
      return `${gap}${counted(tests, "test")}${before}: ${listed(GROUPS)}${incomplete}.\n`;
    },
  };
}
