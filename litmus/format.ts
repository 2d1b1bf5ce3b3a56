import type { ParsedCode } from "./code.js";
import type { CodeCell } from "./columns.js";
import type { Position } from "./diagnostic.js";
import { parseInstruction } from "./isa/parse.js";
import { printInstruction } from "./isa/print.js";
import { type ParseOptions, type Reading, read } from "./parse.js";
import { splitDestination } from "./pasted/context.js";
import { printEntries, printTable, printTest } from "./print.js";
import { Scanner } from "./scanner.js";
import type { Test } from "./test.js";

/** A label, an instruction or a comment, as it is to be printed. */
interface Piece {
  readonly kind: "label" | "instruction" | "comment";
  readonly text: string;
  readonly position: Position;
}

/** Rows of the source's table, or all the threads at once. Each core's pieces go down its column. */
interface Band {
  readonly pieces: Piece[][];
  /** Comments on lines of their own before it, and after its `;`. */
  readonly above: string[];
  readonly beside: string[];
}

/**
 * The test with its code in aligned columns that herd7 reads, and with the entries that pasted code needs in its
 * initial state. Comments, and all else outside the code, stay. A C test comes back as it is.
 */
export function formatTest(text: string, options: ParseOptions = {}): string {
  const reading = read(text, options);
  const { code, scanner } = reading;
  if (code === undefined) return text;
  const source = scanner.source.text;
  const before = source.slice(reading.initialSpan.end - 1, code.span.start).trimEnd();
  const lastComment = code.comments.findLast(({ start }) => start < code.span.end)?.end ?? 0;
  const endOfCode = Math.max(scanner.text.slice(0, code.span.end).trimEnd().length, lastComment);
  const gap = /\n[ \t]*\n/.test(source.slice(endOfCode, code.span.end)) ? "\n" : "";
  const ending = source.slice(code.span.end).trimEnd();
  const table = printBands(bandsOf(code, spellings(code, reading.test), scanner), code.columns.length).join("\n");
  const formatted = `${initialState(reading, code)}${before}\n${table}\n${ending === "" ? "" : `${gap}${ending}\n`}`;
  return formatted.replaceAll("\n", /\r\n/.test(text) ? "\r\n" : "\n");
}

