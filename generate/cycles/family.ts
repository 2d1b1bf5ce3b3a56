import { plainError } from "../../litmus/diagnostic.js";
import {
  type BareCycle,
  type BareStep,
  type Bounds,
  bareCyclesOfShapes,
  bareCyclesWithin,
  communicates,
  symmetryOf,
} from "./bare.js";
import {
  type AccessKind,
  type Cycle,
  type CycleStep,
  communicationBetween,
  type Link,
  type OrderKind,
  overlap,
  type Role,
} from "./cycle.js";
import type { Shape } from "./shape.js";

interface Alphabet<A extends AccessKind, O extends OrderKind> {
  readonly accesses: readonly A[];
  /** Include one named `po` for bare program order. */
  readonly orders: readonly O[];
  /** Whether the order may stand between the two: a dependency needs a result to start from. By default it may. */
  readonly joins?: (from: A, order: O, to: A) => boolean;
  /** Whether the two may access one location, as when they are equally wide. By default they may. */
  readonly shares?: (first: A, second: A) => boolean;
}

/** Every cycle within some bounds, or every cycle of some shapes (see `shapeNamed`), over an alphabet. */
export type Family<A extends AccessKind, O extends OrderKind> = Alphabet<A, O> &
  (Bounds | { readonly shapes: readonly Shape[] });

/** The ways to fill one place of a bare cycle: `moves[a]` go from its a-th kind of access to the next place's `next`-th. */
type Moves<A extends AccessKind, O extends OrderKind> = readonly (readonly {
  readonly step: CycleStep<A, O>;
  readonly next: number;
  /** Unique within the place, and the same in places that a symmetry exchanges. */
  readonly rank: number;
}[])[];

/** No two are rotations of each other, and so no two tests differ only in the names of threads and locations. */
export function* cyclesOf<A extends AccessKind, O extends OrderKind>(family: Family<A, O>): Generator<Cycle<A, O>> {
  for (const bareCycle of bareCyclesOf(family)) {
    const places = movesOf(bareCycle, family);
    const period = bareCycle.length / symmetryOf(bareCycle);
    for (let first = 0; first < places[0].length; first++) yield* closedWalks(places, first, period);
  }
}

/** A few seconds of counting. */
const MOST_BARE_CYCLES = 100_000;

/** As many as `cyclesOf` yields, in time that depends on the bare cycles and not on the answer. */
export function countCycles<A extends AccessKind, O extends OrderKind>(family: Family<A, O>): bigint {
  let total = 0n;
  let bareCycles = 0;
  for (const bareCycle of bareCyclesOf(family)) {
    if (++bareCycles > MOST_BARE_CYCLES) {
      throw plainError(
        `this family has more than ${MOST_BARE_CYCLES} shapes, too many to count; narrow its bounds`,
        "limit",
      );
    }
    const places = movesOf(bareCycle, family);
    const symmetry = symmetryOf(bareCycle);
    // Burnside's lemma: a rotation fixes the walks that repeat with its period.
    let fixed = 0n;
    for (let turn = 1; turn <= symmetry; turn++) {
      fixed += countClosedWalks(places.slice(0, (bareCycle.length / symmetry) * gcd(turn, symmetry)));
    }
    total += fixed / BigInt(symmetry);
  }
  return total;
}

const ROLES: readonly Role[] = ["store", "load", "update"];

function bareCyclesOf<A extends AccessKind, O extends OrderKind>(family: Family<A, O>): Iterable<BareCycle> {
  const roles = ROLES.filter((role) => family.accesses.some((access) => access.role === role));
  return "shapes" in family ? bareCyclesOfShapes(family.shapes, roles) : bareCyclesWithin(family, roles);
}

function movesOf<A extends AccessKind, O extends OrderKind>(
  bareCycle: BareCycle,
  { accesses, orders, joins = () => true, shares = () => true }: Alphabet<A, O>,
): Moves<A, O>[] {
  const kinds = bareCycle.map((bareStep) => accesses.filter((access) => access.role === bareStep.role));
  return bareCycle.map((bareStep, i) => {
    const following = (i + 1) % bareCycle.length;
    const links = linksOf(bareCycle, bareStep, bareCycle[following], orders);
    let rank = 0;
    return kinds[i].map((access) =>
      links.flatMap(({ link, order }) => {
        const step = { access, link };
        return kinds[following].flatMap((to, next) => {
          if (bareStep.link !== "different" && !shares(access, to)) return [];
          if (link.kind !== "po" && !overlap(access, to)) return [];
          return order === undefined || joins(access, order, to) ? [{ step, next, rank: rank++ }] : [];
        });
      }),
    );
  });
}

function linksOf<O extends OrderKind>(
  bareCycle: BareCycle,
  bareStep: BareStep,
  next: BareStep,
  orders: readonly O[],
): { link: Link<O>; order?: O }[] {
  if (bareStep.link !== "same" && bareStep.link !== "different") {
    return [{ link: { kind: bareStep.link, external: bareCycle.filter(communicates).length > 1 } }];
  }
  const sameLocation = bareStep.link === "same";
  // Bare program order on one location is known as rfi, fri or coi, except where the cycle contradicts it.
  const agrees = sameLocation && bareCycle.some(({ link }) => link === "different");
  const internal = communicationBetween(bareStep.role === "load" ? "R" : "W", next.role === "store" ? "W" : "R");
  return orders.map((order) => {
    if (agrees && internal && order.name === "po") return { link: { kind: internal, external: false }, order };
    return { link: { kind: "po", order, sameLocation }, order };
  });
}

/** An odometer, since a generator for each place would cost more than all the rest. */
function* closedWalks<A extends AccessKind, O extends OrderKind>(
  places: readonly Moves<A, O>[],
  first: number,
  period: number,
): Generator<Cycle<A, O>> {
  const last = places.length - 1;
  const options = [places[0][first]];
  const tried = [0];
  const steps: CycleStep<A, O>[] = [];
  const ranks: number[] = [];
  for (let at = 0; at >= 0; ) {
    const move = options[at].at(tried[at]++);
    if (move === undefined) {
      at--;
      continue;
    }
    steps[at] = move.step;
    ranks[at] = move.rank;
    if (at < last) {
      at++;
      options[at] = places[at][move.next];
      tried[at] = 0;
    } else if (move.next === first && isLeastRotation(ranks, period)) yield [...steps];
  }
}

function isLeastRotation(ranks: readonly number[], period: number): boolean {
  for (let shift = period; shift < ranks.length; shift += period) {
    const at = ranks.findIndex((rank, i) => rank !== ranks[(i + shift) % ranks.length]);
    if (at >= 0 && ranks[at] > ranks[(at + shift) % ranks.length]) return false;
  }
  return true;
}

function countClosedWalks(places: readonly Moves<AccessKind, OrderKind>[]): bigint {
  let total = 0n;
  for (let first = 0; first < places[0].length; first++) {
    let ways = new Map([[first, 1n]]);
    for (const moves of places) {
      const onward = new Map<number, bigint>();
      for (const [from, count] of ways) {
        for (const { next } of moves[from]) onward.set(next, (onward.get(next) ?? 0n) + count);
      }
      ways = onward;
    }
    total += ways.get(first) ?? 0n;
  }
  return total;
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}
