import { TextCache } from "./cache.js";
import { type CodeCell, parseColumns } from "./columns.js";
import { blankComments, type Span } from "./comments.js";
import { LitmusError, unlessRefused } from "./diagnostic.js";
import type { Instruction } from "./isa/instruction.js";
import { parseInstruction } from "./isa/parse.js";
import { isCall } from "./isa/results.js";
import type { PasteContext } from "./pasted/context.js";
import { type Lowered, lower } from "./pasted/lower.js";
import type { Scanner } from "./scanner.js";
import { didYouMean } from "./suggestion.js";
import { NO_SYMBOLS, SymbolicRegisters } from "./symbolic.js";
import type { CodeLine } from "./test.js";
import { parseThreads, seesThreads } from "./threads.js";

const parsed = new TextCache<Instruction>();

/** An AArch64 test's code, with how it was laid out. `columns` has one cell for each line of `cores`. */
export interface ParsedCode extends Lowered {
  readonly cores: CodeLine[][];
  readonly symbols: SymbolicRegisters;
  /** False for threads that are written one after another. */
  readonly inColumns: boolean;
  /** From the first heading up to what follows the code. */
  readonly span: Span;
  /** Those from the first heading on. */
  readonly comments: readonly Span[];
}

/** Reads the code of an AArch64 test, from the first heading on. It leaves the scanner's comments blanked. */
export function parseCode(scanner: Scanner, setting: PasteContext): ParsedCode {
  const start = scanner.skip();
  const inColumns = !seesThreads(scanner);
  const comments = blankComments(scanner, inColumns);
  const typed = inColumns ? parseColumns(scanner) : parseThreads(scanner);
  const { columns, additions } = lower(scanner, typed, setting, ({ isLabel, text }) =>
    isLabel ? undefined : unlessRefused(() => instructionOf(text)),
  );
  const symbols = scanner.text.includes("%") ? SymbolicRegisters.allocate(scanner, columns) : NO_SYMBOLS;
  const cores = columns.map((cells, core) =>
    cells.map((cell): CodeLine => {
      const { isLabel, text, position } = cell;
      if (isLabel) return { kind: "label", name: text, position };
      return {
        kind: "instruction",
        instruction: instructionIn(scanner, cell, symbols.substitute(core, text)),
        position,
      };
    }),
  );
  for (const [core, code] of cores.entries()) checkLabels(scanner, code, core);
  return { cores, symbols, columns, additions, inColumns, span: { start, end: scanner.offset }, comments };
}

/** `parseInstruction`, remembered: the tests of a suite repeat a few hundred instructions. */
export function instructionOf(text: string): Instruction {
  const known = parsed.get(text);
  if (known !== undefined) return known;
  const instruction = parseInstruction(text);
  parsed.set(text, instruction);
  return instruction;
}

function instructionIn(scanner: Scanner, { position, rewritten }: CodeCell, text: string): Instruction {
  try {
    return instructionOf(text);
  } catch (error) {
    if (!(error instanceof LitmusError)) throw error;
    const { message, kind, column = 1 } = error.diagnostic;
    scanner.fail(message, rewritten ? position : { line: position.line, column: position.column + column - 1 }, kind);
  }
}

function checkLabels(scanner: Scanner, code: readonly CodeLine[], core: number): void {
  const lines = new Map<string, number>();
  for (const line of code) {
    if (line.kind !== "label") continue;
    const first = lines.get(line.name);
    if (first !== undefined)
      scanner.fail(`the label ${line.name} is repeated: P${core} has it on line ${first}`, line.position);
    lines.set(line.name, line.position.line);
  }
  for (const line of code) {
    if (line.kind !== "instruction" || !("destination" in line.instruction)) continue;
    const { destination } = line.instruction;
    if (typeof destination === "number" || lines.has(destination)) continue;
    const hint = didYouMean(destination, lines.keys()) || (isCall(line.instruction) ? "; paste that function too" : "");
    scanner.fail(`P${core} has no label ${destination}${hint}`, line.position);
  }
}
