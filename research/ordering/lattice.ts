/** One way to write a site. */
export interface Grade {
  /** A bit for each kind of order that it gives, so that one grade includes another when its bits do. */
  readonly strength: number;
  /** Zero for the weakest grade of a site, and above zero for the others. */
  readonly cost: number;
}

/** For each site its grades, the weakest first. No grade comes before one that it includes. */
export type Lattice = readonly (readonly Grade[])[];

/** For each site, the index of a grade. */
export type LatticePoint = readonly number[];

export function includes(strong: Grade, weak: Grade): boolean {
  return (weak.strength & ~strong.strength) === 0;
}

export function isAtMost(lattice: Lattice, weak: LatticePoint, strong: LatticePoint): boolean {
  return lattice.every((grades, site) => includes(grades[strong[site]], grades[weak[site]]));
}

export function costOf(lattice: Lattice, point: LatticePoint): number {
  return point.reduce((sum, grade, site) => sum + lattice[site][grade].cost, 0);
}

export function weakest(lattice: Lattice): LatticePoint {
  return lattice.map(() => 0);
}

export function strongest(lattice: Lattice): LatticePoint {
  return lattice.map((grades) => grades.length - 1);
}

export function gradesWhere(grades: readonly Grade[], wanted: (grade: Grade) => boolean): number[] {
  return grades.flatMap((grade, index) => (wanted(grade) ? [index] : []));
}

/** The grades that `grade` includes, itself left out, the strongest first. */
export function gradesBelow(grades: readonly Grade[], grade: number): number[] {
  return gradesWhere(grades.slice(0, grade), (other) => includes(grades[grade], other)).reverse();
}

export function sizeOf(lattice: Lattice): number {
  return lattice.reduce((size, grades) => size * grades.length, 1);
}

/** No point comes before one that it includes. */
export function allPoints(lattice: Lattice): LatticePoint[] {
  return lattice.reduce<LatticePoint[]>(
    (points, grades) => points.flatMap((point) => grades.map((_, grade) => [...point, grade])),
    [[]],
  );
}
