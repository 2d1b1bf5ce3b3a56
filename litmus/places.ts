import { registerRank } from "./registers.js";
import type { CodeLine, FaultPlace, Place, Proposition, Test } from "./test.js";

export type Equation = Proposition & { readonly kind: "equals" | "same" };

/** Calls `visit` on each comparison in the proposition, from left to right. */
export function forEachComparison(proposition: Proposition, visit: (comparison: Equation) => void): void {
  switch (proposition.kind) {
    case "constant":
      return;
    case "not":
      forEachComparison(proposition.operand, visit);
      return;
    case "implies":
      forEachComparison(proposition.premise, visit);
      forEachComparison(proposition.conclusion, visit);
      return;
    case "and":
    case "or":
      for (const operand of proposition.operands) forEachComparison(operand, visit);
      return;
    default:
      visit(proposition);
  }
}

/** Equal only for equal places. */
export function placeKey(place: Place): string {
  if (place.kind === "register") return `${place.core}:${place.name}`;
  if (place.kind === "fault") return place.name;
  if (place.granule !== undefined) return `tag(${place.name}${place.granule === 0 ? "" : `+${place.granule}`})`;
  return place.index === undefined ? place.name : `${place.name}[${place.index}]`;
}

export function faultPlace(fields: Omit<FaultPlace, "kind" | "name">): FaultPlace {
  const { core, label, location, cause } = fields;
  const parts = [label === undefined ? `P${core}` : `P${core}:${label}`, location, cause].filter(Boolean);
  return { kind: "fault", name: `fault(${parts.join(",")})`, ...fields };
}

/** The places that the test names after its code, perhaps with repeats. */
export function placesNamed({ locations, filter, condition }: Test): Place[] {
  const places = [...locations];
  addPlaces(condition.proposition, places);
  if (filter) addPlaces(filter, places);
  return places;
}

/** Each place that the proposition names, once. */
export function placesOf(proposition: Proposition): Place[] {
  const places: Place[] = [];
  addPlaces(proposition, places);
  return distinct(places);
}

function addPlaces(proposition: Proposition, places: Place[]): void {
  forEachComparison(proposition, (comparison) => {
    if (comparison.kind === "equals") places.push(comparison.place);
    else places.push(comparison.left, comparison.right);
  });
}

/** The registers, or a C thread's locals, that final states show of one core. */
export function observedRegisters(test: Test, core: number): string[] {
  return observedPlaces(test).flatMap((place) => (place.kind === "register" && place.core === core ? place.name : []));
}

/** The places of a final state, in herd7's order: registers, locations, tags, elements of arrays, faults. */
export function observedPlaces({ language, locations, condition }: Test): Place[] {
  const places = placesOf(condition.proposition);
  return (locations.length === 0 ? places : distinct([...locations, ...places])).sort((a, b) =>
    compare(a, b, language),
  );
}

/** For each label of a core, the number of instructions before it. */
export function labelIndices(code: readonly CodeLine[]): Map<string, number> {
  const indices = new Map<string, number>();
  let instructions = 0;
  for (const line of code) {
    if (line.kind === "label") indices.set(line.name, instructions);
    else instructions++;
  }
  return indices;
}

function distinct(places: readonly Place[]): Place[] {
  const byKey = new Map<string, Place>();
  for (const place of places) byKey.set(placeKey(place), place);
  return [...byKey.values()];
}

function compare(a: Place, b: Place, language: Test["language"]): number {
  if (a.kind === "register" && b.kind === "register") {
    const byNumber = language === "C" ? 0 : registerRank(a.name) - registerRank(b.name);
    return a.core - b.core || byNumber || compareNames(a.name, b.name);
  }
  const offsetOf = (place: Place): number => (place.kind === "memory" ? (place.index ?? place.granule ?? 0) : 0);
  if (a.kind === "fault" && b.kind === "fault" && a.core !== b.core) return a.core - b.core;
  return groupOf(a) - groupOf(b) || compareNames(a.name, b.name) || offsetOf(a) - offsetOf(b);
}

function groupOf(place: Place): number {
  if (place.kind !== "memory") return place.kind === "register" ? 0 : 4;
  return place.index !== undefined ? 3 : place.granule !== undefined ? 2 : 1;
}

function compareNames(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
