import { type Box, between, boxAround, distance, type LineSegment, moved, normalOf, type Point } from "./plane.js";

/** A place where a label might go. */
export interface Spot {
  readonly box: Box;
  readonly cost: number;
  readonly leader?: LineSegment;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

const FRACTIONS = [0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78, 0.14, 0.86];
const LEADER_COST = 400;

/** Spots on both sides of each segment, cheapest first: mid-way along the longest, on the side away from `centre`. */
export function spotsBeside(
  segments: readonly LineSegment[],
  { width, height }: Size,
  gap: number,
  centre: Point,
): Spot[] {
  const longest = Math.max(...segments.map((segment) => distance(...segment)));
  const spots = segments.flatMap((segment) => {
    const normal = normalOf(segment);
    const reach = (Math.abs(normal.x) * width + Math.abs(normal.y) * height) / 2 + gap;
    const shortness = 12 * (1 - distance(...segment) / longest);
    return FRACTIONS.flatMap((fraction) =>
      [reach, -reach].map((offset): Spot => {
        const foot = between(...segment, fraction);
        const middle = moved(foot, normal, offset);
        const outward =
          normal.y === 0 ? Math.abs(middle.x - centre.x) > Math.abs(foot.x - centre.x) : middle.y < foot.y;
        const cost = 30 * Math.abs(fraction - 0.5) + shortness + (outward ? 0 : 4);
        return { box: boxAround(middle, width, height), cost };
      }),
    );
  });
  return spots.sort((a, b) => a.cost - b.cost);
}

const DIRECTIONS: readonly Point[] = [-1, 0, 1]
  .flatMap((y) => [-1, 0, 1].map((x) => ({ x, y })))
  .filter(({ x, y }) => x !== 0 || y !== 0);

/** Searches ever further from the arrow. It must end, since the page has no edge. */
export function spotApart(segments: readonly LineSegment[], size: Size, isFree: (box: Box) => boolean): Spot {
  const feet = segments.map((segment) => between(...segment, 0.5));
  for (let reach = 12; ; reach *= 1.3) {
    for (const foot of feet) {
      for (const direction of DIRECTIONS) {
        const end = moved(foot, direction, reach);
        const middle = { x: end.x + (direction.x * size.width) / 2, y: end.y + (direction.y * size.height) / 2 };
        const box = boxAround(middle, size.width, size.height);
        if (isFree(box)) return { box, cost: LEADER_COST, leader: [foot, end] };
      }
    }
  }
}
