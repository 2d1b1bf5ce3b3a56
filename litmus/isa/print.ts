import { plainError } from "../diagnostic.js";
import type { Fields, Form } from "./form.js";
import type { Instruction } from "./instruction.js";
import { formsOfKind } from "./table.js";

interface Spelling {
  readonly form: Form;
  readonly operands: readonly string[];
}

function operandsIn({ fixed, slots }: Form, fields: Readonly<Fields>): string[] | undefined {
  for (const key in fixed) {
    if (fixed[key as keyof Fields] !== fields[key as keyof Fields]) return undefined;
  }
  const operands: string[] = [];
  for (const slot of slots) {
    const operand = slot.write(fields);
    if (operand === undefined) return undefined;
    operands.push(operand);
  }
  return operands;
}

function exactSpelling(instruction: Instruction): Spelling | undefined {
  for (const form of formsOfKind(instruction.kind)) {
    const operands = operandsIn(form, instruction);
    if (operands !== undefined) return { form, operands };
  }
  return undefined;
}

/** `unscaled` is only a preference, so that an edit of the ordering need not know which mnemonics exist. */
function findSpelling(instruction: Instruction): Spelling | undefined {
  const exact = exactSpelling(instruction);
  if (exact !== undefined || !("unscaled" in instruction)) return exact;
  return exactSpelling({ ...instruction, unscaled: !instruction.unscaled });
}

export function spellingOf(instruction: Instruction): Spelling {
  const spelling = findSpelling(instruction);
  if (spelling === undefined)
    throw plainError(`no AArch64 ${instruction.kind} instruction has such operands and ordering`);
  return spelling;
}

/** In upper case, with the preferred alias: `STUMAXLH W0,[X1]`. Throws if `isWritable` is false. */
export function printInstruction(instruction: Instruction): string {
  const { form, operands } = spellingOf(instruction);
  return operands.length === 0 ? form.mnemonic : `${form.mnemonic} ${operands.join(",")}`;
}

/** False for an edit that no instruction spells, such as an `acquire` load with an index register. */
export function isWritable(instruction: Instruction): boolean {
  return findSpelling(instruction) !== undefined;
}
