import {
  allPoints,
  costOf,
  gradesBelow,
  gradesWhere,
  includes,
  isAtMost,
  type Lattice,
  type LatticePoint,
  weakest,
} from "./lattice.js";

/** Whether a test has enough order at this point. Asking again about a point must be cheap. */
export type Suffices = (point: LatticePoint) => boolean;

/** The sufficient points that include no cheaper one, the cheapest first, by trying them all. It assumes nothing. */
export function* tryEveryPoint(lattice: Lattice, suffices: Suffices): Generator<LatticePoint> {
  const found: LatticePoint[] = [];
  for (const point of allPoints(lattice).sort((a, b) => costOf(lattice, a) - costOf(lattice, b))) {
    if (found.some((other) => isAtMost(lattice, other, point)) || !suffices(point)) continue;
    found.push(point);
    yield point;
  }
}

/**
 * The same points, provided that more order never hurts. Each is tried before it is yielded, whether or not that holds.
 *
 * It is a search for hitting sets that learns the sets as it goes. A point that fails is strengthened for as long as
 * it still fails; every sufficient point must then go beyond that dead end at some site.
 */
export function* learnDeadEnds(lattice: Lattice, suffices: Suffices): Generator<LatticePoint> {
  const floors = costFloors(lattice);
  const deadEnds: LatticePoint[] = [];
  const found: LatticePoint[] = [];
  const frontier = new Frontier();
  const enqueue = (point: LatticePoint): void => {
    const spent = point.reduce((sum, grade, site) => sum + floors[site][grade], 0);
    frontier.push({
      point,
      spent,
      bound: spent + costToEscape(lattice, floors, point, deadEnds),
      known: deadEnds.length,
    });
  };
  const seen = new Set<string>();
  enqueue(weakest(lattice));
  for (let next = frontier.pop(); next !== undefined; next = frontier.pop()) {
    const { point } = next;
    if (found.some((other) => isAtMost(lattice, other, point))) continue;
    if (next.known < deadEnds.length) {
      enqueue(point);
      continue;
    }
    let deadEnd = deadEnds.find((end) => isAtMost(lattice, point, end));
    if (deadEnd === undefined && suffices(point)) {
      const least = descend(lattice, point, suffices);
      found.push(least);
      yield cheapened(lattice, least, suffices);
      continue;
    }
    if (deadEnd === undefined) {
      deadEnd = ascend(lattice, point, suffices);
      deadEnds.push(deadEnd);
    }
    for (const [site, grade] of escapes(lattice, point, deadEnd)) {
      const stronger = point.with(site, grade);
      if (seen.has(stronger.join())) continue;
      seen.add(stronger.join());
      enqueue(stronger);
    }
  }
}

/** A cost table may price a grade above a stronger one, so a grade's floor is the least price of having it. */
function costFloors(lattice: Lattice): number[][] {
  return lattice.map((grades) =>
    grades.map((grade) => Math.min(...grades.filter((other) => includes(other, grade)).map((other) => other.cost))),
  );
}

/** The single changes that strengthen `point` and take it out from under `deadEnd`. */
function escapes(lattice: Lattice, point: LatticePoint, deadEnd: LatticePoint): [site: number, grade: number][] {
  return lattice.flatMap((grades, site) =>
    gradesWhere(grades, (grade) => includes(grade, grades[point[site]]) && !includes(grades[deadEnd[site]], grade)).map(
      (grade): [number, number] => [site, grade],
    ),
  );
}

/** A lower bound: dead ends whose escapes share no site must each be paid for. */
function costToEscape(
  lattice: Lattice,
  floors: readonly number[][],
  point: LatticePoint,
  deadEnds: readonly LatticePoint[],
): number {
  const used = new Set<number>();
  let total = 0;
  for (const deadEnd of deadEnds) {
    if (!isAtMost(lattice, point, deadEnd)) continue;
    const ways = escapes(lattice, point, deadEnd);
    if (ways.some(([site]) => used.has(site))) continue;
    for (const [site] of ways) used.add(site);
    total += Math.min(...ways.map(([site, grade]) => floors[site][grade] - floors[site][point[site]]));
  }
  return total;
}

function ascend(lattice: Lattice, failing: LatticePoint, suffices: Suffices): LatticePoint {
  return lattice.reduce((point, grades, site) => {
    const above = gradesWhere(grades, (grade) => includes(grade, grades[point[site]]));
    return point.with(site, above.findLast((grade) => !suffices(point.with(site, grade))) ?? point[site]);
  }, failing);
}

/** Ends where no single site can be weaker. */
function descend(lattice: Lattice, point: LatticePoint, suffices: Suffices): LatticePoint {
  for (const [site, grades] of lattice.entries()) {
    const grade = gradesBelow(grades, point[site]).find((lower) => suffices(point.with(site, lower)));
    if (grade !== undefined) return descend(lattice, point.with(site, grade), suffices);
  }
  return point;
}

function cheapened(lattice: Lattice, least: LatticePoint, suffices: Suffices): LatticePoint {
  const point = lattice.map((grades, site) =>
    gradesWhere(grades, (grade) => includes(grade, grades[least[site]])).reduce((best, grade) =>
      grades[grade].cost < grades[best].cost ? grade : best,
    ),
  );
  return suffices(point) ? point : least;
}

interface Candidate {
  readonly point: LatticePoint;
  readonly spent: number;
  /** No sufficient point that includes this one costs less. */
  readonly bound: number;
  /** How many dead ends the bound takes into account. */
  readonly known: number;
}

/** Gives the lowest bound first; among equals the nearest to an answer, and then the oldest. */
class Frontier {
  private readonly worstFirst: Candidate[] = [];

  push(candidate: Candidate): void {
    if (candidate.bound === Infinity) return;
    let low = 0;
    for (let high = this.worstFirst.length; low < high; ) {
      const middle = (low + high) >> 1;
      const other = this.worstFirst[middle];
      if ((other.bound - candidate.bound || candidate.spent - other.spent) > 0) low = middle + 1;
      else high = middle;
    }
    this.worstFirst.splice(low, 0, candidate);
  }

  pop(): Candidate | undefined {
    return this.worstFirst.pop();
  }
}
