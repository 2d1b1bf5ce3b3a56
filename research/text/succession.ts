/** A Markdown table of what tells each of some models from the next. Rows are printed as they are found. */
import { counted } from "../../viz/text/words.js";
import type { Both } from "../compare.js";
import type { FoundDifferences } from "../findings.js";

export const SUCCESSION_HEADING = `${row("from", "to", "accesses", "smallest test found", "more states under")}${row(...Array(5).fill("---"))}`;

export function successionRow(findings: FoundDifferences, models: Both<string>, isComplete: boolean): string {
  const { example, smallest, tests, undecided } = findings;
  if (example === undefined) {
    const caveat = isComplete && undecided === 0 ? "" : " (incomplete)";
    return row(...models, "", `none in ${counted(tests.family + tests.steered, "test")}${caveat}`, "");
  }
  const laxer = models.filter((_, side) => example.sides[side].only.length > 0);
  return row(...models, String(smallest), `\`${example.cycle}\``, laxer.join(" and "));
}

/** Each path without the leading folders that it does not need to be told from the others. */
export function shortestNames(paths: readonly string[]): string[] {
  const tailOf = (path: string, parts: number): string => path.split(/[\\/]/).slice(-parts).join("/");
  return paths.map((path) => {
    const isShared = (parts: number): boolean =>
      paths.some((other) => other !== path && tailOf(other, parts) === tailOf(path, parts));
    let parts = 1;
    while (parts < path.length && isShared(parts)) parts++;
    return tailOf(path, parts);
  });
}

function row(...cells: readonly string[]): string {
  return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |\n`;
}
