import type { Fields, Slot } from "../form.js";
import type { Word, Written } from "../operands.js";
import {
  generalRegister,
  isVector,
  printRegister,
  type Register,
  registerNamed,
  registerNumber,
  STACK_POINTER,
  sizeLetter,
  ZERO,
} from "../register.js";

export type RegisterField =
  | ("target" | "source" | "first" | "second" | "status" | "expected" | "desired")
  | ("left" | "right" | "addend" | "high" | "low" | "whenTrue" | "whenFalse");

/** The registers that an operand may name. */
export interface Bank {
  readonly letter: string;
  readonly width: number;
  readonly vector: boolean;
  /** What the number 31 means here, among general registers. */
  readonly thirtyOne?: Register;
}

export function general(width: number): Bank {
  return { letter: width === 64 ? "X" : "W", width, vector: false, thirtyOne: ZERO };
}

export function generalOrStack(width: number): Bank {
  return { ...general(width), thirtyOne: STACK_POINTER };
}

export function scalar(size: number): Bank {
  return { letter: sizeLetter(size), width: size * 8, vector: true };
}

/** The general registers that hold an access of `size` bytes. */
export function holding(size: number): Bank {
  return general(size === 8 ? 64 : 32);
}

export function inBank(register: unknown, { vector, thirtyOne }: Bank): register is Register {
  if (typeof register !== "string" || isVector(register) !== vector) return false;
  return (register !== ZERO && register !== STACK_POINTER) || register === thirtyOne;
}

export function bankInWords({ letter, width, vector, thirtyOne }: Bank): string {
  if (vector) return `${letter}0 to ${letter}31`;
  return `${letter}0 to ${letter}30${thirtyOne === undefined ? "" : ` or ${printRegister(thirtyOne, width)}`}`;
}

export function registerIn(word: Word, bank: Bank): Register | undefined {
  const view = word.lane === undefined ? registerNamed(word.text) : undefined;
  return view?.width === bank.width && inBank(view.register, bank) ? view.register : undefined;
}

/** The text of an operand that is one word and nothing more. */
export function bareText(operand: Written | Word): string | undefined {
  const isBare = operand.kind === "word" && operand.lane === undefined && operand.modifier === undefined;
  return isBare ? operand.text : undefined;
}

export function bareRegister(operand: Written | Word, bank: Bank): Register | undefined {
  return operand.kind === "word" && operand.modifier === undefined ? registerIn(operand, bank) : undefined;
}

/** A register whose role is `t`, say, is shown as `Wt` and encoded in `Rt`. An alias may also put it in the field `copy`. */
export function register(field: RegisterField, bank: Bank, role: string, copy: RegisterField = field): Slot {
  const fill = (fields: Fields, value: Register | undefined): boolean => {
    fields[field] = value as never;
    fields[copy] = value as never;
    return inBank(value, bank);
  };
  const stack = bank.thirtyOne === STACK_POINTER ? `|${printRegister(STACK_POINTER, bank.width)}` : "";
  return {
    syntax: bank.letter + role + stack,
    needs: bank.vector ? "fp" : undefined,
    allowed: () => bankInWords(bank),
    read: (operand, fields) => fill(fields, bareRegister(operand, bank)),
    write(fields) {
      const value = fields[field];
      return inBank(value, bank) && value === fields[copy] ? printRegister(value, bank.width) : undefined;
    },
    encode(fields, bits) {
      bits[`R${role}`] = registerNumber(fields[field] as Register);
    },
    decode(bits, fields) {
      const number = bits[`R${role}`];
      return fill(fields, bank.vector ? `V${number}` : generalRegister(number, bank.thirtyOne));
    },
  };
}

/** The two operands of CASP that name an even register and the next. */
export function evenPair(field: "expected" | "desired", bank: Bank, role: string): Slot[] {
  const pairIn = (fields: Readonly<Fields>): readonly Register[] => fields[field] as readonly Register[];
  const fill = (fields: Fields, number: number): boolean => {
    fields[field] = [generalRegister(number), generalRegister(number + 1)];
    return number % 2 === 0;
  };
  const even: Slot = {
    syntax: bank.letter + role,
    allowed: () => `an even register from ${bank.letter}0 to ${bank.letter}30`,
    read(operand, fields) {
      const value = bareRegister(operand, bank);
      return value !== undefined && fill(fields, registerNumber(value));
    },
    write(fields) {
      const [first, second] = pairIn(fields);
      const number = registerNumber(first);
      return number % 2 === 0 && second === generalRegister(number + 1) ? printRegister(first, bank.width) : undefined;
    },
    encode(fields, bits) {
      bits[`R${role}`] = registerNumber(pairIn(fields)[0]);
    },
    decode: (bits, fields) => fill(fields, bits[`R${role}`]),
  };
  const next: Slot = {
    syntax: `${bank.letter}(${role}+1)`,
    allowed: (fields) => (field in fields ? `${next.write(fields)}, the next register` : "the next register"),
    read: (operand, fields) => bareRegister(operand, bank) === pairIn(fields)[1],
    write: (fields) => printRegister(pairIn(fields)[1], bank.width),
  };
  return [even, next];
}
