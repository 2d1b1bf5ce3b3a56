import { errorAt, type Position, type Source } from "../../litmus/diagnostic.js";
import { whyUnavailable } from "../../litmus/isa/availability.js";
import type { Machine } from "../../litmus/isa/features.js";
import type { Destination, Instruction } from "../../litmus/isa/instruction.js";
import { labelIndices } from "../../litmus/places.js";
import type { CodeLine } from "../../litmus/test.js";

export const INSTRUCTION_BYTES = 4;

export interface Statement {
  readonly instruction: Instruction;
  readonly position: Position;
  /** For an instruction that has a destination, its index in the code. The code's length stands for its end. */
  readonly destination: number | undefined;
}

export type Code = readonly Statement[];

/** Resolves one core's labels, and refuses an instruction that the machine lacks. */
export function assemble(lines: readonly CodeLine[], source: Source, machine: Machine): Code {
  const labels = labelIndices(lines);
  const length = lines.filter(({ kind }) => kind === "instruction").length;

  function indexOf(destination: Destination, from: number, position: Position): number {
    if (typeof destination === "number") return from + destination / INSTRUCTION_BYTES;
    const index = labels.get(destination);
    if (index === undefined) throw errorAt(source, position, `this core has no label ${destination}`);
    return index;
  }

  const code: Statement[] = [];
  for (const line of lines) {
    if (line.kind === "label") continue;
    const { instruction, position } = line;
    const unavailable = whyUnavailable(instruction, machine);
    if (unavailable !== undefined) throw errorAt(source, position, unavailable);
    const destination =
      "destination" in instruction ? indexOf(instruction.destination, code.length, position) : undefined;
    if (destination !== undefined && instruction.kind !== "label-address" && !isInside(destination, length)) {
      throw errorAt(source, position, "this branch leaves the core's code");
    }
    code.push({ instruction, position, destination });
  }
  return code;
}

/** Whether a branch may go to this index: that of an instruction, or the end. */
export function isInside(index: number, length: number): boolean {
  return Number.isInteger(index) && index >= 0 && index <= length;
}
