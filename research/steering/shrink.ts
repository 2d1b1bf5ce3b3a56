import { printCycle } from "../../generate/aarch64/edges.js";
import { NATURAL_SIZE, naturalOf, resized } from "../../generate/aarch64/sizes.js";
import { historyOf } from "../../generate/aarch64/values.js";
import { PROGRAM_ORDER } from "../../generate/aarch64/vocabulary.js";
import { changesLocation, rotated } from "../../generate/cycles/cycle.js";
import { normalise } from "../../generate/cycles/name.js";
import { planOf } from "../../generate/cycles/plan.js";
import { type AArch64Cycle, type AArch64Link, type Alphabet, accessComplexity, linkComplexity } from "./alphabet.js";
import { sizeOf, wellFormed } from "./well-formed.js";

/** One access more outweighs any choice of instructions. */
const ACCESS_WEIGHT = 1000;
const MOST_CUT = 3;
/** `wellFormed` works out which. */
const COMMUNICATION: AArch64Link = { kind: "rf", external: true };

/** Those of its test: also a store between exclusives, and the loads of a core that watches the order of writes. */
export function accessesIn(cycle: AArch64Cycle): number {
  const plan = planOf(cycle);
  const watched = plan.locations.map((location) => historyOf(plan, location)).filter((each) => each.needsObserver);
  const between = cycle.filter(({ access }) => access.update?.storesBetween).length;
  return watched.reduce((sum, { values }) => sum + values.length - 2, sizeOf(cycle) + between);
}

export function complexityOf(cycle: AArch64Cycle): number {
  const parts = cycle.reduce((sum, { access, link }) => sum + accessComplexity(access) + linkComplexity(link), 0);
  return accessesIn(cycle) * ACCESS_WEIGHT + parts;
}

/** Takes accesses out, and makes the rest plainer, until no one such step leaves a cycle that still `shows`. */
export function shrink(start: AArch64Cycle, alphabet: Alphabet, shows: (cycle: AArch64Cycle) => boolean): AArch64Cycle {
  const tried = new Set<string>();
  const isNew = (cycle: AArch64Cycle): boolean => tried.size < tried.add(printCycle(normalise(cycle))).size;
  for (let best = start; ; ) {
    const limit = complexityOf(best);
    const plainer = [...variantsOf(best, alphabet)]
      .flatMap((draft) => [wellFormed(draft) ?? []].filter((cycle) => cycle.length > 0))
      .map((cycle) => ({ cycle, complexity: complexityOf(cycle) }))
      .filter(({ complexity }) => complexity < limit)
      .sort((a, b) => a.complexity - b.complexity)
      .find(({ cycle }) => isNew(cycle) && shows(cycle));
    if (plainer === undefined) return best;
    best = plainer.cycle;
  }
}

function* variantsOf(cycle: AArch64Cycle, alphabet: Alphabet): Generator<AArch64Cycle> {
  yield* editsOf(cycle, alphabet);
  if (!cycle.some(({ access }) => access.resized || access.pair)) return;
  // Mixed sizes may only stand in for some plainer ordering, and go all at once or not at all.
  const natural = cycle.map(({ access, link }) => ({
    access: access.pair ? alphabet.plain[access.role === "load" ? "R" : "W"] : naturalOf(access),
    link,
  }));
  const apart = natural.map(({ access, link }) => ({ access, link: link.kind === "po" ? at(link, false) : link }));
  for (const unmixed of [natural, apart]) yield* [unmixed, ...editsOf(unmixed, alphabet)];
  const otherWord: Readonly<Record<number, string>> = { 0: "w4", 4: "w0" };
  const mirrored = cycle.map(({ access, link }) => ({
    access: access.bytes.size === 4 ? resized(access, otherWord[access.bytes.offset]) : access,
    link,
  }));
  yield* [mirrored, ...editsOf(mirrored, alphabet)];
}

/** Each changes one access or one edge, or cuts out a few accesses in a row. */
function* editsOf(cycle: AArch64Cycle, alphabet: Alphabet): Generator<AArch64Cycle> {
  const common = alphabet.orders.filter((order) => linkComplexity({ kind: "po", order, sameLocation: false }) < 3);
  for (const start of cycle.keys()) {
    const [{ access, link }, ...rest] = rotated(cycle, start);
    const sameLocation = !changesLocation(link);
    for (const kind of alphabet.accesses) {
      const own = resized(kind, access.resized?.size ?? NATURAL_SIZE);
      const fits = access.update || kind.role === access.role;
      if (fits) yield [{ access: own, link }, ...rest];
    }
    for (const size of ["w0", "w4", "q0"]) yield [{ access: resized(access, size), link }, ...rest];
    if (link.kind === "po") {
      const akin = alphabet.orders.filter(
        ({ through, barrier }) =>
          through === link.order.through && barrier?.slice(-2) === link.order.barrier?.slice(-2),
      );
      for (const order of [...common, ...akin]) yield [{ access, link: { kind: "po", order, sameLocation } }, ...rest];
    }
    yield [{ access, link: at(link, false) }, ...rest];
    for (let cut = 1; cut <= Math.min(MOST_CUT, rest.length - 1); cut++) {
      const bare = [PROGRAM_ORDER, alphabet.fullBarrier].map((order) => ({ kind: "po", order, sameLocation }) as const);
      const bridges = [link, ...rest.slice(0, cut).map((step) => step.link), ...bare];
      for (const bridge of [COMMUNICATION, ...bridges.flatMap((each) => [at(each, false), at(each, true)])])
        yield [{ access, link: bridge }, ...rest.slice(cut)];
    }
  }
}

/** The same edge of one core, to the same location or to another. */
function at(link: AArch64Link, sameLocation: boolean): AArch64Link {
  if (link.kind === "po") return { ...link, sameLocation };
  return link.external ? link : { kind: "po", order: PROGRAM_ORDER, sameLocation };
}
