import type { ValueType } from "./test.js";

/** The type of every place that is not declared, as in herd7. */
export const UNDECLARED: ValueType = { name: "int", bits: 32, signed: true };
export const POINTER: ValueType = { name: "int *", bits: 64, signed: false };

const QUALIFIERS = /\b(?:_Atomic|volatile|const|atomic_(?!t\b))\s*/g;
const SIZED = /^_*(u?)int(8|16|32|64|128)(?:_t)?$/;
const KERNEL = /^([us])(8|16|32|64)$/;
const UNSIGNED = /^unsigned\b|^u(?=char|short|int|long|llong)|^(?=size_t$|flag$|bool$|_Bool$)/;

const BITS: ReadonlyMap<string, number> = new Map([
  ["bool", 8],
  ["_Bool", 8],
  ["flag", 8],
  ["char", 8],
  ["schar", 8],
  ["short", 16],
  ["int", 32],
  ["atomic_t", 32],
  ["long", 64],
  ["long long", 64],
  ["llong", 64],
  ["intptr_t", 64],
  ["size_t", 64],
  ["__int128", 128],
]);

export const COMMON_TYPES = ["int", ...[8, 16, 32, 64, 128].flatMap((bits) => [`int${bits}_t`, `uint${bits}_t`])];

/** `name` is a C type with single spaces between its words. */
export function typeNamed(name: string): ValueType | undefined {
  if (name.includes("*")) return { ...POINTER, name };
  const plain = name.replace(QUALIFIERS, "").trim();
  const sized = SIZED.exec(plain) ?? KERNEL.exec(plain);
  if (sized !== null) return { name, bits: Number(sized[2]), signed: sized[1] !== "u" };
  const base = plain.replace(UNSIGNED, "").replace(/^signed\b|(?<=short|long) int$/g, "");
  const bits = BITS.get(base.trim() || "int");
  return bits === undefined ? undefined : { name, bits, signed: !UNSIGNED.test(plain) };
}

/** Whether `bits` bits hold the number, signed or unsigned. A negative one may be written as its 64 bits. */
export function fits(value: bigint, bits: number): boolean {
  if (value >= 0n && value < 128n) return true;
  if (BigInt.asUintN(bits, value) === value || BigInt.asIntN(bits, value) === value) return true;
  return BigInt.asUintN(64, BigInt.asIntN(bits, value)) === value;
}