/** The text up to the closing brace. */
function initialState({ test, scanner, initialSpan }: Reading, { additions }: ParsedCode): string {
  const own = scanner.source.text.slice(0, initialSpan.end - 1);
  if (additions.length === 0) return own;
  const tokens = new Scanner(scanner.source, scanner.comments, scanner.limits);
  let end = initialSpan.start;
  for (tokens.offset = end; tokens.skip() < own.length; ) end = ++tokens.offset;
  const closed = own.slice(0, end) + (/[;{]/.test(own[end - 1]) ? "" : ";") + own.slice(end).trimEnd();
  return [closed, ...printEntries(test, test.initial.slice(-additions.length)), ""].join("\n");
}

function isBefore(a: Position, b: Position): boolean {
  return (a.line - b.line || a.column - b.column) < 0;
}

function bandsOf(code: ParsedCode, spelt: readonly Piece[][], scanner: Scanner): Band[] {
  const { columns, inColumns, span } = code;
  const blanked = scanner.text.slice(0, span.end);
  const separators = inColumns ? /[|;]/g : /^[ \t]*(?:[\da-f]+ +<|_)?[Pp]\d+\b/gm;
  separators.lastIndex = inColumns ? span.start : blanked.lastIndexOf("\n", span.start) + 1;
  const marks = Array.from(blanked.matchAll(separators), (found) => ({
    position: scanner.position(found.index),
    endsRow: found[0] === ";",
  }));
  const comments = code.comments
    .filter(({ start }) => start < span.end)
    .map(({ start, end }) => commentPiece(scanner.source.text.slice(start, end), scanner.position(start)));
  const newBand = (): Band => ({ pieces: columns.map(() => []), above: [], beside: [] });
  const bands = [newBand()];
  const next = columns.map(() => 0);
  let core = inColumns ? 0 : -1;
  let nextComment = 0;
  let lastRowEnd: Position | undefined;
  for (const mark of [...marks, undefined]) {
    const band = bands[bands.length - 1];
    const reaches = (piece: Piece | undefined): piece is Piece =>
      piece !== undefined && (mark === undefined || isBefore(piece.position, mark.position));
    const own = band.pieces[Math.min(Math.max(core, 0), columns.length - 1)];
    while (reaches(spelt[core]?.[next[core]])) own.push(spelt[core][next[core]++]);
    for (; reaches(comments[nextComment]); nextComment++) {
      const comment = comments[nextComment];
      const { line } = comment.position;
      const startsRow =
        inColumns && core === 0 && !own.some((piece) => piece.kind !== "comment" && piece.position.line <= line);
      if (startsRow && line === lastRowEnd?.line && own[0]?.position.line !== line)
        bands[bands.length - 2].beside.push(comment.text);
      else if (startsRow && line !== mark?.position.line) band.above.push(comment.text);
      else own.push(comment);
    }
    core++;
    if (!mark?.endsRow) continue;
    bands.push(newBand());
    core = 0;
    lastRowEnd = mark.position;
  }
  return inColumns ? bands : [newBand(), ...bands];
}

/** herd7 reads only its own kind of comment inside a row. */
function commentPiece(written: string, position: Position): Piece {
  if (written.startsWith("(*")) return { kind: "comment", text: written, position };
  const words = written.replace(/^(?:\/\/+|[#;]|\/\*)|\*\/$/g, "").replace(/\((?=\*)|\*(?=\))/g, "$& ");
  return { kind: "comment", text: `(* ${words.trim()} *)`, position };
}

/** Each core's cells. To herd7 a label belongs to the whole test, so one that two cores have is renamed. */
function spellings({ columns }: ParsedCode, test: Test): Piece[][] {
  const outside = printTest({ ...test, cores: [[]] } as Test);
  const exported = (core: number, label: string): boolean => outside.includes(`"P${core}:${label}"`);
  const labels = columns.map((cells) => cells.filter(({ isLabel }) => isLabel).map(({ text }) => text));
  const taken = new Set(labels.flat());
  const seen = new Set<string>();
  return columns.map((cells, core) => {
    const renamed = new Map<string, string>();
    for (const label of labels[core]) {
      let name = label;
      if (seen.has(label) && !exported(core, label)) while (taken.has(name)) name += `_${core}`;
      renamed.set(label, name);
      taken.add(name);
      seen.add(label);
    }
    return cells.map((cell) => pieceOf(cell, renamed));
  });
}

/** An instruction that was typed in capitals keeps its spelling. */
function pieceOf({ isLabel, text, position, rewritten }: CodeCell, labels: ReadonlyMap<string, string>): Piece {
  if (isLabel) return { kind: "label", text: `${labels.get(text)}:`, position };
  const plain =
    /^[A-Z]/.test(text) && !rewritten ? text.replace(/\s+/g, " ") : printInstruction(parseInstruction(text));
  const { head, destination = "" } = splitDestination(plain) ?? {};
  return { kind: "instruction", text: labels.has(destination) ? `${head}${labels.get(destination)}` : plain, position };
}

/** The first band holds the headings. */
function printBands(bands: readonly Band[], cores: number): string[] {
  const cells = bands.map(({ pieces }) => pieces.map(cellsOf));
  const headings = cells[0].map((comments, core) => ` P${core}${comments.join("")}`);
  const heights = cells.map((band, i) =>
    i === 0 ? 1 : band.reduce((most, column) => Math.max(most, column.length), 0),
  );
  const columns = Array.from({ length: cores }, (_, core) =>
    cells.slice(1).flatMap((band, i) => Array.from({ length: heights[i + 1] }, (_, row) => band[core][row] ?? "")),
  );
  const rows = printTable(columns, headings);
  let next = 0;
  return bands.flatMap(({ above, beside }, i) => {
    const own = rows.slice(next, next + heights[i]);
    next += heights[i];
    if (beside.length > 0) own.push([own.pop() ?? "", ...beside].join(" ").trimEnd());
    return [...above, ...own];
  });
}

/** A comment stays with what shared its line. So does a label, if it was typed there. */
function cellsOf(pieces: readonly Piece[]): string[] {
  const ordered = pieces.toSorted((a, b) => a.position.line - b.position.line || a.position.column - b.position.column);
  const cells: string[] = [];
  for (const [i, { kind, text, position }] of ordered.entries()) {
    const previous = ordered[i - 1];
    const sharesLine = previous?.position.line === position.line;
    const joins =
      kind === "comment" || (previous?.kind !== "instruction" && previous?.position.column !== position.column);
    const flat = text.replace(/\s*\n\s*/g, " ");
    if (sharesLine && joins) cells[cells.length - 1] += ` ${flat}`;
    else cells.push(kind === "label" ? flat : ` ${flat}`);
  }
  return cells;
}
