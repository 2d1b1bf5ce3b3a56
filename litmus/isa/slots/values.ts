import { alternatives, type Fields, type Slot } from "../form.js";
import type { ConditionCode } from "../instruction.js";
import { numberIn, type Written } from "../operands.js";
import { registerNamed } from "../register.js";
import { bareText } from "./registers.js";

type NumberField = "sourceBit" | "targetBit" | "length" | "lowBit" | "flags" | "bit" | "amount";

/** A bare number from `lowest` to `highest`. */
export function numberBetween(operand: Written, lowest: number, highest: number): number | undefined {
  const value = numberIn(bareText(operand) ?? "");
  return value !== undefined && value >= lowest && value <= highest ? Number(value) : undefined;
}

export function smallNumber(
  field: NumberField,
  name: string,
  lowest: number,
  highest: (fields: Readonly<Fields>) => number,
): Slot {
  return {
    syntax: `#${name}`,
    allowed: (fields) => `a number from ${lowest} to ${highest(fields)}`,
    read(operand, fields) {
      fields[field] = numberBetween(operand, lowest, highest(fields));
      return fields[field] !== undefined;
    },
    write(fields) {
      const value = fields[field] as number;
      return value >= lowest && value <= highest(fields) ? `#${value}` : undefined;
    },
  };
}

export function keyword(text: string): Slot {
  return {
    syntax: text,
    allowed: () => text,
    read: (operand) => bareText(operand)?.toUpperCase() === text,
    write: () => text,
  };
}

/** Each stands beside its opposite. */
const CONDITIONS = "EQ NE CS CC MI PL VS VC HI LS GE LT GT LE AL NV".split(" ") as ConditionCode[];

export const CONDITION_NAMES: ReadonlyMap<string, ConditionCode> = new Map([
  ...CONDITIONS.map((code) => [code, code] as const),
  ["HS", "CS"],
  ["LO", "CC"],
]);

/** AL and NV have none. */
function opposite(code: ConditionCode | undefined): ConditionCode | undefined {
  return code === undefined || code === "AL" || code === "NV" ? undefined : CONDITIONS[CONDITIONS.indexOf(code) ^ 1];
}

function condition(meaning: (code: ConditionCode | undefined) => ConditionCode | undefined): Slot {
  return {
    syntax: "cond",
    allowed: () => alternatives([...CONDITION_NAMES].filter(([, code]) => meaning(code)).map(([name]) => name)),
    read(operand, fields) {
      fields.condition = meaning(CONDITION_NAMES.get(bareText(operand)?.toUpperCase() ?? ""));
      return fields.condition !== undefined;
    },
    write: (fields) => meaning(fields.condition),
  };
}

export const CONDITION = condition((code) => code);

/** Aliases such as CSET name the condition under which the change is made. */
export const OPPOSITE_CONDITION = condition(opposite);

export const DESTINATION: Slot = {
  syntax: "label",
  allowed: () => "a label, or a distance such as .+8 that is a multiple of 4",
  read(operand, fields) {
    const text = bareText(operand) ?? "";
    const distance = text === "." ? 0n : numberIn(text.replace(/^\.(?=\s*[-+])/, ""));
    fields.destination = distance === undefined ? text : Number(distance);
    if (distance !== undefined) return distance % 4n === 0n && BigInt.asIntN(28, distance) === distance;
    return /^[A-Za-z_.$][\w.$]*$/.test(text) && !(/^[WX]\d/i.test(text) && registerNamed(text) !== undefined);
  },
  write({ destination }) {
    return typeof destination === "number" ? `.${destination < 0 ? "" : "+"}${destination}` : destination;
  },
};
