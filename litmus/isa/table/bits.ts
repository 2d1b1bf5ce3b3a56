import {
  type Fields,
  type Form,
  form,
  type InstructionFamily,
  inBothWidths,
  neverWritten,
  type Slot,
} from "../form.js";
import type { Bitfield, Unary } from "../instruction.js";
import { ZERO } from "../register.js";
import { general, register } from "../slots/registers.js";
import { numberBetween, smallNumber } from "../slots/values.js";
import { ALL_SHIFTS, alu, threeRegisters } from "./arithmetic.js";

type Fill = Bitfield["fill"];

function twoRegisters(width: number, sourceWidth = width): Slot[] {
  return [register("target", general(width), "d"), register("source", general(sourceWidth), "n")];
}

function bitNumber(field: "sourceBit" | "targetBit" | "lowBit", name: string, width: number): Slot {
  return smallNumber(field, name, 0, () => width - 1);
}

/** A shift by a number moves the field that runs from that bit to the top. */
function shiftAmount(field: "sourceBit" | "targetBit", width: number): Slot {
  const amount = bitNumber(field, "shift", width);
  return {
    ...amount,
    read(operand, fields) {
      if (!amount.read(operand, fields)) return false;
      fields.length = width - (fields[field] as number);
      return true;
    },
    write: (fields) => (fields.length === width - (fields[field] as number) ? amount.write(fields) : undefined),
  };
}

function shifts(width: number): Form[] {
  const fields = { kind: "bitfield", width } as const;
  const registers = twoRegisters(width);
  const rotated = [registers[0], register("high", general(width), "n", "low"), bitNumber("lowBit", "shift", width)];
  return [
    form("LSL", { ...fields, fill: "zero", sourceBit: 0 }, [...registers, shiftAmount("targetBit", width)]),
    form("LSR", { ...fields, fill: "zero", targetBit: 0 }, [...registers, shiftAmount("sourceBit", width)]),
    form("ASR", { ...fields, fill: "sign", targetBit: 0 }, [...registers, shiftAmount("sourceBit", width)]),
    form("ROR", { kind: "extract", width }, rotated),
    ...ALL_SHIFTS.flatMap((shift) =>
      ["", "V"].map((suffix) => form(shift.toUpperCase() + suffix, alu(shift, false, width), threeRegisters(width))),
    ),
  ];
}

function extensions(): Form[] {
  const extension = (mnemonic: string, fill: Fill, length: number, width: number, resultWidth = width): Form => {
    const fields = { kind: "bitfield", fill, width: resultWidth, sourceBit: 0, targetBit: 0, length } as const;
    return form(mnemonic, fields, twoRegisters(width, 32));
  };
  return [
    ...inBothWidths((width) => [
      extension("SXTB", "sign", 8, width),
      extension("SXTH", "sign", 16, width),
      extension("UXTB", "zero", 8, width, 32),
      extension("UXTH", "zero", 16, width, 32),
    ]),
    extension("SXTW", "sign", 32, 64),
    extension("UXTW", "zero", 32, 64),
  ];
}

/** The imms of SBFM, UBFM and BFM, read after immr has been put in `sourceBit`. */
function topBit(width: number): Slot {
  return {
    ...bitNumber("sourceBit", "imms", width),
    read(operand, fields) {
      const rotation = fields.sourceBit as number;
      const top = numberBetween(operand, 0, width - 1);
      if (top === undefined) return false;
      if (top >= rotation) Object.assign(fields, { targetBit: 0, length: top - rotation + 1 });
      else Object.assign(fields, { sourceBit: 0, targetBit: width - rotation, length: top + 1 });
      return true;
    },
    write: neverWritten,
  };
}

const FIELD_MOVES = [
  ["sign", "SBFX", "SBFIZ", "SBFM"],
  ["zero", "UBFX", "UBFIZ", "UBFM"],
  ["keep", "BFXIL", "BFI", "BFM"],
] as const;

function fieldMoves(width: number): Form[] {
  const registers = twoRegisters(width);
  const span = (field: "sourceBit" | "targetBit"): Slot[] => [
    bitNumber(field, "lsb", width),
    smallNumber("length", "width", 1, (fields) => width - (fields[field] ?? 0)),
  ];
  const moves = FIELD_MOVES.flatMap(([fill, extract, insert, underlying]) => {
    const fields: Fields = { kind: "bitfield", fill, width };
    return [
      form(extract, { ...fields, targetBit: 0 }, [...registers, ...span("sourceBit")]),
      form(insert, { ...fields, sourceBit: 0 }, [...registers, ...span("targetBit")]),
      form(underlying, fields, [...registers, bitNumber("sourceBit", "immr", width), topBit(width)]),
    ];
  });
  const cleared: Fields = { kind: "bitfield", fill: "keep", width, source: ZERO, sourceBit: 0 };
  const halves = [register("high", general(width), "n"), register("low", general(width), "m")];
  return [
    ...moves,
    form("BFC", cleared, [registers[0], ...span("targetBit")]),
    form("EXTR", { kind: "extract", width }, [registers[0], ...halves, bitNumber("lowBit", "lsb", width)]),
  ];
}

function reversals(width: number): Form[] {
  const unary = (operation: Unary["operation"], mnemonic = operation.toUpperCase()): Form =>
    form(mnemonic, { kind: "unary", operation, width }, twoRegisters(width));
  const wide = width === 64 ? [unary("rev64", "REV"), unary("rev64"), unary("rev32")] : [unary("rev32", "REV")];
  return [unary("rbit"), unary("clz"), unary("cls"), unary("rev16"), ...wide];
}

export const BITS: readonly InstructionFamily[] = [
  {
    name: "LSL{V}, LSR{V}, ASR{V}, ROR{V}",
    summary: "Shifts or rotates by a number, or by a register modulo the width.",
    forms: () => inBothWidths(shifts),
  },
  {
    name: "SXTB, SXTH, SXTW, UXTB, UXTH, UXTW",
    summary: "Extends the low byte, halfword or word, with its sign or with zeros.",
    forms: extensions,
  },
  {
    name: "SBFX, UBFX, BFXIL, SBFIZ, UBFIZ, BFI, BFC, SBFM, UBFM, BFM, EXTR",
    summary: "Moves a field of bits.",
    forms: () => inBothWidths(fieldMoves),
  },
  {
    name: "RBIT, REV, REV16, REV32, REV64, CLZ, CLS",
    summary: "Reverses bits or bytes, or counts leading zeros or sign bits.",
    forms: () => inBothWidths(reversals),
  },
];
