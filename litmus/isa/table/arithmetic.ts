import {
  type Fields,
  type Form,
  form,
  type InstructionFamily,
  inBothWidths,
  neverWritten,
  type Slot,
} from "../form.js";
import type { AluOperation, Multiply, Shift } from "../instruction.js";
import { ZERO } from "../register.js";
import { general, generalOrStack, register } from "../slots/registers.js";
import { arithmeticImmediate, extendedRegister, halfword, shiftedRegister, wideImmediate } from "../slots/sources.js";

const ARITHMETIC_SHIFTS: readonly Shift[] = ["lsl", "lsr", "asr"];
export const ALL_SHIFTS: readonly Shift[] = [...ARITHMETIC_SHIFTS, "ror"];

function moves(width: number): Form[] {
  const fields = { kind: "move", width } as const;
  const target = register("target", general(width), "d");
  const stack = generalOrStack(width);
  const wide = (invert: bigint): Slot =>
    halfword(
      width,
      (draft, value, lowBit) => {
        draft.source = { kind: "immediate", value: BigInt.asUintN(width, (value << BigInt(lowBit)) ^ invert) };
      },
      neverWritten,
    );
  const kept = halfword(
    width,
    (draft, value, lowBit) => Object.assign(draft, { value, lowBit }),
    ({ value, lowBit }) => `#${value}${lowBit === 0 ? "" : `,LSL #${lowBit}`}`,
  );
  return [
    form("MOV", fields, [target, wideImmediate("source", width)]),
    form("MOV", fields, [register("target", stack, "d"), wideImmediate("source", width)]),
    form("MOV", fields, [target, shiftedRegister("source", general(width))]),
    form("MOV", fields, [register("target", stack, "d"), shiftedRegister("source", stack)]),
    form("MOVZ", fields, [target, wide(0n)]),
    form("MOVN", fields, [target, wide(-1n)]),
    form("MOVK", { kind: "move-keep", width }, [target, kept]),
  ];
}

export function alu(operation: AluOperation, setsFlags: boolean, width: number): Fields {
  return { kind: "alu", operation, setsFlags, width };
}

export function threeRegisters(width: number, shifts?: readonly Shift[]): Slot[] {
  const bank = general(width);
  return [register("target", bank, "d"), register("left", bank, "n"), shiftedRegister("right", bank, shifts)];
}

function nameOf(operation: AluOperation, setsFlags: boolean): string {
  return operation.toUpperCase() + (setsFlags ? "S" : "");
}

/** The alias that leaves out a register, which is then the zero register. */
function without(field: "target" | "left", mnemonic: string, { fixed, slots }: Form): Form {
  return form(mnemonic, { ...fixed, [field]: ZERO }, slots.toSpliced(field === "target" ? 0 : 1, 1));
}

function sums(operation: "add" | "sub", setsFlags: boolean, width: number): Form[] {
  const target = register("target", setsFlags ? general(width) : generalOrStack(width), "d");
  const left = register("left", generalOrStack(width), "n");
  const operands = [
    [target, left, arithmeticImmediate(width)],
    threeRegisters(width, ARITHMETIC_SHIFTS),
    [target, left, extendedRegister(width)],
  ];
  const forms = operands.map((slots) => form(nameOf(operation, setsFlags), alu(operation, setsFlags, width), slots));
  const comparisons = setsFlags
    ? forms.map((each) => without("target", operation === "sub" ? "CMP" : "CMN", each))
    : [];
  const negations = operation === "sub" ? [without("left", setsFlags ? "NEGS" : "NEG", forms[1])] : [];
  return [...comparisons, ...negations, ...forms];
}

function carries(operation: "adc" | "sbc", setsFlags: boolean, width: number): Form[] {
  const whole = form(nameOf(operation, setsFlags), alu(operation, setsFlags, width), threeRegisters(width));
  return operation === "sbc" ? [without("left", setsFlags ? "NGCS" : "NGC", whole), whole] : [whole];
}

function logical(operation: AluOperation, setsFlags: boolean, width: number): Form[] {
  const registers = threeRegisters(width, ALL_SHIFTS);
  const target = setsFlags ? registers[0] : register("target", generalOrStack(width), "d");
  const operands = [[target, registers[1], wideImmediate("right", width)], registers];
  const forms = operands.map((slots) => form(nameOf(operation, setsFlags), alu(operation, setsFlags, width), slots));
  if (operation === "and" && setsFlags) return [...forms.map((each) => without("target", "TST", each)), ...forms];
  return operation === "orn" ? [without("left", "MVN", forms[1]), ...forms] : forms;
}

