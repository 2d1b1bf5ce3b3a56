import type { Bits, Fields, Slot } from "../form.js";
import type { Address, ExtendedRegister } from "../instruction.js";
import { faultAt, numberIn, quoted, type Word } from "../operands.js";
import { generalRegister, printRegister, registerNumber, STACK_POINTER } from "../register.js";
import { bankInWords, bareRegister, bareText, general, generalOrStack, inBank, registerIn } from "./registers.js";

type Mode = Address["mode"];
type Offset = Address["offset"];

const BASES = generalOrStack(64);

/** What one addressing form may add to the base. */
interface OffsetRule {
  readonly syntax: string;
  limits(fields: Readonly<Fields>): string;
  read(word: Word | undefined): Offset | undefined;
  holds(offset: Offset, fields: Readonly<Fields>): boolean;
  encode?(offset: Offset, bits: Bits): void;
  decode(bits: Readonly<Bits>, fields: Readonly<Fields>): Offset;
}

function spelt(base: string, mode: Mode, offset: string): string {
  if (mode === "post") return `[${base}]${offset}`;
  return `[${base}${offset}]${mode === "pre" ? "!" : ""}`;
}

function printOffset({ mode, offset }: Address): string {
  if (typeof offset === "number") return offset === 0 && mode === "offset" ? "" : `,#${offset}`;
  const { register, bits, signed, amount } = offset;
  const extend = bits === 64 && !signed ? "LSL" : `${signed ? "S" : "U"}XT${bits === 64 ? "X" : "W"}`;
  const modifier = amount === 0 ? `,${extend}` : `,${extend} #${amount}`;
  return `,${printRegister(register, bits)}${modifier === ",LSL" ? "" : modifier}`;
}

function address(mode: Mode, rule: OffsetRule): Slot {
  const syntax = spelt("Xn|SP", mode, rule.syntax);
  return {
    syntax,
    allowed: (fields) => syntax + rule.limits(fields),
    resembles: (operand) =>
      operand.kind === "brackets" && operand.mode === mode && rule.read(operand.offset) !== undefined,
    read(operand, fields) {
      if (operand.kind !== "brackets") return false;
      const base = bareRegister(operand.base, BASES);
      if (base === undefined) {
        const { column, text } = operand.base;
        throw faultAt(column, `${quoted(text)} cannot be a base register: expected ${bankInWords(BASES)}`);
      }
      if (operand.mode !== mode || (mode === "pre" && operand.offset === undefined)) return false;
      const offset = rule.read(operand.offset);
      if (offset === undefined) return false;
      fields.address = { base, mode, offset };
      return rule.holds(offset, fields);
    },
    write(fields) {
      const given = fields.address as Address;
      if (given.mode !== mode || !inBank(given.base, BASES) || !rule.holds(given.offset, fields)) return undefined;
      return spelt(given.base, mode, printOffset(given));
    },
    encode(fields, bits) {
      const { base, offset } = fields.address as Address;
      bits.Rn = registerNumber(base);
      rule.encode?.(offset, bits);
    },
    decode(bits, fields) {
      const offset = rule.decode(bits, fields);
      fields.address = { base: generalRegister(bits.Rn, STACK_POINTER), mode, offset };
      return rule.holds(offset, fields);
    },
  };
}

function readImmediate(word: Word | undefined): number | undefined {
  const value = word === undefined ? 0n : numberIn(bareText(word) ?? "");
  return value === undefined ? undefined : Number(value);
}

/** An address whose offset the form itself settles. */
export function fixedOffset(mode: Mode, amount: number): Slot {
  return address(mode, {
    syntax: amount === 0 ? "" : `,#${amount}`,
    limits: () => (amount === 0 ? " with no offset" : ""),
    read: readImmediate,
    holds: (offset) => offset === amount,
    decode: () => amount,
  });
}

export const BASE_ONLY = fixedOffset("offset", 0);

