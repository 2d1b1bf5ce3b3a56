import { alternatives, type Fields, type Slot } from "../form.js";
import type { Arrangement } from "../instruction.js";
import { numberIn } from "../operands.js";
import { isVector, type Register, sizeLetter } from "../register.js";
import { bareText, type RegisterField } from "./registers.js";
import { fitsIn, printNumber } from "./sources.js";

/** `V3.4S`, or `V3.S`, which has no count of lanes. */
interface VectorName {
  readonly number: number;
  readonly size: number;
  readonly lanes?: number;
}

export function vectorNamed(text: string): VectorName | undefined {
  const match = /^V([12]?\d|3[01])\.(1|2|4|8|16)?([BHSD])$/.exec(text.trim().toUpperCase());
  if (match === null) return undefined;
  const size = 1 << "BHSD".indexOf(match[3]);
  const lanes = match[2] === undefined ? undefined : Number(match[2]);
  if (lanes !== undefined && lanes * size !== 8 && lanes * size !== 16) return undefined;
  return { number: Number(match[1]), size, lanes };
}

export const ELEMENT_SIZES = [1, 2, 4, 8];

export const ARRANGEMENTS: readonly Arrangement[] = ELEMENT_SIZES.flatMap((size) => [
  { size, lanes: 8 / size },
  { size, lanes: 16 / size },
]);

/** All but 1D, which only a few instructions take. */
export const SEVERAL_LANES = ARRANGEMENTS.filter(({ lanes }) => lanes > 1);

export function arrangementName({ size, lanes }: Arrangement): string {
  return `${lanes}${sizeLetter(size)}`;
}

export function isAmong(arrangements: readonly Arrangement[], size?: number, lanes?: number): boolean {
  return arrangements.some((each) => each.size === size && each.lanes === lanes);
}

function vectorIn(fields: Readonly<Fields>, field: RegisterField): Register | undefined {
  const value = fields[field];
  return typeof value === "string" && isVector(value) ? value : undefined;
}

/** A whole vector. Once a form or an earlier operand has settled the arrangement, this one must agree. */
export function vector(field: RegisterField, role: string, among: readonly Arrangement[], copy = field): Slot {
  const open = ({ size, lanes }: Readonly<Fields>): Arrangement[] =>
    among.filter((each) => (size ?? each.size) === each.size && (lanes ?? each.lanes) === each.lanes);
  return {
    syntax: `V${role}.T`,
    needs: "simd",
    allowed: (fields) => `V0 to V31, arranged as ${alternatives(open(fields).map(arrangementName))}`,
    read(operand, fields) {
      const name = vectorNamed(bareText(operand) ?? "");
      if (name === undefined || !isAmong(open(fields), name.size, name.lanes)) return false;
      const register = `V${name.number}`;
      Object.assign(fields, { [field]: register, [copy]: register, size: name.size, lanes: name.lanes });
      return true;
    },
    write(fields) {
      const register = vectorIn(fields, field);
      if (register === undefined || register !== fields[copy]) return undefined;
      return isAmong(among, fields.size, fields.lanes)
        ? `${register}.${arrangementName(fields as Arrangement)}`
        : undefined;
    },
  };
}

/** One lane of a vector, of the size that the form or an earlier operand has settled. */
export function element(field: "target" | "source" | "right", role: string): Slot {
  const laneField = field === "target" ? "lane" : "sourceLane";
  return {
    syntax: `V${role}.E[i]`,
    needs: "simd",
    allowed({ size }) {
      if (size === undefined) return "one lane of V0 to V31";
      return `a lane from Vn.${sizeLetter(size)}[0] to Vn.${sizeLetter(size)}[${16 / size - 1}]`;
    },
    read(operand, fields) {
      if (operand.kind !== "word" || operand.lane === undefined || operand.modifier !== undefined) return false;
      const name = vectorNamed(operand.text);
      if (name === undefined || name.size !== fields.size) return false;
      fields[field] = `V${name.number}`;
      fields[laneField] = operand.lane;
      return operand.lane >= 0 && operand.lane < 16 / name.size;
    },
    write(fields) {
      const register = vectorIn(fields, field);
      return register && `${register}.${sizeLetter(fields.size as number)}[${fields[laneField]}]`;
    },
  };
}

/** What MOVI puts in each lane. MSL shifts ones in. */
export const LANE_VALUE: Slot = {
  syntax: "#imm{,LSL|MSL #n}",
  allowed: () => "a number that fits in a lane, or a byte shifted by whole bytes within it",
  read(operand, fields) {
    if (operand.kind !== "word" || operand.lane !== undefined) return false;
    const width = (fields.size as number) * 8;
    const value = numberIn(operand.text);
    if (value === undefined || !fitsIn(width, value)) return false;
    fields.value = BigInt.asUintN(width, value);
    if (operand.modifier === undefined) return true;
    const { name, amount = 0 } = operand.modifier;
    const amounts = { LSL: [0, 8, 16, 24], MSL: width === 32 ? [8, 16] : [] }[name] ?? [];
    if (fields.value > 0xffn || !amounts.includes(amount) || amount >= width || width === 64) return false;
    const shift = BigInt(amount);
    fields.value = (fields.value << shift) | (name === "MSL" ? (1n << shift) - 1n : 0n);
    return true;
  },
  write({ value = 0n, size }) {
    if (value <= 0xffn || size === 8) return printNumber(value);
    for (const shift of [8n, 16n, 24n]) {
      const byte = value >> shift;
      if (byte > 0xffn) continue;
      if (byte << shift === value) return `#${byte},LSL #${shift}`;
      if (size === 4 && shift < 24n && (byte + 1n) << shift === value + 1n) return `#${byte},MSL #${shift}`;
    }
    return printNumber(value);
  },
};
