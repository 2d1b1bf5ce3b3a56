import { buffer } from "node:stream/consumers";
import PdfDocument from "pdfkit";
import { baselineDrop, drawable } from "../draw/font.js";
import { layOutPicture } from "../draw/layout.js";
import { describePicture, type Picture, type PictureStyle } from "../draw/picture.js";
import { type Box, centreOf } from "../draw/plane.js";
import type { Arrow, Card, Text } from "../draw/scene.js";
import { pathOf } from "../draw/svg.js";
import {
  CARD_FILL,
  CORNER_RADIUS,
  DOT_RADIUS,
  HIGHLIGHT,
  HIGHLIGHT_WIDTH,
  INK,
  MUTED_INK,
  PAPER,
  POINTS_PER_PIXEL,
  paintOf,
  strokeOf,
} from "../draw/theme.js";
import { FONT_FILES, fontFileOf, missingAmong, type Rendering, unusualIn, withSymbolsApart } from "./fonts.js";

type Page = PDFKit.PDFDocument;

function outline(page: Page, { left, top, right, bottom }: Box, radius = CORNER_RADIUS): Page {
  return page.roundedRect(left, top, right - left, bottom - top, radius);
}

function paintText(page: Page, line: Text, ink = INK): void {
  const { text, font, box } = line;
  const { x, y } = centreOf(box);
  page.font(fontFileOf(line), font.size).fillColor(ink);
  page.text(text, x - page.widthOfString(text) / 2, y + baselineDrop(font), {
    baseline: "alphabetic",
    lineBreak: false,
  });
}

function paintCard(page: Page, { box, texts }: Card): void {
  outline(page, box).fill(CARD_FILL);
  for (const text of texts) paintText(page, text, MUTED_INK);
}

function paintEvents(page: Page, { events }: Card): void {
  for (const { node, box, text } of events) {
    const paint = paintOf(node.onCycle);
    outline(page.lineWidth(paint.width), box).fillAndStroke(paint.fill, paint.outline);
    paintText(page, text);
  }
}

function paintArrow(page: Page, arrow: Arrow): void {
  const { start, head, leader } = arrow;
  const { colour, width, dashes, hollowHead } = strokeOf(arrow.edge);
  page
    .save()
    .lineWidth(width)
    .addContent(`[${dashes.join(" ")}] 0 d`)
    .path(pathOf(arrow))
    .stroke(colour)
    .restore();
  page
    .lineWidth(1)
    .polygon(...head.map(({ x, y }) => [x, y]))
    .fillAndStroke(hollowHead ? PAPER : colour, colour);
  if (arrow.fromInitial) page.circle(start.x, start.y, DOT_RADIUS).fill(colour);
  if (leader) page.lineWidth(0.4).moveTo(leader[0].x, leader[0].y).lineTo(leader[1].x, leader[1].y).stroke(colour);
  for (const text of arrow.label) {
    if (arrow.crossed) outline(page, text.box, 0).fill(PAPER);
    paintText(page, text, colour);
  }
}

/** One page of the picture's own size, with its fonts embedded, as publishers ask. The same picture gives the same bytes. */
export async function toPdf(picture: Picture, style: PictureStyle = {}): Promise<Rendering> {
  const scene = withSymbolsApart(layOutPicture(picture, style));
  const { frame, cards, arrows, texts } = scene;
  const page = new PdfDocument({
    size: [frame.right - frame.left, frame.bottom - frame.top].map((pixels) => pixels * POINTS_PER_PIXEL),
    margin: 0,
    font: FONT_FILES.regular,
    info: {
      Title: drawable(`${picture.title}: ${picture.verdict}`),
      Subject: drawable(describePicture(picture)),
      Creator: "litmus",
      CreationDate: new Date(0),
    },
  });
  page.scale(POINTS_PER_PIXEL).translate(-frame.left, -frame.top);
  for (const card of cards) paintCard(page, card);
  for (const arrow of arrows)
    if (arrow.edge.onCycle) page.lineWidth(HIGHLIGHT_WIDTH).path(pathOf(arrow)).stroke(HIGHLIGHT);
  for (const card of cards) paintEvents(page, card);
  for (const arrow of arrows) paintArrow(page, arrow);
  for (const text of texts) paintText(page, text);
  page.end();
  return { bytes: await buffer(page), missing: missingAmong(unusualIn(scene), false) };
}
