import { type Anchor, type Grid, labelOf } from "./columns.js";
import { type Size, type Spot, spotApart, spotsBeside } from "./labels.js";
import type { EventGraph, PictureEdge } from "./picture.js";
import {
  type Box,
  boundsOf,
  centreOf,
  cross,
  distanceTo,
  enters,
  grown,
  type LineSegment,
  overlap,
  type Point,
  segmentsOf,
  union,
} from "./plane.js";
import { type Route, Routes } from "./routes.js";
import { heightOf, widthOf } from "./scene.js";

/** More than a rounded corner strays from its route. */
const CLEARANCE = 8;
/** Lines closer than this look like one. */
const TOUCHING = 7;
/** A label this close to an edge might be taken for its own. */
const NEAR = 9;
/** In a picture with more edges than this, some labels are bound to be near other edges. */
const SPARSE = 8;
const LANE_GAP = 15;
const CROWDING_COST = 25;
const CROSSING_COST = 45;
/** A short diagonal that crosses one other, as in MP, needs no rival. */
const GOOD_ENOUGH = 85;
const TOUCHING_COST = 150;
const STRUCK_LABEL_COST = 120;
const AMBIGUITY_COST = 60;
/** How many comparisons of a route with an edge one pass may spend, which bounds the time for a huge picture. */
const EFFORT = 1_000_000;

interface Connection {
  readonly key: string;
  readonly edge: PictureEdge;
  /** Absent for the initial state. */
  readonly from?: Anchor;
  readonly to: Anchor;
  readonly routes: Routes;
}

/** An edge with its route and its label's place. */
export interface RoutedEdge extends Connection {
  readonly points: readonly Point[];
  readonly segments: readonly LineSegment[];
  readonly bounds: Box;
  readonly spot: Spot;
}

/** Candidates come cheapest first, so the search ends at the first that cannot win. */
function cheapest<T extends { readonly cost: number }>(
  candidates: readonly T[],
  tries: number,
  penalty: (candidate: T) => number,
): T | undefined {
  let best: T | undefined;
  let bestCost = Infinity;
  let tried = 0;
  for (const candidate of candidates) {
    if (candidate.cost >= bestCost || tried >= tries) break;
    const cost = candidate.cost + penalty(candidate);
    if (cost < Infinity) tried++;
    if (cost < bestCost) [best, bestCost] = [candidate, cost];
  }
  return best;
}

function touch(a: LineSegment, b: LineSegment): boolean {
  return a.some((end) => distanceTo(end, b) < TOUCHING) || b.some((end) => distanceTo(end, a) < TOUCHING);
}

/** Whether two level stretches run so close together that a label between them could be either's. */
function crowd([a, b]: LineSegment, [c, d]: LineSegment): boolean {
  if (a.y !== b.y || c.y !== d.y || Math.abs(a.y - c.y) >= LANE_GAP) return false;
  return Math.min(Math.max(a.x, b.x), Math.max(c.x, d.x)) - Math.max(Math.min(a.x, b.x), Math.min(c.x, d.x)) > 100;
}

function tangleCost(segments: readonly LineSegment[], bounds: Box, others: readonly RoutedEdge[]): number {
  let cost = 0;
  for (const other of others) {
    if (overlap(bounds, other.spot.box) && segments.some((segment) => enters(segment, grown(other.spot.box, 2)))) {
      cost += STRUCK_LABEL_COST / 2;
    }
    if (!overlap(bounds, other.bounds)) continue;
    for (const a of segments) {
      for (const b of other.segments)
        cost += touch(a, b) ? TOUCHING_COST : cross(a, b) ? CROSSING_COST : crowd(a, b) ? CROWDING_COST : 0;
    }
  }
  return cost;
}

/** How many of the edges run through the box. */
function strikes(box: Box, routedEdges: readonly RoutedEdge[]): number {
  const passes = (routed: RoutedEdge): boolean =>
    overlap(box, routed.bounds) && routed.segments.some((part) => enters(part, box));
  return routedEdges.reduce((count, routed) => count + Number(passes(routed)), 0);
}

/** A label should be much nearer to its own edge than to any other, and apart from other labels. */
function ambiguityCost(box: Box, own: readonly LineSegment[], others: readonly RoutedEdge[]): number {
  const centre = centreOf(box);
  const gapTo = (segments: readonly LineSegment[]): number =>
    Math.min(...segments.map((part) => distanceTo(centre, part)));
  const ownGap = gapTo(own);
  const surroundings = grown(box, ownGap);
  let cost = 0;
  for (const other of others) {
    if (overlap(grown(box, NEAR), other.spot.box)) cost += AMBIGUITY_COST / 4;
    if (overlap(surroundings, other.bounds))
      cost += AMBIGUITY_COST * Math.max(0, Math.min(1, ownGap / gapTo(other.segments)) - 0.35);
  }
  return cost;
}

export function isStruck(routed: RoutedEdge, routedEdges: readonly RoutedEdge[], margin = 1): boolean {
  return (
    strikes(
      grown(routed.spot.box, margin),
      routedEdges.filter((other) => other !== routed),
    ) > 0
  );
}

