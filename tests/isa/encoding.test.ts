import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeInstruction, encodeInstruction } from "../../litmus/isa/encoding.js";
import { parseInstruction } from "../../litmus/isa/parse.js";
import { readPattern } from "../../litmus/isa/pattern.js";
import { printInstruction } from "../../litmus/isa/print.js";
import { allForms } from "../../litmus/isa/table.js";
import { whyUnpredictable } from "../../litmus/isa/unpredictable.js";

// The words are those that LLVM 19 assembles.
test.each([
  ["0x999fd3e7", "LDAPURSW X7,[SP,#-3]"],
  ["0xd9c00841", "LDAPR X1,[X2],#8"],
  ["0x99800883", "STLR W3,[X4,#-4]!"],
  ["0x1d8118c5", "STLUR Q5,[X6,#17]"],
  ["0xd9420861", "LDIAPP X1,X2,[X3],#16"],
  ["0x99021861", "STILP W1,W2,[X3]"],
  ["0xf97ffc41", "LDR X1,[X2,#32760]"],
  ["0x7823d841", "STRH W1,[X2,W3,SXTW #1]"],
  ["0x38dffc41", "LDRSB W1,[X2,#-1]!"],
  ["0x68e00861", "LDPSW X1,X2,[X3],#-256"],
  ["0xac1f8861", "STNP Q1,Q2,[X3,#1008]"],
  ["0xc87f8861", "LDAXP X1,X2,[X3]"],
  ["0x0801fc62", "STLXRB W1,W2,[X3]"],
  ["0x38e15062", "LDSMINALB W1,W2,[X3]"],
  ["0x7861605f", "STUMAXLH W1,[X2]"],
  ["0x4862ffe4", "CASPAL X2,X3,X4,X5,[SP]"],
  ["0x19a23061", "LDSETPA X1,X2,[X3]"],
  ["0x4c820c3e", "ST4 {V30.2D,V31.2D,V0.2D,V1.2D},[X1],X2"],
  ["0x4ddf6881", "LD3 {V1.H,V2.H,V3.H}[5],[X4],#6"],
  ["0x0d60cc61", "LD2R {V1.1D,V2.1D},[X3]"],
  ["0x4d018441", "STL1 {V1.D}[1],[X2]"],
  ["0xd5033abf", "DMB ISHST"],
  ["0xd5033f9f", "DSB SY"],
  ["0xd5033fdf", "ISB"],
  ["0xd503201f", "NOP"],
])("%s is %s", (word, text) => {
  expect(encodeInstruction(parseInstruction(text))).toBe(Number(word));
  expect(printInstruction(decodeInstruction(Number(word)))).toBe(text);
});

test.each([
  ["0x0c000c20", "ST4 of 1D"],
  ["0x08217c82", "CASP from an odd register"],
  ["0x1921803f", "SWPP into XZR"],
  ["0xb8620820", "an index register extended from a byte"],
  ["0x88dff820", "LDAR with a should-be-one bit clear"],
  ["0x0d40d020", "LD1R with S set"],
  ["0xe9400420", "a pair of no size"],
])("%s, %s, is not decoded", (word) => expect(decodeInstruction(Number(word))).toBeUndefined());

test.each(["LDR W0,[%x]", "LDR W0,[X1,X2,LSL #3]", "ADD W0,W1,W2"])("%s has no word", (text) => {
  expect(encodeInstruction(parseInstruction(text))).toBeUndefined();
});

test("the words of every form decode, print, parse and encode back", () => {
  const noise = fc.sample(fc.noBias(fc.integer()), { seed: 1, numRuns: 12 });
  for (const { mnemonic, pattern } of allForms().filter((form) => form.pattern !== undefined)) {
    const { mask, value } = readPattern(pattern);
    let decoded = 0;
    for (const bits of [0x4001_4440, ...noise]) {
      const word = ((bits & ~mask) | value) >>> 0;
      const instruction = decodeInstruction(word);
      if (instruction === undefined) continue;
      decoded++;
      // A byte's index may be shifted by zero or not shifted, which the S bit tells apart and we do not.
      const ignored = instruction.size === 1 && pattern.includes("option") ? 1 << 12 : 0;
      expect(encodeInstruction(instruction), pattern).toBe((word & ~ignored) >>> 0);
      if (whyUnpredictable(instruction)) continue;
      expect(parseInstruction(printInstruction(instruction))).toEqual(instruction);
    }
    expect(decoded, `${mnemonic}: ${pattern}`).toBeGreaterThan(0);
  }
});
