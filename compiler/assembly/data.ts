import { plainError } from "../../litmus/diagnostic.js";

/** The directives that lay down integers, with the bytes of each. */
export const INTEGER_SIZES: ReadonlyMap<string, number> = new Map(
  Object.entries({
    1: [".byte"],
    2: [".hword", ".short", ".2byte"],
    4: [".word", ".long", ".int", ".4byte"],
    8: [".xword", ".dword", ".quad", ".8byte"],
    16: [".octa"],
  }).flatMap(([size, names]) => names.map((name) => [name, Number(size)] as const)),
);

const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const encoder = new TextEncoder();

export function littleEndian(value: bigint, size: number): number[] {
  return Array.from({ length: size }, (_, i) => Number(BigInt.asUintN(8, value >> BigInt(8 * i))));
}

/** The bytes of a string in quotes. */
export function stringBytes(quoted: string): number[] {
  if (!/^"(?:[^"\\]|\\.)*"$/.test(quoted)) throw plainError(`expected a string in quotes, and found ${quoted}`);
  const parts = quoted.slice(1, -1).matchAll(/\\([0-7]{1,3})|\\x([\da-f]+)|\\(.)|[^\\]+/gi);
  return [...parts].flatMap(([plain, octal, hexadecimal, letter]) => {
    if (octal !== undefined) return Number.parseInt(octal, 8) & 0xff;
    if (hexadecimal !== undefined) return Number.parseInt(hexadecimal.slice(-2), 16);
    return letter === undefined ? [...encoder.encode(plain)] : (ESCAPES[letter] ?? [...encoder.encode(letter)]);
  });
}

export function stringText(quoted: string): string {
  return new TextDecoder().decode(Uint8Array.from(stringBytes(quoted)));
}
