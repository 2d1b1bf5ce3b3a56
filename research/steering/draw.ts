/**
 * Cycles built around the clauses in which two models differ. Each starts from a path that leads through a changed
 * clause to an axiom. An edge often matters only beside another, so the path may get one more of the model's on each
 * side. Communication and full barriers then close it.
 */
import type { RunOptions } from "../../executor/options.js";
import { printCycle } from "../../generate/aarch64/edges.js";
import { changesLocation, isExternal } from "../../generate/cycles/cycle.js";
import { normalise } from "../../generate/cycles/name.js";
import { planOf } from "../../generate/cycles/plan.js";
import type { Model } from "../../model/model.js";
import { type Both, mapBoth } from "../compare.js";
import type { AArch64Cycle, Alphabet } from "./alphabet.js";
import { Chain } from "./chain.js";
import { type Clause, decidingAxioms } from "./clauses.js";
import { type ClausePath, PathFinder } from "./paths.js";
import { probe } from "./probes.js";
import { Random } from "./random.js";
import { sizeOf } from "./well-formed.js";

export const LARGEST_CYCLE = 10;
const MOST_AT_LOCATION = { accesses: 5, writes: 3 };
/** Attempts at a path: for all the changes together, and the bounds for each. */
const ATTEMPTS = { all: 8000, least: 40, most: 1000 };
/** The share of cycles that are drawn from all of a model, in case its paths mislead. */
const UNSTEERED = 0.1;
/** For each side of a path. */
const PADDED = 0.4;
/** So many draws in a row with no new cycle mean that few are left. */
const PATIENCE = 5000;

/** Different cycles in diy7's edge names, the likelier ones first, and always in the same order. */
export function* steeredCycles(
  models: Both<Model>,
  clauses: readonly Clause[],
  alphabet: Alphabet,
  options: RunOptions,
): Generator<string> {
  const random = new Random();
  const changes = clauses.flatMap((clause) => clause.changes.flat()).length;
  const attempts = Math.max(ATTEMPTS.least, Math.min(ATTEMPTS.most, ATTEMPTS.all / changes));
  const finders = mapBoth(models, (model) => {
    const roots = decidingAxioms(model).map(({ term }) => term);
    return new PathFinder(roots, probe(alphabet, { ...options, model, timeout: undefined }), random);
  });
  const anyPaths = finders.flatMap((finder) => finder.paths(ATTEMPTS.most));
  const pads = anyPaths.filter(({ links }) => links === 1).map((path) => ({ path, weight: worthAsPad(path) }));
  const pad = (): ClausePath | undefined => random.pick(pads, ({ weight }) => weight)?.path;
  const targets = clauses
    .flatMap((clause) => finders.flatMap((each, side) => clause.changes[side].map((one) => each.paths(attempts, one))))
    .filter((paths) => paths.length > 0)
    .map(byLength);
  const everything = byLength(anyPaths);

  function draw(): AArch64Cycle | undefined {
    const groups = (random.chance(UNSTEERED) ? undefined : random.pick(targets)) ?? everything;
    const path = random.pick(random.pick(groups, ([{ links }]) => 0.4 ** links) ?? []);
    if (path === undefined) return undefined;
    const [before, after] = [0, 1].map(() => random.chance(PADDED));
    const takesAny = random.chance(UNSTEERED);
    // A failure tries again with the same plan, or the plans that are easiest to close would crowd out the rest.
    for (let attempt = 0; attempt < 20; attempt++) {
      const chain = new Chain(alphabet, random);
      const parts = [before ? pad() : undefined, path, after ? pad() : undefined];
      const cycle = parts.every((part) => part === undefined || chain.follow(part)) ? chain.close() : undefined;
      if (cycle !== undefined && isQuick(cycle) && (isPromising(cycle) || takesAny)) return cycle;
    }
    return undefined;
  }

  const seen = new Set<string>();
  for (let misses = 0; misses < PATIENCE; misses++) {
    const cycle = draw();
    const edges = cycle && printCycle(normalise(cycle));
    if (edges === undefined || seen.has(edges)) continue;
    seen.add(edges);
    misses = 0;
    yield edges;
  }
}

/** The executions to compare grow with the factorial of a location's accesses. */
function isQuick(cycle: AArch64Cycle): boolean {
  const { threads, locations } = planOf(cycle);
  const isCalm = (place: string): boolean => {
    const kinds = threads.flat().flatMap(({ kind, location }) => (location === place ? kind : []));
    const writes =
      kinds.filter(({ role }) => role !== "load").length + kinds.filter(({ update }) => update?.storesBetween).length;
    return kinds.length <= MOST_AT_LOCATION.accesses && writes <= MOST_AT_LOCATION.writes;
  };
  return sizeOf(cycle) <= LARGEST_CYCLE && locations.every(isCalm);
}

/** Nearly every model forbids a cycle that stays on one core, or on one run of bytes. */
function isPromising(cycle: AArch64Cycle): boolean {
  return (
    cycle.some(({ link }) => isExternal(link)) &&
    cycle.some(({ access, link }) => access.resized || changesLocation(link))
  );
}

/** A barrier orders the rest of the chain too, and communication leaves it: neither brings out what the path alone does. */
function worthAsPad({ stretches }: ClausePath): number {
  const links = stretches.flat().flatMap(({ moves }) => moves.flatMap((move) => ("link" in move ? move.link : [])));
  return links.some((link) => link.kind === "po" && link.order.barrier === undefined) ? 1 : 0.25;
}

function byLength(paths: readonly ClausePath[]): ClausePath[][] {
  return Array.from(new Set(paths.map(({ links }) => links)), (length) =>
    paths.filter(({ links }) => links === length),
  );
}
