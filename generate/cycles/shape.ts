import type { Direction } from "./cycle.js";

/** The field's names for cycles, by the directions with which each thread is entered and left. */
const PATTERNS: ReadonlyMap<string, string> = new Map([
  ["MP", "WW+RR"],
  ["SB", "WR+WR"],
  ["LB", "RW+RW"],
  ["R", "WW+WR"],
  ["S", "WW+RW"],
  ["2+2W", "WW+WW"],
  ["WRC", "W+RW+RR"],
  ["RWC", "W+RR+WR"],
  ["WWC", "W+RW+RW"],
  ["WRW+WR", "W+RW+WR"],
  ["WRR+2W", "W+RR+WW"],
  ["WRW+2W", "W+RW+WW"],
  ["ISA2", "WW+RW+RR"],
  ["W+RWC", "WW+RR+WR"],
  ["3.SB", "WR+WR+WR"],
  ["3.LB", "RW+RW+RW"],
  ["3.2W", "WW+WW+WW"],
  ["Z6.0", "WW+RW+WR"],
  ["Z6.1", "WW+WW+RW"],
  ["Z6.2", "WW+RW+RW"],
  ["Z6.3", "WW+WW+RR"],
  ["Z6.4", "WW+WR+WR"],
  ["Z6.5", "WW+WW+WR"],
  ["IRIW", "W+RR+W+RR"],
  ["IRRWIW", "W+RR+W+RW"],
  ["IRWIW", "W+RW+W+RW"],
  ["4.SB", "WR+WR+WR+WR"],
  ["4.LB", "RW+RW+RW+RW"],
  ["4.2W", "WW+WW+WW+WW"],
]);

const ONE_LOCATION_PATTERNS: ReadonlyMap<string, string> = new Map([
  ["CoWW", "WW"],
  ["CoRW1", "RW"],
  ["CoWR0", "WR"],
  ["CoRR", "W+RR"],
  ["CoRW2", "W+RW"],
  ["CoWR", "W+WR"],
]);

export const SHAPE_NAMES: readonly string[] = [...PATTERNS.keys(), ...ONE_LOCATION_PATTERNS.keys()];

export interface Shape {
  readonly threads: readonly (readonly Direction[])[];
  readonly oneLocation: boolean;
}

export function shapeNamed(name: string): Shape | undefined {
  const pattern = PATTERNS.get(name) ?? ONE_LOCATION_PATTERNS.get(name);
  if (pattern === undefined) return undefined;
  const threads = pattern.split("+").map((thread) => [...thread] as Direction[]);
  return { threads, oneLocation: ONE_LOCATION_PATTERNS.has(name) };
}

const NAMES = new Map([...PATTERNS].map(([name, pattern]) => [pattern, name]));
const ONE_LOCATION_NAMES = new Map([...ONE_LOCATION_PATTERNS].map(([name, pattern]) => [pattern, name]));

/** A pattern with no name of its own stands for itself. */
export function nameOfPattern(pattern: string, oneLocation: boolean): string {
  return (oneLocation ? ONE_LOCATION_NAMES.get(pattern) : undefined) ?? NAMES.get(pattern) ?? pattern;
}
