import type { CodeCell } from "../../litmus/columns.js";
import type { Span } from "../../litmus/comments.js";
import type { Instruction } from "../../litmus/isa/instruction.js";
import { printInstruction } from "../../litmus/isa/print.js";
import { lineStarts, offsetOf, type TextEdit } from "../edit.js";
import type { Rewrite } from "./forms.js";
import { instructionsIn, type Rewrites } from "./rewrite.js";
import type { Row, Table } from "./table.js";

/** A row of the table as it is to be, and the new rows under it. */
interface Draft {
  readonly row: Row;
  readonly cells: string[];
  /** For each core, its cells in the new rows. */
  readonly below: string[][];
}

/**
 * The edits that make the source say what the rewrites do, with its comments and spelling kept.
 * With `widen`, a column that lined up still does, at the price of an edit in every row.
 */
export function editsFor(table: Table, original: Originals, rewrites: Rewrites, widen: boolean): TextEdit[] {
  const { text } = table.scanner;
  const drafts = table.rows.map(
    (row): Draft => ({ row, cells: row.cells.map((cell) => slice(text, cell)), below: row.cells.map(() => []) }),
  );
  const starts = lineStarts(text);
  const lineEdits: TextEdit[] = [];
  for (const [core, changes] of rewrites.entries()) {
    for (const [index, rewrite] of [...changes].sort(([a], [b]) => a - b)) {
      const lowered = table.columns[core][index];
      const cell = { ...lowered, text: lowered.typed ?? lowered.text };
      const at = offsetOf(starts, cell.position);
      const written = { core, cell, at, instruction: original(core, index) };
      if (drafts.length > 0) retype(table, drafts, written, rewrite);
      else lineEdits.push(editOfLine(table, written, rewrite));
    }
  }
  if (drafts.length === 0) return lineEdits;
  const extra = rewrites.map((_, core) => (widen && linesUp(table, core) ? overflow(table, drafts, core) : 0));
  return drafts.flatMap((draft) => editsOfRow(table, draft, extra));
}

type Originals = (core: number, index: number) => Instruction;

interface Written {
  readonly core: number;
  readonly cell: CodeCell;
  readonly at: number;
  readonly instruction: Instruction;
}

function retype(table: Table, drafts: readonly Draft[], written: Written, rewrite: Rewrite): void {
  const { core, cell, at } = written;
  const { text } = table.scanner;
  const rowIndex = drafts.findIndex(({ row }) => at < row.cells[core].end);
  const draft = drafts[rowIndex];
  const span = draft.row.cells[core];
  const lead = table.code.slice(span.start, at);
  // What goes before an instruction must stay after a label in the same cell.
  const above = lead.trim() === "" ? rewrite.before : [];
  const [first, ...rest] = instructionsIn(rewrite).slice(above.length);
  const indent = /^[ \t]*/.exec(lead.trim() === "" ? text.slice(span.start, at) : " ")?.[0];
  const newCell = (instruction: Instruction): string => indent + spelt(table, written, instruction);
  drafts[rowIndex - 1].below[core].push(...above.map(newCell));
  draft.below[core].push(...rest.map(newCell));
  const own = first === undefined ? commentsIn(table, written) : respelt(table, written, first);
  draft.cells[core] = text.slice(span.start, at) + own + text.slice(at + cell.text.length, span.end);
}

/** Outside a table, each new instruction gets a line of its own. */
function editOfLine(table: Table, written: Written, rewrite: Rewrite): TextEdit {
  const { scanner } = table;
  const { at, cell } = written;
  const indent = scanner.text.slice(at - cell.position.column + 1, at).replace(/\S/g, " ");
  const lines = instructionsIn(rewrite).map((instruction, i) =>
    i === rewrite.before.length ? respelt(table, written, instruction) : spelt(table, written, instruction),
  );
  return { start: cell.position, end: scanner.position(at + cell.text.length), text: lines.join(`\n${indent}`) };
}

