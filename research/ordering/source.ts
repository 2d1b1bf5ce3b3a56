import { unlessRefused } from "../../litmus/diagnostic.js";
import { formatTest } from "../../litmus/format.js";
import type { Instruction } from "../../litmus/isa/instruction.js";
import { printInstruction } from "../../litmus/isa/print.js";
import { type ParseOptions, parse } from "../../litmus/parse.js";
import type { AArch64Test, Test } from "../../litmus/test.js";
import { applyEdits, type TextEdit } from "../edit.js";
import { editsFor } from "./retype.js";
import { instructionAt, type Rewrites, rewritten } from "./rewrite.js";
import { readTable, type Table } from "./table.js";

/**
 * The edits that make the test's text say what the rewrites do. Some pasted code cannot be edited where it stands, such
 * as an instruction inside a helper, or the lines of a disassembly. Then the formatted test replaces the whole text.
 */
export function editsToSource(
  test: AArch64Test,
  table: Table,
  rewrites: Rewrites,
  options: ParseOptions,
): { readonly edits: TextEdit[]; readonly narrowEdits: TextEdit[] } {
  const { text } = test.source;
  const original = (core: number, index: number): Instruction => instructionAt(test, core, index);
  const isTyped = rewrites.every((own, core) =>
    [...own].every(([index, { instruction }]) => {
      const { rewritten, typed } = table.columns[core][index];
      return !rewritten || (typed !== undefined && instruction === original(core, index));
    }),
  );
  if (isTyped) {
    const [edits, narrowEdits] = [true, false].map((widen) => editsFor(table, original, rewrites, widen));
    const again = unlessRefused(() => parse(applyEdits(text, edits), options));
    if (again !== undefined && listing(again) === listing(rewritten(test, rewrites))) return { edits, narrowEdits };
  }
  const formatted = formatTest(text, options);
  const inColumns = readTable({ ...test.source, text: formatted }, options);
  const whole = {
    start: table.scanner.position(0),
    end: table.scanner.position(text.length),
    text: applyEdits(formatted, editsFor(inColumns, original, rewrites, true)),
  };
  return { edits: [whole], narrowEdits: [whole] };
}

/** Only the mnemonics, since an edit may change which registers stand for symbols and names. */
function listing(test: Test): string {
  if (test.language === "C") return "";
  const mnemonics = test.cores.map((code) =>
    code.map((line) => (line.kind === "label" ? ":" : printInstruction(line.instruction).split(" ")[0])),
  );
  return mnemonics.join("|");
}
