import type { ValueType } from "./test.js";

const ALIASES: ReadonlyMap<string, string> = new Map([
  ["XZR", "XZR"],
  ["WZR", "XZR"],
  ["SP", "SP"],
  ["FP", "X29"],
  ["LR", "X30"],
]);
const GENERAL = /^[XW]([12]?\d|30)$/;
const VECTOR = /^(?:[BHSDQV]([12]?\d|3[01])|V([12]?\d|3[01])\.(?:8B|16B|4H|8H|2S|4S|1D|2D))$/;
const BITS: Readonly<Record<string, number>> = { B: 8, H: 16, S: 32, D: 64, Q: 128, V: 128 };

/** The name of an AArch64 register as a `Place`: `X0` for `w0`, `Q1` for `V1`. */
export function registerName(written: string): string | undefined {
  if (written[0] === "X" && GENERAL.test(written)) return written;
  const name = written.toUpperCase();
  if (GENERAL.test(name)) return `X${name.slice(1)}`;
  if (VECTOR.test(name)) return name[0] === "V" && !name.includes(".") ? `Q${name.slice(1)}` : name;
  return ALIASES.get(name);
}

/** The type that a vector register has by its name alone: four lanes for `V0.4S`, one number for `D0`. */
export function vectorType(name: string): ValueType | undefined {
  if (name[0] === "X" || !VECTOR.test(name)) return undefined;
  const arrangement = name.split(".")[1];
  if (arrangement === undefined) return { name, bits: BITS[name[0]], signed: false };
  const bits = BITS[arrangement.slice(-1)];
  // herd7 prints only the wider lanes with a sign.
  return { name: `a lane of ${name}`, bits, signed: bits >= 32, length: Number.parseInt(arrangement, 10) };
}

/** Equal for two names of one register, and ascending in the order in which herd7 lists registers. */
export function registerRank(name: string): number {
  if (name === "XZR") return -2;
  if (name === "SP") return -1;
  return Number.parseInt(name.slice(1), 10) + (name[0] === "X" ? 0 : 32);
}
