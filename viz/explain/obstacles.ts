import type { Execution } from "../../executor/execution.js";
import type { FinalValue } from "../../executor/result.js";
import { placeKey } from "../../litmus/places.js";
import { printPlace, printValueAt } from "../../litmus/print.js";
import { isAboutTags } from "../../litmus/tags.js";
import type { Place, Proposition } from "../../litmus/test.js";
import { showValue } from "../text/words.js";
import type { Obstacle } from "./explanation.js";
import type { ExplanationSearch } from "./search.js";

const PATIENCE_MS = 1_000;
const MOST_CANDIDATES = 20_000;

/** Why no candidate meets `outcome`, which none may. Each of its alternatives has an obstacle of its own. */
export function obstaclesTo(search: ExplanationSearch, outcome: Proposition): Obstacle[] {
  const alternatives = partsOf(outcome, "or");
  if (alternatives.length > 1) return alternatives.flatMap((alternative) => obstaclesTo(search, alternative));
  const parts = smallestConflict(search, partsOf(outcome, "and"));
  if (parts.length !== 1) return [{ parts }];
  const [part] = parts;
  if (part.kind === "equals" && part.place.kind !== "fault") return [{ parts, ...valuesOf(search, part) }];
  return partsOf(part, "or").length > 1 ? obstaclesTo(search, part) : [{ parts }];
}

/** The operands of a conjunction or disjunction, with negations taken inwards. */
function partsOf(proposition: Proposition, kind: "and" | "or"): Proposition[] {
  if (proposition.kind === kind) return proposition.operands.flatMap((operand) => partsOf(operand, kind));
  if (proposition.kind !== "not") return [proposition];
  const { operand } = proposition;
  if (operand.kind === "not") return partsOf(operand.operand, kind);
  if (operand.kind !== "and" && operand.kind !== "or") return [proposition];
  const operands = operand.operands.map((inner): Proposition => ({ kind: "not", operand: inner }));
  return partsOf({ kind: operand.kind === "and" ? "or" : "and", operands }, kind);
}

/** Drops each part without which the rest are still impossible. It leaves none if the test has no candidate. */
function smallestConflict(search: ExplanationSearch, parts: readonly Proposition[]): readonly Proposition[] {
  const isImpossible = (operands: readonly Proposition[]): boolean =>
    search.survey({ outcome: { kind: "and", operands }, axioms: [] }, PATIENCE_MS, () => true);
  if (isImpossible([])) return [];
  const alone = parts.find((part) => isImpossible([part]));
  if (alone) return [alone];
  return parts.reduce((kept: readonly Proposition[], part) => {
    const rest = kept.filter((other) => other !== part);
    return isImpossible(rest) ? rest : kept;
  }, parts);
}

/** What a place can end with, over all candidates, and whether the wanted value is written at all. */
function valuesOf(
  search: ExplanationSearch,
  { place, value }: Proposition & { kind: "equals" },
): Omit<Obstacle, "parts"> {
  const name = printPlace(place, search.test);
  const possible = new Map<string, FinalValue>();
  const written = new Map<string, Set<string>>();
  let sources: readonly string[] | undefined;
  const split = new Set<string>();
  let seen = 0;
  const complete = search.survey({ axioms: [] }, PATIENCE_MS, (execution) => {
    const final = execution.values[execution.places.indexOf(name)];
    possible.set(showValue(final), final);
    const here = sourcesOf(execution, place, final);
    sources = sources?.filter((location) => here.includes(location)) ?? here;
    for (const { kind, access } of execution.events) {
      if (kind !== "write" || !access) continue;
      written.set(access.location, (written.get(access.location) ?? new Set<string>()).add(showValue(access.value)));
      if (!access.whole) split.add(access.location);
    }
    return !search.options.exhaustive && ++seen >= MOST_CANDIDATES;
  });
  if (!complete) return {};
  const values = [...possible.values()].sort((a, b) => (a < b ? -1 : 1));
  const wanted = value.kind === "integer" && !isAboutTags(place) ? value.value : printValueAt(place, value);
  const isWritten = (location: string): boolean => written.get(location)?.has(showValue(wanted)) === true;
  // Where a value is computed, or put together from several writes, no one write need hold it.
  if (!sources?.length || sources.some((location) => split.has(location) || isWritten(location)))
    return { possible: values };
  return { possible: values, unwritten: { value: wanted, locations: sources } };
}

/** The locations that a place may have its final value from: itself, or those where its core read that value. */
function sourcesOf({ events }: Execution, place: Place, final: FinalValue): string[] {
  if (place.kind === "memory") return [place.granule === undefined ? place.name : placeKey(place)];
  const locations = events.flatMap(({ kind, access, origin }) =>
    kind === "read" && origin?.core === place.core && access?.value === final ? [access.location] : [],
  );
  return [...new Set(locations)];
}
