export interface Point {
  readonly x: number;
  readonly y: number;
}

/** y grows downwards. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export type LineSegment = readonly [from: Point, to: Point];

export function centreOf({ left, top, right, bottom }: Box): Point {
  return { x: (left + right) / 2, y: (top + bottom) / 2 };
}

export function boxAround({ x, y }: Point, width: number, height: number): Box {
  return { left: x - width / 2, top: y - height / 2, right: x + width / 2, bottom: y + height / 2 };
}

export function grown({ left, top, right, bottom }: Box, margin: number): Box {
  return { left: left - margin, top: top - margin, right: right + margin, bottom: bottom + margin };
}

export function union(boxes: readonly Box[]): Box {
  return boxes.reduce((a, b) => ({
    left: Math.min(a.left, b.left),
    top: Math.min(a.top, b.top),
    right: Math.max(a.right, b.right),
    bottom: Math.max(a.bottom, b.bottom),
  }));
}

export function boundsOf(points: readonly Point[]): Box {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const { x, y } of points) {
    box.left = Math.min(box.left, x);
    box.top = Math.min(box.top, y);
    box.right = Math.max(box.right, x);
    box.bottom = Math.max(box.bottom, y);
  }
  return box;
}

export function overlap(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

export function segmentsOf(points: readonly Point[]): LineSegment[] {
  return points.slice(1).map((point, i) => [points[i], point]);
}

/** Not `Math.hypot`, whose last bit may differ between engines. */
export function distance(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

export function between(a: Point, b: Point, fraction: number): Point {
  return { x: a.x + (b.x - a.x) * fraction, y: a.y + (b.y - a.y) * fraction };
}

export function towards(from: Point, to: Point, length: number): Point {
  return between(from, to, length / distance(from, to));
}

/** A unit vector at right angles to the segment. */
export function normalOf([from, to]: LineSegment): Point {
  const length = distance(from, to);
  return { x: (from.y - to.y) / length, y: (to.x - from.x) / length };
}

export function moved(point: Point, direction: Point, length: number): Point {
  return { x: point.x + direction.x * length, y: point.y + direction.y * length };
}

/** The sign says on which side of the segment's line the point lies. */
function side([from, to]: LineSegment, x: number, y: number): number {
  return (to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x);
}

export function enters(segment: LineSegment, { left, top, right, bottom }: Box): boolean {
  const [from, to] = segment;
  if (Math.max(from.x, to.x) <= left || Math.min(from.x, to.x) >= right) return false;
  if (Math.max(from.y, to.y) <= top || Math.min(from.y, to.y) >= bottom) return false;
  const onOneDiagonal = side(segment, left, top) * side(segment, right, bottom) < 0;
  return onOneDiagonal || side(segment, right, top) * side(segment, left, bottom) < 0;
}

export function cross(a: LineSegment, b: LineSegment): boolean {
  const separates = (line: LineSegment, [p, q]: LineSegment): boolean =>
    side(line, p.x, p.y) * side(line, q.x, q.y) < 0;
  return separates(a, b) && separates(b, a);
}

export function distanceTo(point: Point, [from, to]: LineSegment): number {
  const dx = to.x - from.x;
  const dy = to.y - from.y;
  const fraction = ((point.x - from.x) * dx + (point.y - from.y) * dy) / (dx * dx + dy * dy);
  return distance(point, between(from, to, Math.max(0, Math.min(1, fraction))));
}

/** Coordinates are written to a tenth of a pixel. */
export function rounded(value: number): number {
  return Math.round(value * 10) / 10 + 0;
}
