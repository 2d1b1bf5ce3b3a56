import { TextCache } from "./cache.js";
import { type Cell, parseColumns } from "./columns.js";
import { LitmusError } from "./diagnostic.js";
import type { Instruction } from "./isa/instruction.js";
import { parseInstruction } from "./isa/parse.js";
import type { Scanner } from "./scanner.js";
import { didYouMean } from "./suggestion.js";
import { NO_SYMBOLS, SymbolicRegisters } from "./symbolic.js";
import type { CodeLine } from "./test.js";

const parsed = new TextCache<Instruction>();

/** Reads the code of an AArch64 test, from the row of headings on. */
export function parseCode(scanner: Scanner): { cores: CodeLine[][]; symbols: SymbolicRegisters } {
  const columns = parseColumns(scanner);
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
  return { cores, symbols };
}

function instructionIn(scanner: Scanner, { position }: Cell, text: string): Instruction {
  const known = parsed.get(text);
  if (known !== undefined) return known;
  try {
    const instruction = parseInstruction(text);
    parsed.set(text, instruction);
    return instruction;
  } catch (error) {
    if (!(error instanceof LitmusError)) throw error;
    const { message, kind, column = 1 } = error.diagnostic;
    scanner.fail(message, { line: position.line, column: position.column + column - 1 }, kind);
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
    scanner.fail(`P${core} has no label ${destination}${didYouMean(destination, lines.keys())}`, line.position);
  }
}
