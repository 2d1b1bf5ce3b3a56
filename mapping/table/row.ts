import { type Operation, printOperation } from "../../litmus/c/operation.js";
import { LitmusError } from "../../litmus/diagnostic.js";
import type { Scanner } from "../../litmus/scanner.js";
import { didYouMean } from "../../litmus/suggestion.js";
import type { CodeLine } from "../../litmus/test.js";
import { codeLine } from "../assembly.js";
import { HEADING_STARTS, parseHeading } from "./heading.js";
import type { MappingRow } from "./table.js";
import { sample } from "./template.js";

interface Written {
  readonly text: string;
  readonly start: number;
}

const LABEL = /[A-Za-z_]\w*:/y;
const INSTRUCTION = /(?:[^;\n/#(]|\/(?!\/)|\((?!\*)|#(?=[-+\d]))+/y;
/** No instruction has a colon, and a label is one word. */
const MISSPELT_HEADING = /\w+[ \t,][\w \t,-]*:/y;
const FIXED_REGISTER = /(?<![\w{.])(?:[WXBHSDQV]\d+|W?SP|LR|FP)\b(?![^{]*\})|%/i;

/** Reads a heading and the instructions under it, and checks them for each operation that the row covers. */
export function parseRow(scanner: Scanner): { operations: Operation[]; row: MappingRow } {
  const position = scanner.position();
  const headingStart = scanner.skip();
  const operations = parseHeading(scanner);
  const heading = scanner.text
    .slice(headingStart, scanner.offset - 1)
    .replace(/\s+/g, " ")
    .trim();
  const lines: Written[] = [];
  while (!scanner.atEnd() && !seesHeading(scanner)) {
    const start = scanner.skip();
    if (scanner.accept(";")) continue;
    const text = scanner.match(LABEL) ?? scanner.match(INSTRUCTION) ?? scanner.expected("an instruction");
    lines.push({ text: text.trimEnd(), start });
  }
  if (lines.length === 0) scanner.fail("this row has no instructions; write NOP for none", position);
  checkLines(scanner, lines, operations);
  return {
    operations,
    row: { file: scanner.source.name, line: position.line, heading, lines: lines.map(({ text }) => text) },
  };
}

export function seesHeading(scanner: Scanner): boolean {
  MISSPELT_HEADING.lastIndex = scanner.skip();
  return HEADING_STARTS.some((word) => scanner.sees(word)) || MISSPELT_HEADING.test(scanner.text);
}

function checkLines(scanner: Scanner, lines: readonly Written[], operations: readonly Operation[]): void {
  const labels = new Set<string>();
  for (const { text, start } of lines.filter((line) => /^\w+:$/.test(line.text))) {
    if (labels.has(text.slice(0, -1))) scanner.fail(`this row already has the label ${text.slice(0, -1)}`, start);
    labels.add(text.slice(0, -1));
  }
  for (const line of lines) {
    if (labels.has(line.text.slice(0, -1)) && line.text.endsWith(":")) continue;
    const fixed = FIXED_REGISTER.exec(line.text);
    if (fixed && !labels.has(fixed[0])) {
      const message = `a row names registers by placeholders, such as {result} or {t0}, and not as ${fixed[0]}`;
      scanner.fail(message, line.start + fixed.index);
    }
    for (const operation of operations) checkBranch(scanner, readLine(scanner, line, operation), labels, line.start);
  }
}

function readLine(scanner: Scanner, { text, start }: Written, operation: Operation): CodeLine {
  let expanded: string | undefined;
  try {
    [expanded] = sample([text], operation);
    return codeLine(expanded);
  } catch (error) {
    if (!(error instanceof LitmusError)) throw error;
    const { message, column = 1, kind } = error.diagnostic;
    if (expanded === undefined || expanded === text) return scanner.fail(message, start + column - 1, kind);
    return scanner.fail(`for ${printOperation(operation)} this is ${expanded}: ${message}`, start, kind);
  }
}

function checkBranch(scanner: Scanner, line: CodeLine, labels: ReadonlySet<string>, start: number): void {
  if (line.kind === "label") scanner.fail("a label is a name and a colon, such as retry:", start);
  const { instruction } = line;
  if (instruction.kind === "branch-register" || (instruction.kind === "branch" && instruction.link)) {
    scanner.fail("a row cannot call or return", start);
  }
  if (!("destination" in instruction)) return;
  const label = String(instruction.destination);
  if (!labels.has(label)) scanner.fail(`this row has no label ${label}${didYouMean(label, labels)}`, start);
}
