import type { EdgeKind, PictureEdge } from "./picture.js";

export const INK = "#1a1a1a";
export const MUTED_INK = "#4d5359";
export const PAPER = "#ffffff";
export const CARD_FILL = "#eceef1";
const EVENT_OUTLINE = "#7d858d";
/** Lies under the edges of a cycle, and stays a visible band in greyscale. */
export const HIGHLIGHT = "#fbe58a";
export const HIGHLIGHT_WIDTH = 8;
const CYCLE_FILL = "#fffae3";
export const CORNER_RADIUS = 4;
export const DOT_RADIUS = 2.6;
export const POINTS_PER_PIXEL = 0.75;

interface Stroke {
  readonly colour: string;
  readonly width: number;
  /** Lengths of ink and gap in turn. */
  readonly dashes: readonly number[];
  readonly hollowHead: boolean;
}

// The hues are Okabe and Ito's, darkened so that they can be read as text. No two kinds differ by colour alone.
const STROKES: Readonly<Record<EdgeKind, Stroke>> = {
  po: { colour: INK, width: 1, dashes: [], hollowHead: false },
  barrier: { colour: INK, width: 2.4, dashes: [], hollowHead: false },
  dependency: { colour: "#8f3f7a", width: 1.3, dashes: [], hollowHead: true },
  rmw: { colour: INK, width: 2.4, dashes: [], hollowHead: true },
  rf: { colour: "#bf4b00", width: 1.4, dashes: [6, 2.5], hollowHead: false },
  co: { colour: "#00795a", width: 1.4, dashes: [8, 2.5, 1.6, 2.5], hollowHead: false },
  fr: { colour: "#0063a6", width: 1.6, dashes: [1.6, 2.4], hollowHead: false },
  other: { colour: MUTED_INK, width: 1.1, dashes: [3.5, 3.5], hollowHead: true },
};

/** How much of its colour a faint edge keeps. */
const FAINT_SHARE = 0.45;

function paled(colour: string): string {
  const pale = (channel: string): string =>
    Math.round(255 - FAINT_SHARE * (255 - Number.parseInt(channel, 16))).toString(16);
  return colour.replace(/\w\w/g, pale);
}

export function strokeOf({ kind, faint }: PictureEdge): Stroke {
  const stroke = STROKES[kind];
  return faint ? { ...stroke, colour: paled(stroke.colour), width: stroke.width * 0.8 } : stroke;
}

interface EventPaint {
  readonly fill: string;
  readonly outline: string;
  readonly width: number;
}

export function paintOf(onCycle: boolean): EventPaint {
  return onCycle ? { fill: CYCLE_FILL, outline: INK, width: 1.3 } : { fill: PAPER, outline: EVENT_OUTLINE, width: 0.8 };
}
