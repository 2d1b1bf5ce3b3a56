import { isVector, type Register, registerNamed, STACK_POINTER, ZERO } from "./isa/register.js";
import type { ValueType } from "./test.js";

const ARRANGED = /^V(?:[12]?\d|3[01])\.(?:8B|16B|4H|8H|2S|4S|1D|2D)$/;
const LANE_BITS: Readonly<Record<string, number>> = { B: 8, H: 16, S: 32, D: 64 };

/** The system register that becomes 1 at an asynchronous tag-check fault. */
export const TAG_STATUS = "TFSR_ELx";

/** The name of an AArch64 register as a `Place`: `X0` for `w0`, `Q1` for `V1`, `V1.4S` for `V1.S`. */
export function registerName(written: string): string | undefined {
  const name = written.toUpperCase();
  if (name[0] === "X" || name[0] === "W") return registerNamed(name)?.register;
  if (name === "TFSR_ELX") return TAG_STATUS;
  const arranged = name.replace(/\.([BHSD])$/, (_, lane: string) => `.${128 / LANE_BITS[lane]}${lane}`);
  if (ARRANGED.test(arranged)) return arranged;
  const scalar = name[0] === "V" ? `Q${name.slice(1)}` : name;
  const register = registerNamed(scalar)?.register;
  return register !== undefined && isVector(register) ? scalar : register;
}

/** The register that holds a `Place`: `V0` for `V0.4S` or `D0`. */
export function wholeRegister(name: string): Register {
  const number = name[0] === "X" ? Number.NaN : Number.parseInt(name.slice(1), 10);
  return Number.isNaN(number) ? name : `V${number}`;
}

/** The type that a vector register has by its name alone: four lanes for `V0.4S`, one number for `D0`. */
export function vectorType(name: string): ValueType | undefined {
  if (name[0] === "X" || !isVector(wholeRegister(name))) return undefined;
  const arrangement = name.split(".")[1];
  if (arrangement === undefined) return { name, bits: registerNamed(name)?.width ?? 128, signed: false };
  const bits = LANE_BITS[arrangement.slice(-1)];
  // herd7 prints only the wider lanes with a sign.
  return { name: `a lane of ${name}`, bits, signed: bits >= 32, length: Number.parseInt(arrangement, 10) };
}

/** Ascending in the order in which herd7 lists registers. */
export function registerRank(name: string): number {
  if (name === ZERO) return -2;
  if (name === STACK_POINTER) return -1;
  if (name === TAG_STATUS) return 64;
  return Number.parseInt(name.slice(1), 10) + (name[0] === "X" ? 0 : 32);
}
