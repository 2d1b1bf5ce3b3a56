import type { Statement } from "../../executor/aarch64/code.js";
import { LitmusError } from "../../litmus/diagnostic.js";
import type { Instruction } from "../../litmus/isa/instruction.js";
import { printInstruction } from "../../litmus/isa/print.js";
import { codeLine, NOWHERE } from "../assembly.js";
import { refuse } from "../lowering/assembler.js";

const NOP: Instruction = { kind: "hint", text: "NOP" };

/** A statement for each line. */
export function statementsOf(lines: readonly string[]): Statement[] {
  return lines.map((line, index) => {
    const instruction = instructionOn(line);
    if (instruction.kind === "branch-register") refuse("the compiled code branches to an address in a register");
    if (!("destination" in instruction) || instruction.kind === "label-address") {
      return { instruction, position: NOWHERE, distance: undefined };
    }
    const target = lines.indexOf(`${instruction.destination}:`);
    if (target < 0) refuse("the compiled code branches out of its function");
    return { instruction, position: NOWHERE, distance: target - index };
  });
}

/** The lines that may run next. The one past the last stands for the end. */
export function successorsOf({ instruction, distance }: Statement, index: number): number[] {
  if (distance === undefined) return [index + 1];
  return instruction.kind === "branch" ? [index + distance] : [index + 1, index + distance];
}

/** The same text, whichever compiler's spelling the lines are in. */
export function spell(lines: readonly string[]): string {
  return lines.map((line) => (line.endsWith(":") ? line : printInstruction(instructionOn(line)))).join("\n");
}

/** A label counts as a NOP. */
function instructionOn(text: string): Instruction {
  try {
    const line = codeLine(text);
    return line.kind === "label" ? NOP : line.instruction;
  } catch (error) {
    if (!(error instanceof LitmusError)) throw error;
    return refuse(`the compiled code has an instruction that cannot be run: ${error.diagnostic.message}`);
  }
}
