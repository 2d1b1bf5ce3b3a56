import { COMMUNICATION, type Communication } from "../vocabulary.js";
import { type EdgeTerm, EVERYWHERE, INTERNAL } from "./edges.js";
import type { Gate } from "./gate.js";
import { alwaysCovers, covers, type Role, rolesOf } from "./patterns.js";

/** Edges that an acyclic relation holds in every execution, as far as its shape shows. */
export interface Guarantees {
  /** The scopes in which it holds all of rf, and all of co. */
  readonly rf: number;
  readonly co: number;
  /** From a read to each write after a branch on it. */
  readonly branchThenWrite: boolean;
  /** From a read to each write at, or after, an address that comes of it. */
  readonly addressThenWrite: boolean;
  /** From a read to each later write. */
  readonly readThenWrite: boolean;
  /** From a read to each later store-release. */
  readonly readThenRelease: boolean;
  /** From a read, and from a write, to each later write of the same bytes. */
  readonly readThenOverwrite: boolean;
  readonly writeThenOverwrite: boolean;
  /** All of `po-loc | rf | co | fr`. */
  readonly coherence: boolean;
}

const ENDS: Readonly<Record<Communication, string>> = { rf: "WR", co: "WW", fr: "RW" };

/** `fixed` is the transitive closure of the relation's edges that rf and co have no part in. */
export function guaranteesOf(fixed: Gate, terms: readonly EdgeTerm[]): Guarantees {
  const [rf, co, fr] = COMMUNICATION.map((name) => scopeHeld(terms, name));
  const overwrites = (kinds: string): boolean => alwaysCovers(fixed, { kinds, edges: { loc: true } });
  // A dependency may be a full one, or a mere pick.
  const follows = (dependency: string, kinds: string): boolean =>
    [true, false].every((full) =>
      alwaysCovers(fixed, { kinds, edges: { [dependency]: full, [`pick-${dependency}`]: true } }),
    );
  return {
    rf,
    co,
    branchThenWrite: follows("ctrl", "RW"),
    addressThenWrite: ["RW", "RRW", "RWW"].every((kinds) => follows("addr", kinds)),
    readThenWrite: alwaysCovers(fixed, { kinds: "RW" }),
    readThenRelease: alwaysCovers(fixed, { kinds: "RW", tag: "L" }),
    readThenOverwrite: overwrites("RW"),
    writeThenOverwrite: overwrites("WW"),
    coherence: (rf & co & fr) === EVERYWHERE && ["RR", "RW", "WR", "WW"].every(overwrites),
  };
}

/** The scopes in which the terms, between them, hold every edge of a relation. */
function scopeHeld(terms: readonly EdgeTerm[], name: Communication): number {
  const [source, target] = ENDS[name];
  const own = terms.filter(({ relation }) => COMMUNICATION[relation] === name);
  const scopeFor = ([from, to]: readonly Role[]): number =>
    own
      .filter(({ before }) => covers(before, { kinds: source, roles: [from] }))
      .filter(({ after }) => covers(after, { kinds: target, roles: [to] }))
      .reduce((scopes, { scope }) => scopes | scope, 0);
  return rolesOf(ENDS[name], true).reduce((scopes, roles) => scopes & scopeFor(roles), EVERYWHERE);
}

/** Whether these terms can be irreflexive only if no edge of the relation goes to an earlier instruction of its core. */
export function runsForward(terms: readonly EdgeTerm[], name: Communication): boolean {
  const [source, target] = ENDS[name];
  const own = terms.filter(({ relation, scope }) => COMMUNICATION[relation] === name && scope & INTERNAL);
  return rolesOf(target + source, true).every((roles) =>
    own.some(
      ({ before, after }) =>
        covers(before, { kinds: target + source, edges: { loc: true }, roles }) &&
        covers(after, { kinds: target, roles }),
    ),
  );
}