/** Gives each edge a route through no card, and its label a spot on no card and no other label. */
export class Router {
  private readonly obstacles: readonly Box[];
  private readonly centre: Point;
  private readonly tries: number;
  routedEdges: readonly RoutedEdge[] = [];

  constructor(graph: EventGraph, grid: Grid) {
    this.obstacles = grid.columns.flatMap(({ cards }) => cards.map((card) => card.box));
    this.centre = this.obstacles.length === 0 ? { x: 0, y: 0 } : centreOf(union(this.obstacles));
    this.tries = Math.max(2, EFFORT / graph.size ** 2);
    for (const connection of connectionsOf(graph, grid)) this.connect(connection);
  }

  /** Lays each edge again, now that it can see all the others. */
  revise(): void {
    for (const routed of this.routedEdges) {
      this.routedEdges = this.routedEdges.filter((other) => other !== routed);
      this.connect(routed);
    }
  }

  /** Labels that are struck through, set apart or needlessly ambiguous. */
  flaws(): number {
    const margin = this.routedEdges.length <= SPARSE ? NEAR : undefined;
    return this.routedEdges.filter(
      (routed) => routed.spot.leader !== undefined || isStruck(routed, this.routedEdges, margin),
    ).length;
  }

  private connect(connection: Connection): void {
    const { points } = this.chooseRoute(connection);
    const segments = segmentsOf(points);
    const spot = this.placeLabel(connection, segments);
    this.routedEdges = [
      ...this.routedEdges,
      { ...connection, points, segments, bounds: grown(boundsOf(points), TOUCHING), spot },
    ];
  }

  private chooseRoute(connection: Connection): Route {
    const penalty = (route: Route): number => this.routePenalty(connection, route);
    const straight = cheapest(connection.routes.straight, this.tries, penalty);
    if (straight !== undefined && straight.cost + penalty(straight) <= GOOD_ENOUGH) return straight;
    return cheapest(connection.routes.all(), this.tries, penalty) as Route;
  }

  private routePenalty({ from, to }: Connection, { points }: Route): number {
    const segments = segmentsOf(points);
    const bounds = grown(boundsOf(points), CLEARANCE);
    for (const obstacle of this.obstacles) {
      if (!overlap(bounds, obstacle)) continue;
      const zone = grown(obstacle, CLEARANCE);
      // The first segment heads away from its own card, and the last towards its own.
      const first = obstacle === from?.card.box ? 1 : 0;
      const last = obstacle === to.card.box ? -1 : segments.length;
      if (segments.slice(first, last).some((segment) => enters(segment, zone))) return Infinity;
    }
    return tangleCost(segments, bounds, this.routedEdges);
  }

  private placeLabel({ edge, from, to }: Connection, segments: readonly LineSegment[]): Spot {
    const lines = labelOf(edge);
    const size: Size = { width: widthOf(lines), height: heightOf(lines) };
    const { card } = to;
    const inner = from?.card === card && segments.length === 1;
    const parts = [...card.events, ...card.texts].map(({ box }) => box);
    const obstacles = inner ? [...this.obstacles.filter((box) => box !== card.box), ...parts] : this.obstacles;
    const isFree = (box: Box): boolean => {
      const zone = grown(box, 3);
      return (
        !obstacles.some((other) => overlap(zone, other)) &&
        !this.routedEdges.some(({ spot }) => overlap(zone, spot.box))
      );
    };
    const penalty = ({ box }: Spot): number => {
      if (!isFree(box) || segments.some((segment) => enters(segment, grown(box, 1)))) return Infinity;
      return (
        STRUCK_LABEL_COST * strikes(grown(box, 2), this.routedEdges) +
        (AMBIGUITY_COST / 2) * strikes(grown(box, NEAR), this.routedEdges) +
        ambiguityCost(box, segments, this.routedEdges)
      );
    };
    const gap = (edge.onCycle ? 5.5 : 3.5) + (segments[0][0].x === segments[0][1].x ? 3 : 0);
    const beside = cheapest(spotsBeside(segments, size, gap, this.centre), this.tries, penalty);
    return beside ?? spotApart(segments, size, isFree);
  }
}

/** Short edges first, since they have the fewest good routes; arrows from the initial state take what is left. */
function connectionsOf(graph: EventGraph, grid: Grid): Connection[] {
  const span = ({ from, to, edge }: Connection): number => {
    if (from === undefined) return Number.MAX_SAFE_INTEGER;
    const length = Math.abs(from.column - to.column) * 200 + Math.abs(from.y - to.y);
    return edge.kind === "po" || edge.onCycle ? length - 1 : length;
  };
  const connections = graph.mapEdges((key, edge, source, target): Connection => {
    const [from, to] = [grid.anchors.get(source), grid.anchors.get(target) as Anchor];
    return { key, edge, from, to, routes: new Routes(grid, from, to) };
  });
  return connections.sort((a, b) => span(a) - span(b));
}
