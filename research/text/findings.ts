import { counted, indented } from "../../viz/text/words.js";
import type { Both } from "../compare.js";
import type { FoundDifferences, ListedDifference, SearchBound } from "../findings.js";
import { describeBound, plainestFirst } from "../search.js";
import { LARGEST_CYCLE } from "../steering/draw.js";
import { comparisonLines } from "./comparison.js";
import { listSome, paragraphs } from "./paragraphs.js";

const MOST_LISTED = 12;

/** `hasAllSlices` is false for one shard, or after an interruption. */
export function renderFindings(
  findings: FoundDifferences,
  models: Both<string>,
  bound: SearchBound,
  hasAllSlices: boolean,
): string {
  const { example, undecided, tests } = findings;
  const lines = [...findings.listed.values()].sort(plainestFirst).map((listing) => oneLine(listing, models));
  const extent = [...describeBound(bound.family), ...(tests.steered > 0 ? [describeSteered(tests.steered)] : [])];
  return paragraphs([
    [
      conclusion(findings, models.join(" and "), hasAllSlices && undecided === 0),
      ...listSome(lines, "  ", MOST_LISTED),
    ],
    example === undefined ? [] : ["The first of them:", ...indented(example.text)],
    example === undefined ? clauseLines(findings, bound) : comparisonLines(example, models),
    ["The bound of the search:", ...extent.map((line) => `  ${line}`)],
    undecided === 0 ? [] : [`Incomplete: ${counted(undecided, "more test")} could not be run to the end.`],
  ]);
}

export function describeSteered(count: number, qualifier = ""): string {
  return `then ${qualifier}${counted(count, "cycle")} of up to ${LARGEST_CYCLE} accesses, drawn around the clauses that differ`;
}

function oneLine({ name, cycle, hasMore }: ListedDifference, models: Both<string>): string {
  const laxer = models.filter((_, side) => hasMore[side]);
  return `${name}  (${cycle})${laxer.length === 1 ? `  more states under ${laxer[0]}` : ""}`;
}

function conclusion(
  { example, isSteered, smallest, listed, tests }: FoundDifferences,
  both: string,
  isWhole: boolean,
): string {
  const searched = counted(tests.family + tests.steered, "test");
  if (example === undefined) {
    if (!isWhole) return `No difference between ${both} was found in ${searched}, which are not all within this bound.`;
    if (tests.steered === 0) return `No difference between ${both} in ${searched}: all those within this bound.`;
    return `No difference between ${both} in ${searched}: all ${tests.family} of the family below, and ${counted(tests.steered, "steered test")}.`;
  }
  const differences = `The smallest differences ${isWhole && !isSteered ? "" : "found "}between ${both} have ${smallest} accesses`;
  return isSteered
    ? `${differences}, shrunk from among ${counted(tests.steered, "steered test")}.`
    : `${differences}: ${listed.size} of the ${searched} up to that size.`;
}

function clauseLines({ exercised }: FoundDifferences, { clauses, steered }: SearchBound): string[] {
  if (clauses === undefined) return [];
  if (clauses.length === 0) return ["The two models have the same axioms, so no test can tell them apart."];
  const groups = [
    [`Clauses that differ, and that no ${steered ? "steered " : ""}test exercised:`, false],
    ["Clauses that differ, and gave other edges in some test, but no other final state:", true],
  ] as const;
  const lines = groups.flatMap(([heading, wasExercised]) => {
    const names = clauses.filter((name) => exercised.has(name) === wasExercised);
    return names.length === 0 ? [] : [heading, ...names.map((name) => `  ${name}`)];
  });
  return steered ? lines : [...lines, "--steered N builds N tests around them."];
}
