import type { BranchInstruction } from "./kinds/branch.js";
import type { IntegerInstruction } from "./kinds/integer.js";
import type { Barrier, MemoryInstruction } from "./kinds/memory.js";
import type { TagInstruction } from "./kinds/tags.js";
import type { VectorInstruction } from "./kinds/vector.js";

export type * from "./kinds/branch.js";
export type * from "./kinds/integer.js";
export type * from "./kinds/memory.js";
export type * from "./kinds/operand.js";
export type * from "./kinds/tags.js";
export type * from "./kinds/vector.js";

export const INSTRUCTION_BYTES = 4;

/**
 * What an instruction does, with aliases resolved: STADD is an `atomic` whose target is XZR, CMP an `alu`.
 * Throughout, `size` counts the bytes of one access or element, and `width` the bits of a register. A write to a
 * register clears all that lies above its width, unless the instruction's comment says otherwise.
 */
export type Instruction =
  MemoryInstruction | Barrier | IntegerInstruction | BranchInstruction | VectorInstruction | TagInstruction;
