import type { Anchor, Grid, GridColumn } from "./columns.js";
import { centreOf, distance, type Point } from "./plane.js";

/** A way that an edge might go. Its corners are rounded when it is painted. */
export interface Route {
  readonly points: readonly Point[];
  /** How bad it would look in an empty picture, in pixels of needless length. */
  readonly cost: number;
}

/** A route that turns in a gutter keeps this far from the columns, where nothing can be in its way. */
const STUB = 22;
const TRACK = 16;
const BEND_COST = 14;
const INITIAL_LENGTH = 34;

type Side = -1 | 1;
const SIDES: readonly Side[] = [-1, 1];

/** An arrow that meets a card's side at a sharp angle scrapes along it. */
function steepness(from: Point, to: Point): number {
  return from.x === to.x ? 0 : 14 * Math.max(0, Math.abs((to.y - from.y) / (to.x - from.x)) - 1.4);
}

/** Joins pieces, each of which may bring a cost of its own. */
function join(...pieces: readonly Route[]): Route {
  const points: Point[] = [];
  let cost = 0;
  for (const piece of pieces) {
    cost += piece.cost;
    for (const point of piece.points) {
      const count = points.length;
      const isLevel = count > 1 && points[count - 1].y === point.y && points[count - 2].y === point.y;
      if (isLevel) points[count - 1] = point;
      else if (count === 0 || distance(points[count - 1], point) > 0) points.push(point);
    }
  }
  const last = points.length - 1;
  for (let i = 0; i < last; i++) cost += distance(points[i], points[i + 1]) / 4;
  cost += steepness(points[0], points[1]) + steepness(points[last - 1], points[last]) + BEND_COST * (last - 1);
  return { points, cost };
}

function at(x: number, y: number, cost = 0): Route {
  return { points: [{ x, y }], cost };
}

function reversed({ points, cost }: Route): Route {
  return { points: points.toReversed(), cost };
}

function edgeOf({ left, right }: Pick<GridColumn, "left" | "right">, side: Side): number {
  return side < 0 ? left : right;
}

function sidePorts({ box, y }: Anchor, side: Side): Route[] {
  return [0, -8, 8, 16, 24]
    .filter((offset) => y + offset >= box.top + 4 && y + offset <= box.bottom - 4)
    .map((offset) => at(edgeOf(box, side), y + offset, Math.abs(offset) * 0.6));
}

function stubbed(port: Route, side: Side, length = STUB): Route {
  const [{ x, y }] = port.points;
  return { points: [...port.points, { x: x + side * length, y }], cost: port.cost };
}

/** The side of a column on which there is likely to be room. */
function sideCost(grid: Grid, column: number, side: Side): number {
  if (grid.columns[column + side] === undefined) return side < 0 ? 1 : 0;
  return 12;
}

/** Straight down or up, between neighbours in a column or in an instruction. */
function uprights(grid: Grid, from: Anchor, to: Anchor): Route[] {
  const [upper, lower] = from.y < to.y ? [from, to] : [to, from];
  const { cards } = grid.columns[from.column];
  const inner = from.card === to.card;
  const neighbours = inner
    ? from.card.events.some(({ box }, i) => box === upper.box && from.card.events[i + 1]?.box === lower.box)
    : upper.ownsBottom && lower.ownsTop && cards[cards.indexOf(upper.card) + 1] === lower.card;
  if (!neighbours) return [];
  const [top, bottom] = inner ? [upper.box.bottom, lower.box.top] : [upper.card.box.bottom, lower.card.box.top];
  return [0, 20, -20, 36, -36].map((offset) => {
    const x = centreOf(from.box).x + offset;
    const route = join(at(x, top, Math.abs(offset) / 4), at(x, bottom));
    return upper === from ? route : reversed(route);
  });
}

/** Out of one side of a column and back into it. */
function brackets(grid: Grid, from: Anchor, to: Anchor): Route[] {
  return SIDES.flatMap((side) => {
    const neighbour = grid.columns[from.column + side];
    const room = neighbour ? Math.abs(edgeOf(neighbour, -side as Side) - edgeOf(from.box, side)) - STUB : Infinity;
    const reaches = [0, 1, 2, 3, 5, 7].map((track) => STUB + track * TRACK).filter((reach) => reach <= room);
    const bias = { points: [], cost: sideCost(grid, from.column, side) };
    return pairs(sidePorts(from, side), sidePorts(to, side)).flatMap(([exit, entry]) =>
      reaches.map((reach) => join(bias, stubbed(exit, side, reach), reversed(stubbed(entry, side, reach)))),
    );
  });
}

function pairs<T>(firsts: readonly T[], seconds: readonly T[]): [T, T][] {
  return firsts.flatMap((first) => seconds.map((second): [T, T] => [first, second]));
}

