import type { UpdateOperator } from "../../litmus/c/operation.js";
import type { ArithmeticOperator, CComparison } from "../../litmus/c/syntax.js";
import { type Assembler, type Held, nameOf, namesOf, refuse } from "./assembler.js";

/** The instruction for one register, then those for the low and the high half of 128 bits. */
export const ALU = {
  "+": ["ADD", "ADDS", "ADC"],
  "-": ["SUB", "SUBS", "SBC"],
  "&": ["AND", "AND", "AND"],
  "|": ["ORR", "ORR", "ORR"],
  "^": ["EOR", "EOR", "EOR"],
} as const;

/** The value at another width. The result may share the register of `value`. */
export function resize(assembler: Assembler, value: Held, signed: boolean, bits: number): Held {
  if (bits <= value.bits) return { register: value.register, bits };
  const result = assembler.allocate(bits);
  const [low, high] = namesOf(result);
  const size = { 8: "B", 16: "H", 32: "W" }[value.bits];
  if (size === undefined) assembler.emit("MOV", low, nameOf(value));
  else if (signed) assembler.emit(`SXT${size}`, low, nameOf(value));
  else assembler.emit(size === "W" ? "MOV" : `UXT${size}`, `W${result.register}`, nameOf(value));
  if (high !== undefined && signed) assembler.emit("ASR", high, low, "#63");
  else if (high !== undefined) assembler.emit("MOV", high, "#0");
  return result;
}

/** With zeros above the value, up to a whole W register. */
export function cleaned(assembler: Assembler, value: Held): Held {
  return resize(assembler, value, false, Math.max(value.bits, 32));
}

/** One register that is zero only if the value is. */
export function testable(assembler: Assembler, value: Held): string {
  if (value.bits < 128) return nameOf(cleaned(assembler, value));
  const either = nameOf(assembler.allocate(64));
  assembler.emit("ORR", either, ...namesOf(value));
  return either;
}

/** Sets the flags, and gives the condition code under which the comparison holds. */
export function compare(assembler: Assembler, operator: CComparison, signed: boolean, left: Held, right: Held): string {
  const swapped = operator === ">" || operator === "<=";
  const [a, b] = (swapped ? [right, left] : [left, right]).map((value) => namesOf(cleaned(assembler, value)));
  const equality = operator === "==" || operator === "!=";
  assembler.emit("CMP", a[0], b[0]);
  if (a.length > 1 && equality) assembler.emit("CCMP", a[1], b[1], "#0", "EQ");
  else if (a.length > 1) assembler.emit("SBCS", "XZR", a[1], b[1]);
  if (equality) return operator === "==" ? "EQ" : "NE";
  if (operator === "<" || operator === ">") return signed ? "LT" : "CC";
  return signed ? "GE" : "CS";
}

/** For operands of 32 bits or more. */
export function calculate(
  assembler: Assembler,
  operator: ArithmeticOperator,
  signed: boolean,
  left: Held,
  right: Held,
): Held {
  const result = assembler.allocate(left.bits);
  const [r, a, b] = [result, left, right].map(namesOf);
  if (operator in ALU) {
    const [whole, ...halves] = ALU[operator as keyof typeof ALU];
    for (const half of r.keys()) assembler.emit(r.length > 1 ? halves[half] : whole, r[half], a[half], b[half]);
  } else if (operator === "*") {
    assembler.emit("MUL", r[0], a[0], b[0]);
    if (r.length > 1) {
      assembler.emit("UMULH", r[1], a[0], b[0]);
      assembler.emit("MADD", r[1], a[0], b[1], r[1]);
      assembler.emit("MADD", r[1], a[1], b[0], r[1]);
    }
  } else if (r.length > 1) {
    refuse(`the operator ${operator} on 128 bits needs a library call`);
  } else if (operator === "<<" || operator === ">>") {
    assembler.emit(operator === "<<" ? "LSL" : signed ? "ASR" : "LSR", r[0], a[0], b[0]);
  } else {
    assembler.emit(signed ? "SDIV" : "UDIV", r[0], a[0], b[0]);
    if (operator === "%") assembler.emit("MSUB", r[0], r[0], b[0], a[0]);
  }
  return result;
}

const SYMBOLS = { add: "+", sub: "-", and: "&", nand: "&", or: "|", xor: "^" } as const;

/** What a read-modify-write has stored, given what it read. */
export function updated(
  assembler: Assembler,
  operator: UpdateOperator,
  signed: boolean,
  old: Held,
  operand: Held,
): Held {
  if (operator === "exchange") return operand;
  const [a, b] = [old, operand].map((value) => resize(assembler, value, signed, Math.max(value.bits, 32)));
  if (operator === "min" || operator === "max") {
    const stays = compare(assembler, operator === "min" ? "<" : ">=", signed, a, b);
    const result = assembler.allocate(old.bits);
    for (const [half, name] of namesOf(result).entries())
      assembler.emit("CSEL", name, namesOf(a)[half], namesOf(b)[half], stays);
    return result;
  }
  const result = calculate(assembler, SYMBOLS[operator], signed, a, b);
  if (operator === "nand") for (const name of namesOf(result)) assembler.emit("MVN", name, name);
  return { ...result, bits: old.bits };
}

/** Shifts 128 bits by a number from 0 to 127. */
export function shiftPair(
  assembler: Assembler,
  operator: "<<" | ">>",
  signed: boolean,
  value: Held,
  count: number,
): Held {
  if (count === 0) return value;
  const result = assembler.allocate(128);
  const [[resultLow, resultHigh], [low, high]] = [result, value].map(namesOf);
  const right = signed ? "ASR" : "LSR";
  if (operator === "<<" && count < 64) {
    assembler.emit("EXTR", resultHigh, high, low, `#${64 - count}`);
    assembler.emit("LSL", resultLow, low, `#${count}`);
  } else if (operator === "<<") {
    assembler.emit("LSL", resultHigh, low, `#${count - 64}`);
    assembler.emit("MOV", resultLow, "#0");
  } else if (count < 64) {
    assembler.emit("EXTR", resultLow, high, low, `#${count}`);
    assembler.emit(right, resultHigh, high, `#${count}`);
  } else {
    assembler.emit(right, resultLow, high, `#${count - 64}`);
    if (signed) assembler.emit("ASR", resultHigh, high, "#63");
    else assembler.emit("MOV", resultHigh, "#0");
  }
  return result;
}
