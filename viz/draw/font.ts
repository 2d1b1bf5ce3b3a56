export interface Font {
  readonly face: "regular" | "bold" | "mono";
  /** In pixels, of which 4 make 3 points. */
  readonly size: number;
}

export const FONTS = {
  heading: { face: "bold", size: 13.5 },
  event: { face: "regular", size: 13.5 },
  instruction: { face: "mono", size: 11 },
  label: { face: "regular", size: 12 },
  cycleLabel: { face: "bold", size: 12 },
  note: { face: "regular", size: 11 },
  caption: { face: "regular", size: 12 },
} as const satisfies Record<string, Font>;

// The fonts of each list share their widths, so a layout holds whichever of them the reader has.
export const SANS_FAMILY = "Helvetica, Arial, Arimo, Liberation Sans, sans-serif";
export const MONO_FAMILY = "Cousine, Liberation Mono, Menlo, Courier New, monospace";

/** Thousandths of an em, from the space to the tilde. */
const REGULAR_WIDTHS = [
  278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556, 556, 556,
  556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833,
  722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556,
  556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334,
  260, 334, 584,
];
const BOLD_WIDTHS = [
  278, 333, 474, 556, 556, 889, 722, 238, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556, 556, 556,
  556, 556, 556, 333, 333, 584, 584, 584, 611, 975, 722, 722, 722, 722, 667, 611, 778, 722, 278, 556, 722, 611, 833,
  722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 333, 278, 333, 584, 556, 333, 556, 611, 556, 611,
  556, 333, 611, 611, 278, 278, 556, 278, 889, 611, 611, 611, 611, 389, 556, 333, 611, 556, 778, 556, 556, 500, 389,
  280, 389, 584,
];
const MONO_WIDTH = 603;
const CONNECTIVE_WIDTH = 740;

/** Which font will draw a character beyond ASCII is unknown, so these allow for a wide one. */
const FOREIGN_WIDTH = 1100;
const EMOJI_WIDTH = 1400;

function characterWidth(character: string, { face }: Font): number {
  const index = character.charCodeAt(0) - 0x20;
  if (index < 0 || index >= REGULAR_WIDTHS.length) {
    if ("×–¬".includes(character)) return MONO_WIDTH;
    if ("∧∨".includes(character)) return CONNECTIVE_WIDTH;
    return /\p{Extended_Pictographic}/u.test(character) ? EMOJI_WIDTH : FOREIGN_WIDTH;
  }
  if (face === "mono") return MONO_WIDTH;
  return (face === "bold" ? BOLD_WIDTHS : REGULAR_WIDTHS)[index];
}

export function textWidth(text: string, font: Font): number {
  let width = 0;
  for (const character of text) width += characterWidth(character, font);
  return (width * font.size) / 1000;
}

/** Whether `textWidth` knows the width of every character, and does not just allow for a wide one. */
export function isMeasured(text: string): boolean {
  return /^[ -~×–¬∧∨]+$/.test(text);
}

export function lineHeight({ size }: Font): number {
  return Math.ceil(size * 1.15);
}

/** How far the baseline lies below the middle of a line. */
export function baselineDrop({ size }: Font): number {
  return size * 0.33;
}

/** Breaks at spaces, and inside a word only if it is wider than a line. */
export function wrap(text: string, font: Font, width: number): string[] {
  const lines = [""];
  for (const word of text.split(" ")) {
    const pieces = textWidth(word, font) > width ? [...word] : [word];
    pieces.forEach((piece, i) => {
      const line = lines[lines.length - 1];
      const longer = line + (i === 0 && line !== "" ? " " : "") + piece;
      if (line !== "" && textWidth(longer, font) > width) lines.push(piece);
      else lines[lines.length - 1] = longer;
    });
  }
  return lines;
}

/** Replaces what XML cannot hold, and what would break a line or turn its direction. */
export function drawable(text: string): string {
  return text.replace(/\s/gu, " ").replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}\p{Noncharacter_Code_Point}]/gu, "\ufffd");
}
