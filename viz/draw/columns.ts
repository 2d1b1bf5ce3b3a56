import { drawable, FONTS, type Font, wrap } from "./font.js";
import { type EventGraph, eventNode, type InstructionNode, type PictureEdge, threadsOf } from "./picture.js";
import { type Box, centreOf } from "./plane.js";
import { type Card, type EventShape, heightOf, type Line, setLines, widthOf } from "./scene.js";

const PADDING = 10;
const EVENT_PADDING = 4.5;
const INSTRUCTION_PADDING = 2.5;
const NARROWEST_CARD = 96;
const WIDEST_TEXT = 280;
const WIDEST_LABEL = 130;

const ROW_GAP = 42;
const GUTTER = 96;

/** Where edges may meet a node. */
export interface Anchor {
  readonly column: number;
  readonly card: Card;
  /** The part of the card that is the node's own. */
  readonly box: Box;
  /** The best height at which to meet a side. */
  readonly y: number;
  /** Whether an edge at the card's top, or its bottom, would be read as this node's. */
  readonly ownsTop: boolean;
  readonly ownsBottom: boolean;
}

/** All cards of a column are equally wide, so the gutters between columns are free from top to bottom. */
export interface GridColumn {
  readonly left: number;
  readonly right: number;
  readonly heading: string;
  readonly cards: readonly Card[];
}

export interface Grid {
  readonly columns: readonly GridColumn[];
  readonly anchors: ReadonlyMap<string, Anchor>;
}

export function linesOf(text: string, font: Font, width = WIDEST_TEXT): Line[] {
  return wrap(drawable(text), font, width).map((line) => ({ text: line, font }));
}

export function labelOf({ label, note, onCycle }: PictureEdge): Line[] {
  const first = linesOf(label, onCycle ? FONTS.cycleLabel : FONTS.label, WIDEST_LABEL);
  return note === undefined ? first : [...first, ...linesOf(note, FONTS.note, WIDEST_LABEL)];
}

function eventLine(graph: EventGraph, key: string): Line {
  return { text: drawable(eventNode(graph, key).text), font: FONTS.event };
}

/** The labels of the edges between an event and the one before it in its instruction. */
function innerLabels(graph: EventGraph, { events }: InstructionNode, index: number): Line[][] {
  if (index === 0) return [];
  return graph.mapEdges(events[index - 1], events[index], (_, edge) => labelOf(edge));
}

function cardWidth(graph: EventGraph, node: InstructionNode): number {
  const lines = [...node.events.map((key) => eventLine(graph, key)), ...linesOf(node.text, FONTS.instruction)];
  const labels = node.events.flatMap((_, i) => innerLabels(graph, node, i).flat());
  return Math.max(NARROWEST_CARD, widthOf(lines) + 2 * PADDING, 2 * (widthOf(labels) + 1.6 * PADDING));
}

function placeCard(graph: EventGraph, node: InstructionNode, left: number, right: number, top: number): Card {
  const middle = (left + right) / 2;
  let y = top;
  const events = node.events.map((key, i): EventShape => {
    const labels = innerLabels(graph, node, i);
    if (i > 0) y += labels.length === 0 ? 2 : Math.max(...labels.map(heightOf)) + 18;
    const [text] = setLines([eventLine(graph, key)], middle, y + EVENT_PADDING);
    const box = { left, top: y, right, bottom: text.box.bottom + EVENT_PADDING };
    y = box.bottom;
    return { node: eventNode(graph, key), box, text };
  });
  const lines = node.text === "" ? [] : linesOf(node.text, FONTS.instruction);
  const texts = setLines(lines, middle, y + INSTRUCTION_PADDING);
  const bottom = lines.length === 0 ? y : y + heightOf(lines) + 2 * INSTRUCTION_PADDING;
  return { node, box: { left, top, right, bottom }, events, texts };
}

function anchorsOf(key: string, card: Card, column: number): [string, Anchor][] {
  const { node, box, events } = card;
  const whole = { column, card, ownsTop: true, ownsBottom: true };
  if (events.length === 1) return [[node.events[0], { ...whole, box, y: centreOf(events[0].box).y }]];
  const foot = { ...box, top: events[events.length - 1].box.bottom };
  const parts = events.map((event, i): [string, Anchor] => [
    node.events[i],
    { column, card, box: event.box, y: centreOf(event.box).y, ownsTop: i === 0, ownsBottom: false },
  ]);
  return [[key, { ...whole, box: foot, y: centreOf(foot).y }], ...parts];
}

/** A column for each core. `spread` multiplies the gaps. */
export function placeColumns(graph: EventGraph, spread: number): Grid {
  const labelHeight = graph.reduceEdges((tallest, _, edge) => Math.max(tallest, heightOf(labelOf(edge))), 0);
  const rowGap = Math.round(Math.max(ROW_GAP, labelHeight + 24) * Math.sqrt(spread));
  const anchors = new Map<string, Anchor>();
  let left = 0;
  const threads = threadsOf(graph);
  // Tall columns stand further apart, so that edges between them are not too steep.
  const rows = Math.max(3, ...threads.map(({ instructions }) => instructions.length));
  const gutter = Math.round(Math.min(2 * GUTTER, GUTTER + 16 * (rows - 3)) * spread);
  const columns = threads.map(({ heading, instructions }, index): GridColumn => {
    const right = left + 2 * Math.ceil(Math.max(...instructions.map(([, node]) => cardWidth(graph, node))) / 2);
    let top = 0;
    const cards = instructions.map(([key, node]) => {
      const card = placeCard(graph, node, left, right, top);
      for (const [end, anchor] of anchorsOf(key, card, index)) anchors.set(end, anchor);
      top = card.box.bottom + rowGap;
      return card;
    });
    const column = { left, right, heading, cards };
    left = right + gutter;
    return column;
  });
  return { columns, anchors };
}
