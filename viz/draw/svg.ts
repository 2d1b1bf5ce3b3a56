import { baselineDrop, drawable, isMeasured, MONO_FAMILY, SANS_FAMILY } from "./font.js";
import { layOutPicture } from "./layout.js";
import { Markup, type Selection } from "./markup.js";
import { describeEdge, describePicture, type EventGraph, nameOf, type Picture, type PictureStyle } from "./picture.js";
import { type Box, centreOf, type Point, rounded } from "./plane.js";
import type { Arrow, Card, Scene, Text } from "./scene.js";
import {
  CARD_FILL,
  CORNER_RADIUS,
  DOT_RADIUS,
  HIGHLIGHT,
  HIGHLIGHT_WIDTH,
  INK,
  MUTED_INK,
  PAPER,
  paintOf,
  strokeOf,
} from "./theme.js";

type Attributes = Readonly<Record<string, string | number | undefined>>;

function set(selection: Selection, attributes: Attributes): Selection {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) selection.attr(name, typeof value === "number" ? rounded(value) : value);
  }
  return selection;
}

function add(parent: Selection, name: string, attributes: Attributes): Selection {
  return set(parent.append(name), attributes);
}

function addBox(parent: Selection, { left, top, right, bottom }: Box, attributes: Attributes): void {
  add(parent, "rect", { x: left, y: top, width: right - left, height: bottom - top, ...attributes });
}

function addText(parent: Selection, { text, font, box }: Text, fill?: string): void {
  const { x, y } = centreOf(box);
  add(parent, "text", {
    x,
    y: y + baselineDrop(font),
    "font-size": font.size,
    "font-family": font.face === "mono" ? MONO_FAMILY : undefined,
    "font-weight": font.face === "bold" ? "bold" : undefined,
    fill,
    // A reader who has none of the fonts that the picture is laid out for would see words run out of their boxes.
    ...(isMeasured(text) && { textLength: box.right - box.left, lengthAdjust: "spacingAndGlyphs" }),
  }).text(text);
}

function pair({ x, y }: Point): string {
  return `${rounded(x)} ${rounded(y)}`;
}

function sourceOf({ node }: Card): Attributes {
  return { "data-core": node.core, "data-line": node.position?.line, "data-column": node.position?.column };
}

function addCard(svg: Selection, card: Card): void {
  const group = add(svg, "g", { class: "instruction", ...sourceOf(card) });
  addBox(group, card.box, { rx: CORNER_RADIUS, fill: CARD_FILL });
  for (const text of card.texts) addText(group, text, MUTED_INK);
}

function addEvents(svg: Selection, card: Card): void {
  for (const { node, box, text } of card.events) {
    const { fill, outline, width } = paintOf(node.onCycle);
    const classes = `event ${node.kind}${node.onCycle ? " cycle" : ""}`;
    const group = add(svg, "g", { class: classes, "data-event": node.name, ...sourceOf(card) });
    addBox(group, box, { rx: CORNER_RADIUS, fill, stroke: outline, "stroke-width": width });
    addText(group, text);
  }
}

export function pathOf({ start, stretches }: Arrow): string {
  const steps = stretches.map(({ corner, to }) => (corner ? `Q${pair(corner)} ${pair(to)}` : `L${pair(to)}`));
  return `M${pair(start)}${steps.join("")}`;
}

function relationsOf({ edge }: Arrow): string {
  return drawable(edge.relations.join(" "));
}

function addBand(svg: Selection, arrow: Arrow): void {
  const paint = { fill: "none", stroke: HIGHLIGHT, "stroke-width": HIGHLIGHT_WIDTH };
  add(svg, "path", { class: "band", "data-relation": relationsOf(arrow), d: pathOf(arrow), ...paint });
}

function addArrow(svg: Selection, graph: EventGraph, arrow: Arrow): void {
  const { key, edge, start, leader } = arrow;
  const { colour, width, dashes, hollowHead } = strokeOf(edge);
  const group = add(svg, "g", {
    class: `edge ${edge.kind}${edge.onCycle ? " cycle" : ""}${edge.faint ? " faint" : ""}`,
    "data-relation": relationsOf(arrow),
    "data-clause": edge.clause && drawable(edge.clause),
    "data-from": arrow.fromInitial ? undefined : nameOf(graph, graph.source(key)),
    "data-to": nameOf(graph, graph.target(key)),
    fill: colour,
  });
  group.append("title").text(drawable(describeEdge(graph, key)));
  const line = { d: pathOf(arrow), fill: "none" };
  const pattern = dashes.length > 0 ? dashes.join(" ") : undefined;
  add(group, "path", { class: "line", ...line, stroke: colour, "stroke-width": width, "stroke-dasharray": pattern });
  add(group, "polygon", {
    points: arrow.head.map(pair).join(" "),
    stroke: colour,
    fill: hollowHead ? PAPER : undefined,
  });
  if (arrow.fromInitial) add(group, "circle", { cx: start.x, cy: start.y, r: DOT_RADIUS });
  if (leader) add(group, "path", { d: `M${leader.map(pair).join("L")}`, stroke: colour, "stroke-width": 0.4 });
  for (const text of arrow.label) {
    if (arrow.crossed) addBox(group, text.box, { fill: PAPER, opacity: 0.9 });
    addText(group, text);
  }
}

/** Draws into an empty `svg` element. It uses no ids, so a page can hold any number of pictures. */
export function drawInto(svg: Selection, picture: Picture, style: PictureStyle = {}): void {
  paintInto(svg, layOutPicture(picture, style));
}

/** The second half of `drawInto`, for a page that has a worker do the layout. */
export function paintInto(svg: Selection, { picture, frame, cards, arrows, texts }: Scene): void {
  const width = frame.right - frame.left;
  const height = frame.bottom - frame.top;
  set(svg, {
    class: `litmus-picture ${picture.verdict}`,
    role: "img",
    width,
    height,
    viewBox: `${frame.left} ${frame.top} ${width} ${height}`,
    "font-family": SANS_FAMILY,
    "text-anchor": "middle",
    fill: INK,
  });
  svg.append("title").text(drawable(`${picture.title}: ${picture.verdict}`));
  svg.append("desc").text(drawable(describePicture(picture)));
  addBox(svg, frame, { class: "paper", fill: PAPER });
  for (const card of cards) addCard(svg, card);
  for (const arrow of arrows) if (arrow.edge.onCycle) addBand(svg, arrow);
  for (const card of cards) addEvents(svg, card);
  for (const arrow of arrows) addArrow(svg, picture.graph, arrow);
  for (const text of texts) addText(svg, text);
}

/** A whole SVG file. It needs no document, so it serves in a worker and in a browser alike. */
export function toSvg(picture: Picture, style: PictureStyle = {}): string {
  return svgOf(layOutPicture(picture, style));
}

export function svgOf(scene: Scene): string {
  const svg = new Markup("svg").attr("xmlns", "http://www.w3.org/2000/svg");
  paintInto(svg, scene);
  return `${svg}\n`;
}
