import { alternatives, type Fields, type Slot } from "../form.js";
import type { Operand, Shift } from "../instruction.js";
import { numberIn, type Word, type Written } from "../operands.js";
import { printRegister, sizeLetter } from "../register.js";
import { type Bank, bankInWords, general, inBank, registerIn } from "./registers.js";

/** The last operand of arithmetic, or the source of a move. */
type SourceField = "right" | "source";

interface SourceRule {
  readonly syntax: string;
  allowed(): string;
  read(word: Word): Operand | undefined;
  write(operand: Operand): string | undefined;
}

function source(field: SourceField, rule: SourceRule): Slot {
  return {
    syntax: rule.syntax,
    allowed: rule.allowed,
    read(operand, fields) {
      const value = operand.kind === "word" && operand.lane === undefined ? rule.read(operand) : undefined;
      fields[field] = value as never;
      return value !== undefined;
    },
    write: (fields) => rule.write(fields[field] as Operand),
  };
}

function immediate(value: bigint, width: number): Operand {
  return { kind: "immediate", value: BigInt.asUintN(width, value) };
}

export function printNumber(value: bigint): string {
  return value > 0xffffn ? `#0x${value.toString(16)}` : `#${value}`;
}

/** Signed or unsigned, as the writer pleases. */
export function fitsIn(width: number, value: bigint): boolean {
  return BigInt.asUintN(width, value) === value || BigInt.asIntN(width, value) === value;
}

/** Any number of the register's width, even one that the machine would need several instructions to make. */
export function wideImmediate(field: SourceField, width: number): Slot {
  return source(field, {
    syntax: "#imm",
    allowed: () => `a number that fits in ${width} bits`,
    read(word) {
      const value = word.modifier === undefined ? numberIn(word.text) : undefined;
      return value !== undefined && fitsIn(width, value) ? immediate(value, width) : undefined;
    },
    write(operand) {
      if (operand.kind !== "immediate") return undefined;
      const signed = BigInt.asIntN(width, operand.value);
      return printNumber(signed >= -0x1_0000n ? signed : operand.value);
    },
  });
}

/** Twelve bits, which may be shifted left by twelve. A negative number is read as assemblers read it. */
export function arithmeticImmediate(width: number): Slot {
  const isSmall = (value: bigint): boolean => value > -4096n && value < 4096n;
  const isEncodable = (value: bigint): boolean => isSmall(value) || (value % 4096n === 0n && isSmall(value / 4096n));
  return source("right", {
    syntax: "#imm{,LSL #12}",
    allowed: () => "a number from -4095 to 4095, which LSL #12 may follow",
    read({ text, modifier: { name, amount } = { name: "LSL", amount: 0 } }) {
      const written = numberIn(text);
      if (written === undefined || !fitsIn(width, written) || name !== "LSL") return undefined;
      const value = BigInt.asIntN(width, written);
      if (amount === 12) return isSmall(value) ? immediate(value * 4096n, width) : undefined;
      return amount === 0 && isEncodable(value) ? immediate(value, width) : undefined;
    },
    write(operand) {
      if (operand.kind !== "immediate") return undefined;
      const value = BigInt.asIntN(width, operand.value);
      if (!isEncodable(value)) return undefined;
      return isSmall(value) ? `#${value}` : `#${value / 4096n},LSL #12`;
    },
  });
}

export const COMPARED_IMMEDIATE = source("right", {
  syntax: "#imm",
  allowed: () => "a number from 0 to 31",
  read({ text, modifier }) {
    const value = modifier === undefined ? numberIn(text) : undefined;
    return value !== undefined && value >= 0n && value < 32n ? immediate(value, 32) : undefined;
  },
  write: (operand) => (operand.kind === "immediate" && operand.value < 32n ? `#${operand.value}` : undefined),
});

/** The operand of MOVZ, MOVN and MOVK: sixteen bits, and where they go. */
export function halfword(
  width: number,
  fill: (fields: Fields, value: bigint, lowBit: number) => void,
  write: Slot["write"],
): Slot {
  const places = [0, 16, 32, 48].filter((lowBit) => lowBit < width);
  return {
    syntax: "#imm{,LSL #shift}",
    allowed: () => `a number from 0 to 65535, which LSL by ${alternatives(places.map(String))} may follow`,
    read(operand: Written, fields) {
      if (operand.kind !== "word" || operand.lane !== undefined) return false;
      const { name, amount = 0 } = operand.modifier ?? { name: "LSL" };
      const value = numberIn(operand.text);
      if (value === undefined || value < 0n || value > 0xffffn) return false;
      if (name !== "LSL" || !places.includes(amount)) return false;
      fill(fields, value, amount);
      return true;
    },
    write,
  };
}

/** A register, which one of `shifts` may follow. */
export function shiftedRegister(field: SourceField, bank: Bank, shifts: readonly Shift[] = []): Slot {
  const { letter, width } = bank;
  const isAllowed = (shift: Shift, amount: number): boolean => shifts.includes(shift) && amount >= 0 && amount < width;
  return source(field, {
    syntax: `${letter}m${shifts.length === 0 ? "" : "{,shift #n}"}`,
    allowed() {
      if (shifts.length === 0) return bankInWords(bank);
      const names = alternatives(shifts.map((shift) => shift.toUpperCase()));
      return `${bankInWords(bank)}, which ${names} by 0 to ${width - 1} may follow`;
    },
    read(word) {
      const register = registerIn(word, bank);
      const shift = (word.modifier?.name.toLowerCase() ?? "lsl") as Shift;
      const amount = word.modifier?.amount ?? 0;
      if (register === undefined || (word.modifier !== undefined && !isAllowed(shift, amount))) return undefined;
      return { kind: "shifted", register, shift, amount };
    },
    write(operand) {
      if (operand.kind !== "shifted" || !inBank(operand.register, bank)) return undefined;
      const { register, shift, amount } = operand;
      if (shift === "lsl" && amount === 0) return printRegister(register, width);
      return isAllowed(shift, amount)
        ? `${printRegister(register, width)},${shift.toUpperCase()} #${amount}`
        : undefined;
    },
  });
}

/** Beside SP, the extension that changes nothing is written LSL, or left out. */
export function extendedRegister(width: number): Slot {
  return source("right", {
    syntax: width === 64 ? "Wm|Xm,extend {#n}" : "Wm,extend {#n}",
    allowed: () => "a register, then UXTB, UXTH, UXTW, UXTX, SXTB, SXTH, SXTW or SXTX, by 0 to 4",
    read(word) {
      const { name, amount = 0 } = word.modifier ?? { name: "LSL" };
      if (amount < 0 || amount > 4 || !/^(LSL|.XT.)$/.test(name)) return undefined;
      const bits = name === "LSL" ? width : Math.min(width, 8 << "BHWX".indexOf(name[3]));
      const register = registerIn(word, general(Math.max(bits, 32))) ?? registerIn(word, general(width));
      return register === undefined ? undefined : { kind: "extended", register, bits, signed: name[0] === "S", amount };
    },
    write(operand) {
      if (operand.kind !== "extended") return undefined;
      const { register, bits, signed, amount } = operand;
      const letter = bits < 32 ? sizeLetter(bits / 8) : general(bits).letter;
      const extend = `${signed ? "S" : "U"}XT${letter}${amount === 0 ? "" : ` #${amount}`}`;
      return `${printRegister(register, Math.max(bits, 32))},${extend}`;
    },
  });
}
