import type { Address, Instruction, Operand } from "../../litmus/isa/instruction.js";
import { LINK, type Register } from "../../litmus/isa/register.js";

/** A register, or one of the two other things that carry over from one instruction to the next. */
export type Resource = Register;

export const FLAGS: Resource = "flags";
export const RESERVATION: Resource = "reservation";

interface Usage {
  /** All that the instruction may read. */
  readonly reads: readonly Resource[];
  /** What it always overwrites. A register that it also reads may be left out. */
  readonly writes: readonly Resource[];
}

export function usageOf(instruction: Instruction): Usage {
  const [reads, writes] = operandUsage(instruction);
  return { reads: "address" in instruction ? [...reads, ...addressReads(instruction.address)] : reads, writes };
}

function operandUsage(instruction: Instruction): [reads: readonly Resource[], writes: readonly Resource[]] {
  switch (instruction.kind) {
    case "barrier":
    case "isb":
    case "hint":
      return [[], []];
    case "clear-exclusive":
      return [[], [RESERVATION]];
    case "load":
    case "label-address":
    case "vector-immediate":
      return [[], [instruction.target]];
    case "store":
    case "store-tag":
    case "branch-zero":
    case "branch-bit":
      return [[instruction.source], []];
    case "load-pair":
      return [[], [instruction.first, instruction.second]];
    case "store-pair":
    case "atomic-pair":
      return [[instruction.first, instruction.second], []];
    case "load-exclusive":
      return [[], [instruction.target, instruction.second ?? instruction.target, RESERVATION]];
    case "store-exclusive":
      return [[instruction.source, instruction.second ?? instruction.source, RESERVATION], [instruction.status]];
    case "cas":
    case "cas-pair":
      return [[instruction.expected, instruction.desired].flat(), []];
    case "load-structure":
      return [instruction.layout.kind === "lane" ? instruction.registers : [], instruction.registers];
    case "store-structure":
      return [instruction.registers, []];
    case "atomic":
    case "unary":
    case "vector-duplicate":
    case "vector-extract":
    case "vector-sum":
      return [[instruction.source], [instruction.target]];
    case "move":
      return [operandReads(instruction.source), [instruction.target]];
    case "move-keep":
    case "load-tag":
      return [[instruction.target], []];
    case "vector-insert":
      return [[instruction.source, instruction.target], []];
    case "bitfield":
      return [[instruction.source, ...(instruction.fill === "keep" ? [instruction.target] : [])], [instruction.target]];
    case "alu": {
      const { operation, left, right, target, setsFlags } = instruction;
      const carry = operation === "adc" || operation === "sbc" ? [FLAGS] : [];
      return [[left, ...operandReads(right), ...carry], setsFlags ? [target, FLAGS] : [target]];
    }
    case "vector-alu":
    case "random-tag":
      return [[instruction.left, instruction.right], [instruction.target]];
    case "vector-lanes": {
      const { left, right, target, keepsTarget, registers = [] } = instruction;
      return [[left, right, ...registers, ...(keepsTarget ? [target] : [])], [target]];
    }
    case "multiply":
      return [[instruction.left, instruction.right, instruction.addend], [instruction.target]];
    case "extract":
      return [[instruction.high, instruction.low], [instruction.target]];
    case "select":
      return [[instruction.whenTrue, instruction.whenFalse, FLAGS], [instruction.target]];
    case "conditional-compare":
      return [[instruction.left, ...operandReads(instruction.right), FLAGS], []];
    case "read-flags":
      return [[FLAGS], [instruction.target]];
    case "write-flags":
      return [[instruction.source], [FLAGS]];
    case "branch":
      return [[], instruction.link ? [LINK] : []];
    case "branch-flags":
      return [[FLAGS], []];
    case "branch-register":
      return [[instruction.source], instruction.purpose === "call" ? [LINK] : []];
  }
}

function operandReads(operand: Operand): Register[] {
  return operand.kind === "immediate" ? [] : [operand.register];
}

function addressReads({ base, offset }: Address): Register[] {
  return typeof offset === "number" ? [base] : [base, offset.register];
}
