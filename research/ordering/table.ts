import type { CodeCell } from "../../litmus/columns.js";
import type { Span } from "../../litmus/comments.js";
import type { Source } from "../../litmus/diagnostic.js";
import { type ParseOptions, read } from "../../litmus/parse.js";
import type { Scanner } from "../../litmus/scanner.js";
import type { SymbolicRegisters } from "../../litmus/symbolic.js";

export interface Row {
  /** Each ends at its `|` or `;`. */
  readonly cells: readonly Span[];
  /** Where another row may follow: at the end of the line, past its comments, unless more code shares the line. */
  readonly end: number;
  readonly endsLine: boolean;
}

/** Where the parts of a test's code lie in its source. */
export interface Table {
  readonly scanner: Scanner;
  /** The source with its comments blanked. */
  readonly code: string;
  /** One for each line of each core's code. */
  readonly columns: readonly (readonly CodeCell[])[];
  /** The headings come first. Threads that are written one after another have no rows. */
  readonly rows: readonly Row[];
  readonly symbols: SymbolicRegisters;
}

/** The source must be that of an AArch64 test. */
export function readTable(source: Source, options: ParseOptions): Table {
  const reading = read(source.text, { ...options, name: source.name });
  if (reading.code === undefined) throw new Error("only an AArch64 test has a table");
  const { scanner } = reading;
  const { columns, symbols, inColumns, span } = reading.code;
  const { start } = span;
  const code = scanner.text;
  scanner.text = source.text;
  const rows: Row[] = [];
  for (const { 0: text, index } of code.slice(start, inColumns ? span.end : start).matchAll(/[^;]*;/g)) {
    const firstLine = text.lastIndexOf("\n", text.search(/\S/)) + 1;
    const from = index === 0 ? startOfIndent(code, start) : start + index + firstLine;
    const end = start + index + text.length;
    const cells = Array.from(code.slice(from, end).matchAll(/[^|;]*[|;]/g), (cell) => ({
      start: from + cell.index,
      end: from + cell.index + cell[0].length - 1,
    }));
    if (cells.length === columns.length) rows.push({ cells, ...endOfRow(scanner, end) });
  }
  return { scanner, code, columns, rows, symbols };
}

function startOfIndent(text: string, offset: number): number {
  let start = offset;
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  return start;
}

function endOfRow(scanner: Scanner, pastSemicolon: number): Pick<Row, "end" | "endsLine"> {
  const { text } = scanner;
  let end = pastSemicolon;
  while (end < text.length && text[end] !== "\n") {
    const next = text[end] === " " || text[end] === "\t" ? end + 1 : scanner.endOfComment(end);
    if (next === end) return { end: pastSemicolon, endsLine: false };
    end = next;
  }
  return { end, endsLine: true };
}