function withAndWithoutFlags<Operation>(
  operations: readonly Operation[],
  forms: (operation: Operation, setsFlags: boolean, width: number) => Form[],
): Form[] {
  return inBothWidths((width) =>
    operations.flatMap((each) => [...forms(each, false, width), ...forms(each, true, width)]),
  );
}

function onRegisters(operations: readonly AluOperation[], width: number): Form[] {
  return operations.map((operation) =>
    form(nameOf(operation, false), alu(operation, false, width), threeRegisters(width)),
  );
}

function products(long: Multiply["long"], width: number, [add, sub, times, negated]: string[]): Form[] {
  const factors = general(long === "no" ? width : 32);
  const slots = [
    register("target", general(width), "d"),
    register("left", factors, "n"),
    register("right", factors, "m"),
  ];
  return [false, true].flatMap((subtract) => {
    const fields = { kind: "multiply", subtract, long, width } as const;
    return [
      form(subtract ? negated : times, { ...fields, addend: ZERO }, slots),
      form(subtract ? sub : add, fields, [...slots, register("addend", general(width), "a")]),
    ];
  });
}

function multiplications(): Form[] {
  return [
    ...inBothWidths((width) => products("no", width, ["MADD", "MSUB", "MUL", "MNEG"])),
    ...products("signed", 64, ["SMADDL", "SMSUBL", "SMULL", "SMNEGL"]),
    ...products("unsigned", 64, ["UMADDL", "UMSUBL", "UMULL", "UMNEGL"]),
    ...onRegisters(["smulh", "umulh"], 64),
  ];
}

function extremes(width: number): Form[] {
  const [target, left] = threeRegisters(width);
  const forms = [
    ...onRegisters(["smax", "smin", "umax", "umin"], width).flatMap((each) => [
      each,
      form(each.mnemonic, each.fixed, [target, left, wideImmediate("right", width)]),
    ]),
    form("ABS", { kind: "unary", operation: "abs", width }, [target, register("source", general(width), "n")]),
  ];
  return forms.map((each) => ({ ...each, feature: "cssc" }));
}

export const ARITHMETIC: readonly InstructionFamily[] = [
  {
    name: "MOV, MOVZ, MOVN, MOVK",
    summary: "Copies a register or a number; MOVN inverts its number, and MOVK replaces only 16 bits.",
    forms: () => inBothWidths(moves),
  },
  {
    name: "ADD{S}, SUB{S}, CMP, CMN, NEG{S}",
    summary: "Adds or subtracts. The S forms and the comparisons set the flags.",
    forms: () => withAndWithoutFlags(["add", "sub"] as const, sums),
  },
  {
    name: "ADC{S}, SBC{S}, NGC{S}",
    summary: "Adds or subtracts with the carry flag.",
    forms: () => withAndWithoutFlags(["adc", "sbc"] as const, carries),
  },
  {
    name: "AND{S}, BIC{S}, ORR, ORN, EOR, EON, TST, MVN",
    summary: "Logic on bits. BIC, ORN and EON invert their last operand.",
    forms: () => [
      ...withAndWithoutFlags(["and", "bic"] as const, logical),
      ...inBothWidths((width) =>
        (["orr", "orn", "eor", "eon"] as const).flatMap((each) => logical(each, false, width)),
      ),
    ],
  },
  {
    name: "MUL, MNEG, MADD, MSUB, their S…L and U…L forms, SMULH, UMULH",
    summary: "Multiplies. The L forms widen 32-bit factors; the H forms give the high 64 bits.",
    forms: multiplications,
  },
  {
    name: "SDIV, UDIV",
    summary: "Divides, rounding towards zero. A division by zero gives zero.",
    forms: () => inBothWidths((width) => onRegisters(["sdiv", "udiv"], width)),
  },
  {
    name: "SMAX, SMIN, UMAX, UMIN, ABS",
    summary: "The greater or lesser of two numbers, or the absolute value of one.",
    forms: () => inBothWidths(extremes),
  },
];
