import type { Form } from "./form.js";
import type { Instruction } from "./instruction.js";
import type { Register } from "./register.js";

/** The general or vector registers whose contents go to or come from memory, where write-back is possible. */
function transferred(instruction: Instruction): readonly (Register | undefined)[] {
  switch (instruction.kind) {
    case "load":
      return [instruction.target];
    case "store":
      return [instruction.source];
    case "load-exclusive":
      return [instruction.target, instruction.second];
    case "store-exclusive":
      return [instruction.source, instruction.second];
    case "load-pair":
    case "store-pair":
    case "atomic-pair":
      return [instruction.first, instruction.second];
    default:
      return [];
  }
}

function overlap(instruction: Instruction): string | undefined {
  if (!("address" in instruction)) return undefined;
  const { kind, address } = instruction;
  const registers = transferred(instruction);
  if (address.mode !== "offset" && registers.includes(address.base)) {
    return `write-back to ${address.base}, which is also ${kind.startsWith("load") ? "loaded" : "stored"}`;
  }
  if (registers.length === 2 && registers[0] === registers[1] && !kind.startsWith("store")) {
    return `both halves of the pair are loaded into the same register, ${registers[0]}`;
  }
  if (kind !== "store-exclusive") return undefined;
  if (registers.includes(instruction.status)) return "the status register is also the one that is stored";
  return instruction.status === address.base ? "the status register is also the base" : undefined;
}

/** The cases that a form can fall into, for its description. */
export function unpredictableCases({ fixed: { kind }, slots }: Form): string[] {
  const has = (syntax: RegExp): boolean => slots.some((slot) => syntax.test(slot.syntax));
  const cases = [
    [has(/^[WX]t$/) && has(/\](!|,)/), "Write-back to a register that is also loaded or stored."],
    [has(/^.t2$/) && !kind?.startsWith("store"), "Both halves of the pair loaded into the same register."],
    [kind === "store-exclusive", "A status register that is also stored, or is the base."],
  ] as const;
  return cases.filter(([applies]) => applies).map(([, words]) => words);
}

/** Names the case, if the architecture leaves open what these operands do. */
export function whyUnpredictable(instruction: Instruction): string | undefined {
  const which = overlap(instruction);
  return which === undefined ? undefined : `CONSTRAINED UNPREDICTABLE: ${which}`;
}