/** Where only the mnemonic changes, the operands stay as they were typed. */
function respelt(table: Table, written: Written, instruction: Instruction): string {
  const typed = table.scanner.text.slice(written.at, written.at + written.cell.text.length);
  if (instruction === written.instruction) return typed;
  const fresh = spelt(table, written, instruction);
  const before = printInstruction(written.instruction);
  // An instruction may print as an alias, such as STADD, that takes other operands than were typed.
  const sameSyntax = mnemonicOf(typed).toUpperCase() === mnemonicOf(before);
  const sameOperands = operandsOf(printInstruction(instruction)) === operandsOf(before);
  if (sameSyntax && sameOperands) return mnemonicOf(fresh) + operandsOf(typed);
  return `${fresh} ${commentsIn(table, written)}`.trimEnd();
}

/** In the case, and with the symbolic registers, of the instruction that it stands by. */
function spelt({ symbols }: Table, { core, cell }: Written, instruction: Instruction): string {
  const printed = printInstruction(instruction);
  const cased = /^[a-z]/.test(cell.text) ? printed.toLowerCase() : printed;
  return (cell.text.match(/%\w+/g) ?? []).reduce((text, symbol) => {
    const register = new RegExp(`\\b([XW])${symbols.substitute(core, symbol).slice(1)}\\b`, "gi");
    return text.replace(register, (_, width: string) => (width.toUpperCase() === "W" ? "W" : "") + symbol);
  }, cased);
}

function mnemonicOf(text: string): string {
  return /^[\w.]*/.exec(text)?.[0] ?? "";
}

function operandsOf(text: string): string {
  return text.slice(mnemonicOf(text).length);
}

function commentsIn({ scanner, code }: Table, { at, cell }: Written): string {
  const typed = scanner.text.slice(at, at + cell.text.length);
  return typed.replace(/\S/g, (character, i: number) => (code[at + i] === " " ? character : " ")).trim();
}

function slice(text: string, { start, end }: Span): string {
  return text.slice(start, end);
}

function linesUp({ rows, scanner }: Table, core: number): boolean {
  const widths = rows
    .map(({ cells }) => slice(scanner.text, cells[core]))
    .map((cell) => /[\t\n]/.test(cell) || cell.length);
  return widths.every((width) => width !== true && width === widths[0]);
}

/** The text with just the space after it that the cell needs: one, unless the cell had none. */
function tight(text: string, before: string): string {
  let end = text.length;
  while (text[end - 1] === " ") end--;
  return text.slice(0, end) + (before.endsWith(" ") ? " " : "");
}

function overflow({ scanner }: Table, drafts: readonly Draft[], core: number): number {
  return drafts.reduce((most, { row, cells, below }) => {
    const before = slice(scanner.text, row.cells[core]);
    return Math.max(most, ...[cells[core], ...below[core]].map((cell) => tight(cell, before).length - before.length));
  }, 0);
}

function editsOfRow({ scanner }: Table, { row, cells, below }: Draft, extra: readonly number[]): TextEdit[] {
  const { text } = scanner;
  const edit = (start: number, end: number, insert: string): TextEdit => ({
    start: scanner.position(start),
    end: scanner.position(end),
    text: insert,
  });
  const old = row.cells.map((cell) => slice(text, cell));
  const fitted = (cell: string, core: number): string => tight(cell, old[core]).padEnd(old[core].length + extra[core]);
  const added = Array.from({ length: Math.max(...below.map((column) => column.length)) }, (_, i) => {
    const line = below.map((column, core) => fitted(column[i] ?? "", core));
    return `${row.endsLine ? "\n" : ""}${line.join("|")};`;
  });
  const insertion = added.length === 0 ? [] : [edit(row.end, row.end, added.join(""))];
  const { start } = row.cells[0];
  const emptied = cells.join("").trim() === "" && old.join("").trim() !== "";
  const trailer = text.slice(row.cells[cells.length - 1].end + 1, row.end);
  const aloneOnLine = row.endsLine && text[start - 1] === "\n" && trailer.trim() === "";
  if (emptied && aloneOnLine) return [edit(start - 1, row.end, added.join(""))];
  const changes = cells.flatMap((cell, core) => {
    const [before, after] = [old[core], fitted(cell, core)];
    if (before === after) return [];
    let same = 0;
    while (before[same] === after[same]) same++;
    return [edit(row.cells[core].start + same, row.cells[core].end, after.slice(same))];
  });
  return [...changes, ...insertion];
}
