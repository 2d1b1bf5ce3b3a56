/**
 * Learns which instructions give which edges of a model by running it, on tests of one or two accesses. So the search
 * knows no name of any model, and follows one that works out dependencies from register accesses as well as any other.
 */

import type { Execution } from "../../executor/execution.js";
import { forEachExecution } from "../../executor/executions.js";
import type { RunOptions } from "../../executor/options.js";
import { resized } from "../../generate/aarch64/sizes.js";
import { textOf } from "../../generate/aarch64/test.js";
import { type AArch64Access, joins, type Order, PROGRAM_ORDER } from "../../generate/aarch64/vocabulary.js";
import { type Direction, ENDS } from "../../generate/cycles/cycle.js";
import type { PlannedAccess } from "../../generate/cycles/plan.js";
import { parse } from "../../litmus/parse.js";
import type { Term } from "../../model/model.js";
import type { Communication } from "../../model/vocabulary.js";
import { type AArch64Link, type Alphabet, linkComplexity } from "./alphabet.js";

/** A move from one event to another: along an edge of a cycle, or inside one of some accesses. Its weight is how often it is drawn. */
export type ProbeMove = { readonly from: Direction; readonly to: Direction; readonly weight: number } & (
  | { readonly link: AArch64Link }
  | {
      readonly accesses: readonly AArch64Access[];
      /** If it goes from one word of the access to the other, the one at which it starts. */
      readonly leavesWord?: number;
    }
);

/** An event of a probe, and the move to each of some others. */
interface Start {
  readonly probe: number;
  readonly event: number;
  readonly moves: ReadonlyMap<number, ProbeMove>;
}

/** The starts from which some terms in sequence lead anywhere, each with the events that they lead to. */
type Frontier = readonly (readonly [Start, readonly number[]])[];

/** Where a sequence of terms leads, and its longer sequences as they are asked for. */
export class Trail {
  /** The moves that have all of the sequence as one edge. */
  readonly moves: readonly ProbeMove[];
  private readonly onward = new Map<Term, Trail>();

  constructor(
    private readonly frontier: Frontier,
    private readonly successors: (term: Term, probe: number) => ReadonlyMap<number, readonly number[]>,
  ) {
    this.moves = merged(frontier.flatMap(([{ moves }, events]) => events.flatMap((event) => moves.get(event) ?? [])));
  }

  get isDead(): boolean {
    return this.frontier.length === 0;
  }

  along(term: Term): Trail {
    const known = this.onward.get(term);
    if (known !== undefined) return known;
    const frontier = this.frontier.flatMap(([start, events]): Frontier => {
      const successors = this.successors(term, start.probe);
      const reached = successors.size === 0 ? [] : events.flatMap((event) => successors.get(event) ?? []);
      return reached.length === 0 ? [] : [[start, [...new Set(reached)]]];
    });
    const trail = new Trail(frontier, this.successors);
    this.onward.set(term, trail);
    return trail;
  }
}

/** The empty sequence, under the model of the options. */
export function probe(alphabet: Alphabet, options: RunOptions): Trail {
  const executions: Execution[] = [];
  const starts: Start[] = [];

  function add(threads: readonly Planned[][], moveBetween: (from: Port, to: Port) => ProbeMove | undefined): void {
    const execution = executionOf(threads, options);
    if (execution === undefined) return;
    const ports = portsOf(execution);
    for (const from of ports) {
      const moves = new Map(
        ports.flatMap((to) => [moveBetween(from, to) ?? []].flat().map((move) => [to.event, move])),
      );
      if (moves.size > 0) starts.push({ probe: executions.length, event: from.event, moves });
    }
    executions.push(execution);
  }

  for (const kind of [...alphabet.accesses, ...alphabet.wide]) {
    // A narrower access beside it splits a wide one into an event for each word.
    const beside = kind.pair || kind.resized ? [[{ kind: resized(alphabet.plain.R, "w4"), location: "x" }]] : [];
    add([inOrder({ kind, location: "x" }), ...beside], (from, to) => {
      const crosses = from.word !== to.word;
      if (from.core !== 0 || to.core !== 0 || (kind.resized && !crosses)) return undefined;
      return {
        from: from.direction,
        to: to.direction,
        weight: crosses ? 1 : 3,
        accesses: [kind],
        leavesWord: crosses ? from.word : undefined,
      };
    });
  }
  for (const [first, link, second] of linksOf(alphabet)) {
    const order = link.kind === "po" ? link.order : undefined;
    const location = link.kind === "po" && !link.sameLocation ? "y" : "x";
    const accesses = inOrder({ kind: first, location: "x" }, { kind: second, location, order });
    add(order ? [accesses] : accesses.map((access) => [access]), (from, to) =>
      from.isFirst && !to.isFirst
        ? { from: from.direction, to: to.direction, weight: weightOf(link), link }
        : undefined,
    );
  }

  const known = new Map<Term, Map<number, number[]>[]>();
  return new Trail(
    starts.map((start) => [start, [start.event]]),
    (term, probe) => {
      const byProbe = known.get(term) ?? [];
      known.set(term, byProbe);
      byProbe[probe] ??= successorsIn(executions[probe], term);
      return byProbe[probe];
    },
  );
}

