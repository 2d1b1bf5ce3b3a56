import type { Shard } from "../../../batch/shard.js";
import type { FamilyChoice } from "../../../generate/aarch64/family.js";
import type { Difference } from "../../../research/differences.js";
import { describeBound, plainestFirst } from "../../../research/search.js";
import { comparisonLines } from "../../../research/text/comparison.js";
import { listSome, paragraphs } from "../../../research/text/paragraphs.js";
import { counted, indented } from "../../../viz/text/words.js";
import type { Reporter } from "../../campaign/reporter.js";
import { fail } from "../../exit.js";
import { report } from "../../output.js";
import { modelNames, type Summary } from "./reporter.js";
import type { SliceOutcome } from "./slice.js";

interface SearchSummary extends Summary {
  readonly family: FamilyChoice;
}

const MOST_LISTED = 12;

/** Slices come in order of size, and the search ends with the first size that has a difference. */
export function createReporter(_format: string, summary: SearchSummary, shard: Shard): Reporter<SliceOutcome> {
  const models = modelNames(summary);
  const both = models.join(" and ");
  const listed: { name: string; line: string }[] = [];
  let example: Difference | undefined;
  let smallest = Infinity;
  let settled = false;
  let tests = 0;
  let undecided = 0;

  function oneLine({ name, cycle, sides }: Difference): string {
    const laxer = models.filter((_, side) => sides[side].only.length > 0);
    return `${name}  (${cycle})${laxer.length === 1 ? `  more states under ${laxer[0]}` : ""}`;
  }

  function conclusion(complete: boolean): string {
    const searched = counted(tests, "test");
    const whole = complete && undecided === 0 && shard.of === 1;
    if (example === undefined) {
      return whole
        ? `No difference between ${both} in ${searched}: all those within this bound.`
        : `No difference between ${both} was found in ${searched}, which are not all within this bound.`;
    }
    const differences = whole
      ? `The smallest differences between ${both}`
      : `The smallest differences found between ${both}`;
    return `${differences} have ${smallest} accesses: ${listed.length} of the ${searched} up to that size.`;
  }

  return {
    add({ size, differences, error, ...slice }) {
      settled = size > smallest;
      if (settled) return "";
      if (error !== undefined) report(error);
      tests += slice.tests - slice.undecided;
      undecided += slice.undecided;
      if (differences.length > 0) smallest = size;
      example = [...(example ? [example] : []), ...differences].sort(plainestFirst).at(0);
      listed.push(...differences.map((each) => ({ name: each.name, line: oneLine(each) })));
      return "";
    },
    isSettled: () => settled,
    finish(complete) {
      if (undecided > 0) fail("incomplete");
      if (example !== undefined && summary.expectSame) fail("unexpected");
      return paragraphs([
        [
          conclusion(complete),
          ...listSome(
            listed.sort(plainestFirst).map(({ line }) => line),
            "  ",
            MOST_LISTED,
          ),
        ],
        example === undefined ? [] : ["The first of them:", ...indented(example.text)],
        example === undefined ? [] : comparisonLines(example, models),
        ["The bound of the search:", ...describeBound(summary.family).map((line) => `  ${line}`)],
        undecided === 0 ? [] : [`Incomplete: ${counted(undecided, "more test")} could not be run to the end.`],
      ]);
    },
  };
}
