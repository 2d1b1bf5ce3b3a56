import type { Instruction } from "./instruction.js";
import { LINK, type Register, ZERO } from "./register.js";

/** The registers into which the instruction may put what it reads from memory. */
export function loadedBy(instruction: Instruction): readonly Register[] {
  const destinations = destinationsOfLoad(instruction);
  return destinations.includes(ZERO) ? destinations.filter((register) => register !== ZERO) : destinations;
}

function destinationsOfLoad(instruction: Instruction): readonly Register[] {
  switch (instruction.kind) {
    case "load":
    case "load-tag":
    case "atomic":
      return [instruction.target];
    case "load-exclusive":
      return [instruction.target, instruction.second ?? ZERO];
    case "load-pair":
    case "atomic-pair":
      return [instruction.first, instruction.second];
    case "cas":
      return [instruction.expected];
    case "cas-pair":
      return instruction.expected;
    case "load-structure":
      return instruction.registers;
    default:
      return [];
  }
}

/** Every register that the instruction may change. */
export function changedBy(instruction: Instruction): readonly Register[] {
  if (isCall(instruction)) return [LINK];
  if (!("address" in instruction)) return "target" in instruction ? [instruction.target] : [];
  const { base, mode } = instruction.address;
  const results = instruction.kind === "store-exclusive" ? [instruction.status] : loadedBy(instruction);
  return mode === "offset" ? results : [...results, base];
}

export function isCall(instruction: Instruction): boolean {
  if (instruction.kind === "branch") return instruction.link;
  return instruction.kind === "branch-register" && instruction.purpose === "call";
}
