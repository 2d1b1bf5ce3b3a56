/** The text of a file in UTF-8, in UTF-16 with or without a byte-order mark, or else in Windows' Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  const byteOrder = utf16ByteOrder(bytes);
  if (byteOrder !== undefined) return new TextDecoder(byteOrder).decode(bytes);
  try {
    return STRICT_UTF8.decode(bytes);
  } catch {
    return decodeMixed(bytes);
  }
}

const STRICT_UTF8 = new TextDecoder("utf-8", { fatal: true });
const SNIFFED_BYTES = 256;

/** With no mark, UTF-16 shows itself by the zero half of each ASCII character. */
function utf16ByteOrder(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const units = Math.min(bytes.length, SNIFFED_BYTES) >> 1;
  let littleEndian = 0;
  let bigEndian = 0;
  for (let unit = 0; unit < units; unit++) {
    if (bytes[2 * unit + 1] === 0) littleEndian++;
    if (bytes[2 * unit] === 0) bigEndian++;
  }
  if (Math.abs(littleEndian - bigEndian) * 4 <= units) return undefined;
  return littleEndian > bigEndian ? "utf-16le" : "utf-16be";
}

const UTF8_SEQUENCE_OR_BYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Bytes 0x80 to 0x9f in code page 1252, which some versions of Node decode as control characters. */
const WINDOWS_1252 = "€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";

/** Keeps what is valid UTF-8, so that one Latin-1 byte in a comment does not spoil a `∧` elsewhere. */
function decodeMixed(bytes: Uint8Array): string {
  const lenient = new TextDecoder();
  const oneCharacterEach = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return oneCharacterEach.replace(UTF8_SEQUENCE_OR_BYTE, (found, offset: number) => {
    if (found.length > 1) return lenient.decode(bytes.subarray(offset, offset + found.length));
    return WINDOWS_1252[bytes[offset] - 0x80] ?? found;
  });
}

const NEEDS_NORMALISING = /[^\t\n -~]/;

const LOOK_ALIKES: readonly (readonly [RegExp, string])[] = [
  [/^\ufeff+/, ""],
  [/\r\n?|[\u0085\u2028\u2029]/g, "\n"],
  [/[\v\f\p{Zs}\u200b\u2060\ufeff]/gu, " "],
  [/[\u2010-\u2014\u2212]/g, "-"],
  [/[“”„]/g, '"'],
  [/[‘’]/g, "'"],
  [/[∼˜]/g, "~"],
  [/∣/g, "|"],
  [/∗/g, "*"],
];

/**
 * Undoes what editors and typesetters do: the byte-order mark, line endings, special spaces, dashes and quotes.
 * Every character keeps its line and column.
 */
export function normaliseText(text: string): string {
  if (!NEEDS_NORMALISING.test(text)) return text;
  return LOOK_ALIKES.reduce((result, [pattern, plain]) => result.replace(pattern, plain), text);
}

const LOGIC_SIGNS: Readonly<Record<string, string>> = { "∧": "&", "∩": "&", "∨": "|", "∪": "|", "¬": "~" };

/** Spells `∧ ∩` as `&`, `∨ ∪` as `|` and `¬` as `~`, column for column. Not for C, where those work on bits. */
export function withAsciiLogic(text: string): string {
  return text.replace(/[∧∩∨∪¬]/g, (sign) => LOGIC_SIGNS[sign]);
}