/** Heights at which an edge might pass the columns between its ends. Those beyond all cards are always free. */
function lanes(passed: readonly GridColumn[], from: Anchor, to: Anchor): number[] {
  const boxes = passed.flatMap(({ cards }) => cards.map((card) => card.box));
  const floor = Math.max(...boxes.map((box) => box.bottom));
  const isFree = (y: number): boolean => boxes.every((box) => y < box.top - 10 || y > box.bottom + 10);
  const detour = (y: number): number => Math.abs(y - from.y) + Math.abs(y - to.y);
  const under = [...boxes, from.card.box, to.card.box].flatMap(({ bottom }) => [bottom + STUB, bottom + 11]);
  const near = [...new Set([from.y, to.y, ...under])].filter(isFree).sort((a, b) => detour(a) - detour(b));
  const tracks = [0, 1, 2, 3].map((track) => STUB + track * TRACK * 1.5);
  return [
    ...new Set([
      ...near.slice(0, 6),
      ...tracks.map((track) => floor + track),
      ...tracks.slice(0, 2).map((track) => -track),
    ]),
  ];
}

/** From a node to where a lane starts, just before the next column on `side`. */
function ramps(grid: Grid, anchor: Anchor, side: Side, lane: number): Route[] {
  const start = { x: edgeOf(grid.columns[anchor.column + side], -side as Side) - side * STUB, y: lane };
  const ports = sidePorts(anchor, side);
  const routes = [...ports, stubbed(ports[0], side)].map(({ points, cost }) => ({ points: [...points, start], cost }));
  const { box } = anchor.card;
  const below = anchor.ownsBottom && lane >= box.bottom + STUB;
  if (!below && !(anchor.ownsTop && lane <= box.top - STUB)) return routes;
  const turns = [0, 24, 38].map((offset) => {
    const x = centreOf(box).x + side * offset;
    return { points: [{ x, y: below ? box.bottom : box.top }, { x, y: lane }, start], cost: offset / 3 - 28 };
  });
  return [...routes, ...turns];
}

function sideOf(from: Anchor, to: Anchor): Side {
  return from.column < to.column ? 1 : -1;
}

function facingPorts(from: Anchor, to: Anchor): [Route, Route][] {
  return pairs(sidePorts(from, sideOf(from, to)), sidePorts(to, sideOf(to, from)));
}

function straights(from: Anchor, to: Anchor): Route[] {
  return facingPorts(from, to).map(([exit, entry]) => {
    const rise = Math.abs(exit.points[0].y - entry.points[0].y);
    const askew = { points: [], cost: rise > 0 && rise < 10 ? 10 : 0 };
    return join(askew, exit, entry);
  });
}

/** From low in one column, under the short columns between, to the foot of a card that is higher up. */
function underpasses(from: Anchor, to: Anchor): Route[] {
  const [upper, lower] = from.y < to.y ? [from, to] : [to, from];
  const { box } = upper.card;
  if (Math.abs(from.column - to.column) < 2 || !upper.ownsBottom || lower.y < box.bottom + STUB) return [];
  const foot = at(centreOf(box).x + sideOf(upper, lower) * 20, box.bottom);
  const routes = sidePorts(lower, sideOf(lower, upper)).map((port) => join(port, foot));
  return lower === from ? routes : routes.map(reversed);
}

function detours(grid: Grid, from: Anchor, to: Anchor): Route[] {
  const [side, back] = [sideOf(from, to), sideOf(to, from)];
  const passed = grid.columns.slice(Math.min(from.column, to.column) + 1, Math.max(from.column, to.column));
  if (passed.length === 0) {
    return facingPorts(from, to).map(([exit, entry]) => join(stubbed(exit, side), reversed(stubbed(entry, back))));
  }
  return lanes(passed, from, to).flatMap((lane) =>
    pairs(ramps(grid, from, side, lane), ramps(grid, to, back, lane)).map(([on, off]) => join(on, reversed(off))),
  );
}

/** Short arrows that start in the open. */
function arrivals(grid: Grid, to: Anchor): Route[] {
  return SIDES.flatMap((side) =>
    sidePorts(to, side).flatMap((port) => {
      const [{ x, y }] = port.points;
      const cost = sideCost(grid, to.column, side);
      return [0, -16, 16].map((rise) => join(at(x + side * INITIAL_LENGTH, y + rise, cost + Math.abs(rise) / 2), port));
    }),
  );
}

function cheapestFirst(routes: Route[]): Route[] {
  return routes.sort((a, b) => a.cost - b.cost);
}

/** The routes of one edge. An absent `from` is the initial state. */
export class Routes {
  readonly straight: readonly Route[];
  private readonly listBent: () => Route[];
  private listed?: readonly Route[];

  constructor(grid: Grid, from: Anchor | undefined, to: Anchor) {
    if (from === undefined) {
      this.straight = cheapestFirst(arrivals(grid, to));
      this.listBent = () => [];
    } else {
      const isInColumn = from.column === to.column;
      this.straight = cheapestFirst(
        isInColumn ? uprights(grid, from, to) : [...straights(from, to), ...underpasses(from, to)],
      );
      this.listBent = () => (isInColumn ? brackets(grid, from, to) : detours(grid, from, to));
    }
  }

  /** Slow to list. At least one keeps to the gutters and the floor, and so passes through no card. */
  all(): readonly Route[] {
    this.listed ??= cheapestFirst([...this.straight, ...this.listBent()]);
    return this.listed;
  }
}
