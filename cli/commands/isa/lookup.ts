import { LitmusError, plainError } from "../../../litmus/diagnostic.js";
import { describeInstruction, listInstructions } from "../../../litmus/isa/description.js";
import { decodeInstruction, encodeInstruction, printWord, whyUndecoded, wordIn } from "../../../litmus/isa/encoding.js";
import { quoted } from "../../../litmus/isa/operands.js";
import { parseInstruction } from "../../../litmus/isa/parse.js";
import { printInstruction } from "../../../litmus/isa/print.js";
import { whyUnpredictable } from "../../../litmus/isa/unpredictable.js";
import { note, print, report } from "../../output.js";

/** The work of `litmus isa`. A bad query is reported, and the rest are still answered. */
export function lookUp(queries: readonly string[]): void {
  if (queries.length === 0) print(listInstructions());
  let afterDescription = false;
  for (const query of queries.map((each) => each.trim())) {
    try {
      const text = answer(query);
      print(afterDescription ? `\n${text}` : text);
      afterDescription = text.trimEnd().includes("\n");
    } catch (error) {
      if (!(error instanceof LitmusError)) throw error;
      const { kind, message, column } = error.diagnostic;
      report({ kind, message: column === undefined ? message : `in ${quoted(query)}: ${message}` });
    }
  }
}

function answer(query: string): string {
  // Eight digits with no 0x are a word as objdump prints it.
  if (/^[\da-f]{8}$/i.test(query)) return decode(`0x${query}`);
  if (/^[-\d]/.test(query)) return decode(query);
  return /\s/.test(query) ? encode(query) : describeInstruction(query);
}

function decode(text: string): string {
  const word = /^0x/i.test(text) ? wordIn(text) : undefined;
  if (word === undefined) throw plainError(`${quoted(text)} is not a 32-bit word in hexadecimal, such as 0x19400020`);
  const instruction = decodeInstruction(word);
  if (instruction === undefined) throw plainError(whyUndecoded(word), "unsupported");
  const unpredictable = whyUnpredictable(instruction);
  if (unpredictable !== undefined) note(`litmus: ${printWord(word)} is ${unpredictable}`);
  return `${printInstruction(instruction)}\n`;
}

function encode(text: string): string {
  const word = encodeInstruction(parseInstruction(text));
  if (word !== undefined) return `${printWord(word)}\n`;
  const encoded = "loads, stores, atomics, barriers and hints, with operands that a machine word can hold";
  throw plainError(`cannot encode ${quoted(text)}: litmus encodes only ${encoded}`, "unsupported");
}
