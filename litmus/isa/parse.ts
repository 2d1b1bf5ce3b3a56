import { LitmusError } from "../diagnostic.js";
import { didYouMean } from "../suggestion.js";
import { decodeInstruction, whyUndecoded, wordIn } from "./encoding.js";
import type { Fields, Form } from "./form.js";
import type { Instruction } from "./instruction.js";
import { faultAt, quoted, readOperands, type Written } from "./operands.js";
import { formsNamed, mnemonics } from "./table.js";
import { whyUnpredictable } from "./unpredictable.js";
import { whyUnsupported } from "./unsupported.js";

/**
 * Reads one instruction, with no label and no comment. A fault is a LitmusError whose diagnostic has no file or line,
 * and whose `column` counts from 1 within `text`.
 */
export function parseInstruction(text: string): Instruction {
  const [head, written] = /^\s*([^\s,[{#]*)/.exec(text) as RegExpExecArray;
  const mnemonic = written.toUpperCase();
  const column = head.length - written.length + 1;
  let instruction: Instruction;
  try {
    if (mnemonic === ".INST") instruction = readWord(text, head.length);
    else if (formsNamed(mnemonic).next().done) throw faultAt(column, whyUnknown(written));
    else instruction = readAssembly(mnemonic, readOperands(text, head.length), text.trimEnd().length + 1);
  } catch (error) {
    const unsupported = error instanceof LitmusError && whyUnsupported(mnemonic, text.trim().toUpperCase());
    throw unsupported ? faultAt(column, unsupported, "unsupported") : error;
  }
  const unpredictable = whyUnpredictable(instruction);
  if (unpredictable !== undefined) throw faultAt(column, `${quoted(text.trim())} is ${unpredictable}`);
  return instruction;
}

export function whyUnknown(written: string): string {
  if (written === "") return "expected an instruction";
  const unknown = `unknown instruction ${quoted(written)}`;
  const acquiring = /^ST(ADD|CLR|EOR|SET|[SU]MAX|[SU]MIN)(AL?)([BH]?)$/.exec(written.toUpperCase());
  if (acquiring === null) return unknown + didYouMean(written, anagramsFirst(written));
  const [, operation, letters, size] = acquiring;
  const allowed = `ST${operation}${size} or ST${operation}L${size}`;
  return `${unknown}: with no register to load, it cannot acquire; write ${allowed}, or LD${operation}${letters}${size}`;
}

/** LDAPRU is as near to LDAPR and LDAPRB as to LDAPUR, but swapped letters are the likeliest slip. */
function anagramsFirst(written: string): string[] {
  const letters = (word: string): string => [...word.toUpperCase()].sort().join("");
  const all = [...mnemonics()];
  return [...all.filter((each) => each.length === written.length && letters(each) === letters(written)), ...all];
}

function readWord(text: string, start: number): Instruction {
  const written = text.slice(start).trim();
  const column = text.indexOf(written, start) + 1;
  const word = wordIn(written);
  if (word === undefined) throw faultAt(column, ".inst takes one 32-bit word, such as 0x19400020");
  const instruction = decodeInstruction(word);
  if (instruction === undefined) throw faultAt(column, whyUndecoded(word), "unsupported");
  return instruction;
}

/** How far one form got: the fields from the operands that it took, and how many those are. */
interface Attempt {
  readonly form: Form;
  readonly fields: Fields;
  readonly taken: number;
}

function readAssembly(mnemonic: string, operands: readonly Written[], endColumn: number): Instruction {
  const attempts: Attempt[] = [];
  for (const form of formsNamed(mnemonic)) {
    const { slots } = form;
    const fields: Fields = { ...form.fixed };
    let taken = 0;
    while (taken < slots.length && taken < operands.length && slots[taken].read(operands[taken], fields)) taken++;
    if (taken === slots.length && taken === operands.length) return fields as Instruction;
    attempts.push({ form, fields, taken });
  }
  throw mismatch(mnemonic, attempts, operands, endColumn);
}

/** Blames the first operand that no form takes, and lists what the forms that got that far would. */
function mismatch(mnemonic: string, attempts: Attempt[], operands: readonly Written[], endColumn: number): LitmusError {
  const index = Math.max(...attempts.map(({ taken }) => taken));
  const furthest = attempts.filter(({ taken, form }) => taken === index && index < form.slots.length);
  const operand = operands.at(index);
  const alike = furthest.filter(({ form }) => operand !== undefined && form.slots[index].resembles?.(operand));
  const meant = alike.length > 0 ? alike : furthest;
  const allowed = [...new Set(meant.map(({ form, fields }) => form.slots[index].allowed(fields)))];
  const expected = allowed.join(", or ");
  if (operand === undefined) return faultAt(endColumn, `${mnemonic} lacks operand ${index + 1}: expected ${expected}`);
  const blamed = `operand ${index + 1} of ${mnemonic}, ${quoted(operand.source)},`;
  if (allowed.length === 0)
    return faultAt(operand.column, `${blamed} is one too many: expected the end of the instruction`);
  return faultAt(operand.column, `${blamed} is not allowed: expected ${expected}`);
}
