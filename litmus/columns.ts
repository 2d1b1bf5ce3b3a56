import type { Position } from "./diagnostic.js";
import { pastLimit } from "./limits.js";
import type { Scanner } from "./scanner.js";
import { didYouMean } from "./suggestion.js";
import { refuseUnsupportedTerm } from "./unsupported.js";

/** A label, or the text of an instruction. */
export interface CodeCell {
  readonly isLabel: boolean;
  readonly text: string;
  readonly position: Position;
  /** True where `text` is what we made of pasted code, and not what stands at `position`. */
  readonly rewritten?: boolean;
  /** The text as it was typed, where a rewritten cell is all that stands for it. */
  readonly typed?: string;
}

const CORE_HEADING = /[Pp]\d+\b/y;
export const END_OF_CODE = /(?:locations|filter|exists|forall|final|not)\b(?![ \t]*:|[ \t]+[VvZz]\d)|[~¬(∃∀]|<<|$/y;
/** A label with its colon, or else the rest of the cell. */
const CELL_TEXT = /[\w.$]+[ \t]*:(?!(?:got_?)?(?:lo12)?:)|[^|;\n]*[^|;\s]/y;
const LABEL = /^[\w.$]+[ \t]*:$/;
const BLANK_ROW = /[ \t|]*;/y;
const KEYWORDS = ["locations", "filter", "exists", "forall"];

/** Reads a table of code whose comments are blanked, and gives each core's column. */
export function parseColumns(scanner: Scanner): CodeCell[][] {
  const columns = parseHeadings(scanner);
  while (!scanner.seesMatch(END_OF_CODE)) {
    if (scanner.match(BLANK_ROW) === undefined) parseRow(scanner, columns);
  }
  return columns;
}

function parseHeadings(scanner: Scanner): CodeCell[][] {
  const columns: CodeCell[][] = [];
  do {
    expectHeading(scanner, columns.length);
    scanner.accept(":");
    columns.push([]);
  } while (scanner.accept("|"));
  scanner.expect(";", "after the headings of the cores");
  return columns;
}

/** Reads the `P2` that starts core 2, in either language. */
export function expectHeading(scanner: Scanner, core: number): void {
  const start = scanner.skip();
  if (scanner.match(CORE_HEADING)?.slice(1) !== String(core) || scanner.sees(".")) {
    refuseUnsupportedTerm(scanner, start);
    scanner.offset = start;
    scanner.expected(`the heading P${core}`);
  }
  if (core >= scanner.limits.cores) scanner.fail(pastLimit(scanner.limits, "cores", "cores"), start, "limit");
}

function parseRow(scanner: Scanner, columns: CodeCell[][]): void {
  const start = scanner.offset;
  let count = 0;
  do {
    parseCell(scanner, columns[count++] ?? []);
  } while (scanner.accept("|"));
  if (count === columns.length && scanner.accept(";")) return;
  const lineEnd = scanner.endOfLine(start);
  if (!scanner.sees(";") || scanner.offset > lineEnd) {
    scanner.offset = start;
    const word = scanner.name() ?? "";
    const hint = word.length > 4 ? didYouMean(word, KEYWORDS) : "";
    if (hint !== "") scanner.fail(`unknown word ${word}${hint}`, start);
    scanner.fail('this row does not end with ";"', scanner.text.slice(0, lineEnd).trimEnd().length);
  }
  const cores = `${columns.length} core${columns.length === 1 ? "" : "s"}`;
  scanner.fail(`this row has ${count} column${count === 1 ? "" : "s"}, but the test has ${cores}`);
}

function parseCell(scanner: Scanner, column: CodeCell[]): void {
  for (let text = scanner.match(CELL_TEXT); text !== undefined; text = scanner.match(CELL_TEXT)) {
    const position = scanner.position(scanner.offset - text.length);
    const isLabel = text[text.length - 1] === ":" && LABEL.test(text);
    column.push({ isLabel, text: isLabel ? text.slice(0, -1).trimEnd() : text, position });
    if (!isLabel) return;
  }
}
