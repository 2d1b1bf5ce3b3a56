import { type Font, lineHeight, textWidth } from "./font.js";
import type { EventNode, InstructionNode, Picture, PictureEdge } from "./picture.js";
import { type Box, boxAround, type LineSegment, type Point } from "./plane.js";

export interface Line {
  readonly text: string;
  readonly font: Font;
}

/** A line of text, centred in a box that just holds it. */
export interface Text extends Line {
  readonly box: Box;
}

export interface EventShape {
  readonly node: EventNode;
  readonly box: Box;
  readonly text: Text;
}

/** An instruction: its events one above another, and its text under them. */
export interface Card {
  readonly node: InstructionNode;
  readonly box: Box;
  readonly events: readonly EventShape[];
  readonly texts: readonly Text[];
}

/** A straight stretch, or with `corner` a quadratic curve. */
export interface Stretch {
  readonly corner?: Point;
  readonly to: Point;
}

export interface Arrow {
  /** The edge's key in the graph. */
  readonly key: string;
  readonly edge: PictureEdge;
  readonly start: Point;
  readonly stretches: readonly Stretch[];
  /** A triangle, tip first. */
  readonly head: readonly Point[];
  /** True if it starts at a dot that stands for the initial state. */
  readonly fromInitial: boolean;
  readonly label: readonly Text[];
  /** True if another arrow runs under the label, which then needs a backing. */
  readonly crossed: boolean;
  /** Ties the label to its arrow when there was no room beside it. */
  readonly leader?: LineSegment;
}

/** Where everything in a picture goes. SVG and TikZ only paint it. */
export interface Scene {
  readonly picture: Picture;
  readonly frame: Box;
  readonly cards: readonly Card[];
  /** In the order of painting: a label's backing must hide the arrows that cross it. */
  readonly arrows: readonly Arrow[];
  /** The cores' headings, the title and the caption. */
  readonly texts: readonly Text[];
}

export function widthOf(lines: readonly Line[]): number {
  return lines.reduce((widest, { text, font }) => Math.max(widest, textWidth(text, font)), 0);
}

export function heightOf(lines: readonly Line[]): number {
  return lines.reduce((sum, { font }) => sum + lineHeight(font), 0);
}

/** Sets lines under each other, centred on `x`. */
export function setLines(lines: readonly Line[], x: number, top: number): Text[] {
  let bottom = top;
  return lines.map((line) => {
    const height = lineHeight(line.font);
    bottom += height;
    return { ...line, box: boxAround({ x, y: bottom - height / 2 }, widthOf([line]), height) };
  });
}
