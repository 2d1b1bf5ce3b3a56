import { LitmusError } from "../diagnostic.js";
import type { Instruction } from "./instruction.js";

/**
 * Reads one instruction, with no label and no comment. A fault is a LitmusError whose diagnostic has no file or line,
 * and whose `column` counts from 1 within `text`.
 */
export function parseInstruction(text: string): Instruction {
  throw new LitmusError({ kind: "unsupported", message: `cannot read "${text}" yet`, column: 1 });
}
