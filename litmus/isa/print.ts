import { plainError } from "../diagnostic.js";
import type { Instruction } from "./instruction.js";

/** In upper case, with the preferred alias: `STUMAXLH W0,[X1]`. Throws if `isWritable` is false. */
export function printInstruction(instruction: Instruction): string {
  throw plainError(`cannot print a ${instruction.kind} yet`, "unsupported");
}

/** False for an edit that no instruction spells, such as an `acquire` load with an index register. */
export function isWritable(_instruction: Instruction): boolean {
  return false;
}
