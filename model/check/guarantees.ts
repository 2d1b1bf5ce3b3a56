import { COMMUNICATION, type Communication } from "../vocabulary.js";
import { type EdgeTerm, EVERYWHERE, INTERNAL } from "./edges.js";
import type { Gate } from "./gate.js";
import { covers, coversDependency } from "./patterns.js";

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

/** `fixed` is the transitive closure of the relation's edges that rf and co have no part in. */
export function guaranteesOf(fixed: Gate, terms: readonly EdgeTerm[]): Guarantees {
  const scopeOf = (name: Communication, [source, target]: string): number =>
    terms
      .filter(({ relation }) => COMMUNICATION[relation] === name)
      .filter(({ before, after }) => covers(before, { kinds: source }) && covers(after, { kinds: target }))
      .reduce((scopes, { scope }) => scopes | scope, 0);
  return {
    rf: scopeOf("rf", "WR"),
    co: scopeOf("co", "WW"),
    branchThenWrite: coversDependency(fixed, "ctrl", "RW"),
    addressThenWrite: ["RW", "RRW", "RWW"].every((kinds) => coversDependency(fixed, "addr", kinds)),
    readThenWrite: covers(fixed, { kinds: "RW" }),
    readThenRelease: covers(fixed, { kinds: "RW", tag: "L" }),
    readThenOverwrite: covers(fixed, { kinds: "RW", edges: { loc: true } }),
    writeThenOverwrite: covers(fixed, { kinds: "WW", edges: { loc: true } }),
    coherence:
      (scopeOf("rf", "WR") & scopeOf("co", "WW") & scopeOf("fr", "RW")) === EVERYWHERE &&
      ["RR", "RW", "WR", "WW"].every((kinds) => covers(fixed, { kinds, edges: { loc: true } })),
  };
}

const ENDS: Readonly<Record<Communication, string>> = { rf: "WR", co: "WW", fr: "RW" };

/** Whether the term, to be irreflexive, needs each edge of its relation within a core not to go back in po. */
export function runsForward({ relation, scope, before, after }: EdgeTerm): boolean {
  const [source, target] = ENDS[COMMUNICATION[relation]];
  const goesBack = { kinds: target + source, edges: { loc: true } };
  return (scope & INTERNAL) !== 0 && covers(before, goesBack) && covers(after, { kinds: target });
}