/** An offset held in `length` bits, in steps of `scale` bytes. Only the 12-bit field is unsigned. */
export function immediateOffset(mode: Mode, length: 7 | 9 | 12, scale = 1): Slot {
  const span = 2 ** length;
  const lowest = length === 12 ? 0 : (-span / 2) * scale;
  const highest = lowest + (span - 1) * scale;
  return address(mode, {
    syntax: mode === "offset" ? "{,#imm}" : ",#imm",
    limits: () => ` with imm ${scale === 1 ? "" : `a multiple of ${scale} `}from ${lowest} to ${highest}`,
    read: readImmediate,
    holds: (offset) => typeof offset === "number" && offset >= lowest && offset <= highest && offset % scale === 0,
    encode(offset, bits) {
      bits[`imm${length}`] = (Number(offset) / scale + span) % span;
    },
    decode(bits) {
      const offset = bits[`imm${length}`] * scale;
      return offset > highest ? offset - span * scale : offset;
    },
  });
}

function readIndex(word: Word | undefined): ExtendedRegister | undefined {
  if (word === undefined) return undefined;
  const { name, amount = 0 } = word.modifier ?? { name: "LSL" };
  if (!/^(LSL|[US]XTW|SXTX)$/.test(name)) return undefined;
  const bits = name.endsWith("W") ? 32 : 64;
  // herd7 also takes an X register before UXTW and SXTW.
  const register = registerIn(word, general(bits)) ?? registerIn(word, general(64));
  return register === undefined ? undefined : { kind: "extended", register, bits, signed: name[0] === "S", amount };
}

export function indexedOffset(size: number): Slot {
  const scaled = Math.log2(size);
  return address("offset", {
    syntax: ",Wm|Xm{,extend}",
    limits: () => ` with Xm{,LSL|SXTX} or Wm,UXTW|SXTW, by ${size === 1 ? "#0" : `#0 or #${scaled}`}`,
    read: readIndex,
    // herd7 takes any amount, though only 0 and the scale of the access have a machine word.
    holds: (offset) => typeof offset !== "number" && offset.bits >= 32 && offset.amount >= 0 && offset.amount <= 4,
    encode(offset, bits) {
      const index = offset as ExtendedRegister;
      bits.Rm = registerNumber(index.register);
      bits.option = (index.signed ? 4 : 0) + Math.log2(index.bits / 8);
      bits.S = index.amount === 0 ? 0 : index.amount === scaled ? 1 : Number.NaN;
    },
    decode: ({ Rm, option, S }) => ({
      kind: "extended",
      register: generalRegister(Rm),
      bits: 8 << (option & 3),
      signed: option >= 4,
      amount: S * scaled,
    }),
  });
}

function bytesMoved({ registers = [], size = 0, layout }: Readonly<Fields>): number {
  const isWhole = layout?.kind === "consecutive" || layout?.kind === "interleaved";
  return registers.length * size * (isWhole ? layout.lanes : 1);
}

/** The post-index of LD1 to ST4 that steps over what was moved. */
export const PAST_STRUCTURE = address("post", {
  syntax: ",#imm",
  limits: (fields) => ` with imm the number of bytes moved${fields.layout ? ` (${bytesMoved(fields)})` : ""}`,
  read: readImmediate,
  holds: (offset, fields) => offset === bytesMoved(fields),
  decode: (_bits, fields) => bytesMoved(fields),
});

export const BY_REGISTER = address("post", {
  syntax: ",Xm",
  limits: () => " with Xm from X0 to X30",
  read: (word) => (word?.modifier === undefined ? readIndex(word) : undefined),
  holds: (offset) => typeof offset !== "number" && registerNumber(offset.register) !== 31,
  encode(offset, bits) {
    bits.Rm = registerNumber((offset as ExtendedRegister).register);
  },
  decode: ({ Rm }) => ({ kind: "extended", register: generalRegister(Rm), bits: 64, signed: false, amount: 0 }),
});