/** Bare program order is the likeliest link by far: it is the one that orders nothing by itself. */
function weightOf(link: AArch64Link): number {
  if (link.kind !== "po") return 10;
  return (link.order === PROGRAM_ORDER ? 40 : 4) * 0.6 ** linkComplexity(link) * (link.sameLocation ? 0.4 : 1);
}

type Planned = PlannedAccess<AArch64Access, Order>;

function* linksOf({ accesses, orders, plain }: Alphabet): Generator<[AArch64Access, AArch64Link, AArch64Access]> {
  for (const kind of Object.keys(ENDS) as Communication[])
    yield [plain[ENDS[kind][0]], { kind, external: true }, plain[ENDS[kind][1]]];
  const cas = accesses.filter(({ mnemonic }) => mnemonic === "CAS");
  for (const order of orders) {
    for (const first of Object.values(plain)) {
      for (const second of order.through === "comparison" ? cas : Object.values(plain)) {
        if (!joins(first, order, second)) continue;
        for (const sameLocation of [false, true]) yield [first, { kind: "po", order, sameLocation }, second];
      }
    }
  }
}

/** Gives the accesses the values that they have when they run one after another. */
function inOrder(...accesses: Planned[]): Planned[] {
  const written = new Map<string, number>();
  return accesses.map((access) => {
    const reads = written.get(access.location) ?? 0;
    if (access.kind.role === "load") return { ...access, reads };
    written.set(access.location, reads + 1);
    return { ...access, reads, writes: reads + 1 };
  });
}

function executionOf(threads: readonly Planned[][], options: RunOptions): Execution | undefined {
  const locations = [...new Set(threads.flat().map(({ location }) => location))];
  const finals = new Map(threads.flat().flatMap(({ location, writes }) => (writes ? [[location, writes]] : [])));
  const test = parse(textOf({ threads, locations, finals, ambiguous: [] }, "probe", ""));
  let found: Execution | undefined;
  forEachExecution(test, options, { outcome: test.condition.proposition, axioms: [] }, (execution) => {
    found = execution;
    return true;
  });
  return found;
}

/** An event at which a cycle can enter or leave an access. */
interface Port {
  readonly event: number;
  readonly core: number;
  readonly direction: Direction;
  readonly word: number;
  readonly isFirst: boolean;
}

function portsOf({ events }: Execution): Port[] {
  const ports = events.flatMap(({ kind, access, origin }, event) => {
    if (access === undefined || origin === undefined) return [];
    const direction: Direction = kind === "read" ? "R" : "W";
    return [{ event, core: origin.core, direction, word: access.offset < 4 ? 0 : 1 }];
  });
  return ports.map((port, i) => ({ ...port, isFirst: i === 0 }));
}

function successorsIn(execution: Execution, term: Term): Map<number, number[]> {
  const successors = new Map<number, number[]>();
  for (const [from, to] of execution.edges(term)) successors.set(from, [...(successors.get(from) ?? []), to]);
  return successors;
}

/** Moves inside accesses that differ only in the access become one. */
function merged(moves: readonly ProbeMove[]): ProbeMove[] {
  const inside = new Map<string, ProbeMove & { accesses: AArch64Access[] }>();
  for (const move of moves) {
    if ("link" in move) continue;
    const key = `${move.from} ${move.to} ${move.leavesWord}`;
    inside.set(key, { ...move, accesses: [...new Set([...(inside.get(key)?.accesses ?? []), ...move.accesses])] });
  }
  return [...moves.filter((move) => "link" in move), ...inside.values()];
}
