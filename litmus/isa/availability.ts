import { plainError } from "../diagnostic.js";
import type { Feature, Machine } from "./features.js";
import type { Instruction } from "./instruction.js";

/** What the instruction needs beyond Armv8.0-A. */
export function requiredFeature(instruction: Instruction): Feature | undefined {
  throw plainError(`cannot tell the feature of a ${instruction.kind} yet`, "unsupported");
}

/** The words of the error, naming the feature, if the machine lacks one that the instruction needs. */
export function whyUnavailable(_instruction: Instruction, _machine: Machine): string | undefined {
  return undefined;
}
