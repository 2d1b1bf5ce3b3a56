import { type Grid, labelOf, linesOf, placeColumns } from "./columns.js";
import { FONTS } from "./font.js";
import type { EventGraph, Picture, PictureStyle } from "./picture.js";
import { type Box, centreOf, distance, grown, moved, normalOf, type Point, towards, union } from "./plane.js";
import { isStruck, type RoutedEdge, Router } from "./router.js";
import { type Arrow, type Scene, type Stretch, setLines, type Text } from "./scene.js";
import { strokeOf } from "./theme.js";

const SPREADS = [1, 1.3, 1.7, 2.3];
/** Past this many edges a picture is laid out once, with the widest gaps. */
const CROWDED = 80;
const BEND_RADIUS = 14;
const MARGIN = 8;
const HEADING_HEIGHT = 19;
const NARROWEST_CAPTION = 340;

interface Arrangement {
  readonly grid: Grid;
  readonly routedEdges: readonly RoutedEdge[];
  readonly flaws: number;
}

/** The tightest arrangement in which every label is clear, or else the best. */
function arrange(graph: EventGraph): Arrangement {
  const crowded = graph.size > CROWDED;
  const arrangements: Arrangement[] = [];
  for (const spread of crowded ? SPREADS.slice(-1) : SPREADS) {
    const grid = placeColumns(graph, spread);
    const router = new Router(graph, grid);
    if (!crowded) router.revise();
    const flaws = router.flaws();
    arrangements.push({ grid, routedEdges: router.routedEdges, flaws });
    if (flaws === 0) break;
  }
  return arrangements.reduce((best, next) => (next.flaws < best.flaws ? next : best));
}

function roundCorners(points: readonly Point[]): Stretch[] {
  return points.slice(1).flatMap((corner, i): Stretch[] => {
    const [before, after] = [points[i], points[i + 2]];
    if (after === undefined) return [{ to: corner }];
    const radius = Math.min(BEND_RADIUS, distance(before, corner) / 2, distance(corner, after) / 2);
    return [{ to: towards(corner, before, radius) }, { corner, to: towards(corner, after, radius) }];
  });
}

function arrowOf(routed: RoutedEdge, routedEdges: readonly RoutedEdge[]): Arrow {
  const { key, edge, points, spot } = routed;
  const [before, end] = points.slice(-2);
  const size = 6.5 + strokeOf(edge).width;
  const base = towards(end, before, size + 1);
  const normal = normalOf([before, end]);
  return {
    key,
    edge,
    start: points[0],
    stretches: roundCorners([...points.slice(0, -1), base]),
    head: [towards(end, before, 1.5), moved(base, normal, size * 0.36), moved(base, normal, -size * 0.36)],
    fromInitial: routed.from === undefined,
    label: setLines(labelOf(edge), centreOf(spot.box).x, spot.box.top),
    crossed: isStruck(routed, routedEdges),
    leader: spot.leader,
  };
}

function captionUnder({ title, caption }: Picture, drawing: Box): Text[] {
  const width = Math.max(NARROWEST_CAPTION, drawing.right - drawing.left);
  const { x } = centreOf(drawing);
  const heading = setLines(linesOf(title, FONTS.heading, width), x, drawing.bottom + 14);
  const sentences = caption.flatMap((sentence) => linesOf(sentence, FONTS.caption, width));
  return [...heading, ...setLines(sentences, x, heading[heading.length - 1].box.bottom + 3)];
}

/** A pure function of the picture: the same one always gives the same scene. */
export function layOutPicture(picture: Picture, style: PictureStyle = {}): Scene {
  const { grid, routedEdges } = arrange(picture.graph);
  const cards = grid.columns.flatMap((column) => column.cards);
  const body = union([
    { left: 0, top: 0, right: 0, bottom: 0 },
    ...cards.map(({ box }) => box),
    ...routedEdges.flatMap(({ bounds, spot }) => [grown(bounds, -3), spot.box]),
  ]);
  const headings = grid.columns.flatMap(({ heading, left, right }) =>
    setLines([{ text: heading, font: FONTS.heading }], (left + right) / 2, Math.min(body.top, -4) - HEADING_HEIGHT),
  );
  const drawing = union([body, ...headings.map(({ box }) => box)]);
  const caption = style.caption === false ? [] : captionUnder(picture, drawing);
  const { left, top, right, bottom } = grown(union([drawing, ...caption.map(({ box }) => box)]), MARGIN);
  return {
    picture,
    frame: { left: Math.floor(left), top: Math.floor(top), right: Math.ceil(right), bottom: Math.ceil(bottom) },
    cards,
    arrows: routedEdges
      .map((routed) => arrowOf(routed, routedEdges))
      .sort((a, b) => Number(a.crossed) - Number(b.crossed)),
    texts: [...headings, ...caption],
  };
}
