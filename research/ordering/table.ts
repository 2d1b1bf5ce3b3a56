import { type Cell, parseColumns } from "../../litmus/columns.js";
import type { Source } from "../../litmus/diagnostic.js";
import { parseHeader } from "../../litmus/header.js";
import { parseInitialState } from "../../litmus/initial.js";
import type { Limits } from "../../litmus/limits.js";
import { scan } from "../../litmus/parse.js";
import type { Scanner } from "../../litmus/scanner.js";
import { SymbolicRegisters } from "../../litmus/symbolic.js";

/** Offsets into the source. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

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
  readonly columns: readonly (readonly Cell[])[];
  /** The headings come first. */
  readonly rows: readonly Row[];
  readonly symbols: SymbolicRegisters;
}

/** The source must be that of an AArch64 test. */
export function readTable(source: Source, limits: Partial<Limits> | undefined): Table {
  const scanner = scan(source, limits);
  parseInitialState(scanner, parseHeader(scanner).language);
  scanner.accept(";");
  const start = scanner.skip();
  const columns = parseColumns(scanner);
  const symbols = SymbolicRegisters.allocate(scanner, columns);
  const code = scanner.text;
  scanner.text = source.text;
  const rows: Row[] = [];
  for (const { 0: text, index } of code.slice(start, scanner.offset).matchAll(/[^;]*;/g)) {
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
