import { printPlace } from "../litmus/print.js";
import type { Proposition, Test } from "../litmus/test.js";
import { Snapshot } from "../model/check/snapshot.js";
import { NONE } from "../model/events.js";
import type { Axiom } from "../model/model.js";
import { Clock, Stop } from "./clock.js";
import { decoderOf } from "./conclusion.js";
import type { Edge, EventAccess, Execution, ExecutionEvent } from "./execution.js";
import type { RunOptions, Watcher } from "./options.js";
import { Numbers } from "./paths/numbers.js";
import { type PreparedTest, prepare } from "./prepare.js";
import type { FinalValue, Hang, Shortfall } from "./result.js";
import { exploreAll } from "./search/explorer.js";
import { Finals } from "./search/finals.js";
import type { Thread } from "./search/graph.js";
import type { GrowingExecution } from "./search/growth.js";
import type { Visitor } from "./search/leaves.js";
import type { Listing } from "./search/listing.js";
import { hangAt, waitingSite } from "./search/spins.js";

interface ExecutionQuery {
  readonly outcome?: Proposition;
  /** The axioms to enforce: by default all of the model's. With none, every candidate is visited. */
  readonly axioms?: readonly Axiom[];
  /** By default, the executions in which every core finishes. `hung` asks for the hangs, and `any` for both and the cut ones. */
  readonly ending?: "hung" | "any";
  /** Called when the search starts again, having learnt how finely to split memory, say. All will be visited anew. */
  readonly onRestart?: () => void;
  readonly watcher?: Watcher;
}

/**
 * Visits, in a fixed order, the executions that pass the test's filter and the query, until `visit` returns true.
 * Returns why others may have been missed.
 */
export function forEachExecution(
  test: Test,
  options: RunOptions,
  query: ExecutionQuery,
  visit: (execution: Execution) => boolean,
): readonly Shortfall[] {
  const prepared = prepare(test, { ...options, without: [...(options.without ?? []), "symmetry"] }, query.outcome);
  const { model, layout } = prepared;
  const numbers = new Numbers();
  const places = prepared.places.map((place) => printPlace(place, test));
  const decoders = prepared.places.map((place) => decoderOf(layout, place));
  const visitorFor = (growing: GrowingExecution): Visitor => {
    query.onRestart?.();
    const finals = new Finals(prepared, growing);
    const state = prepared.places.map((place) => finals.readerOf(place));
    const show = (values: readonly FinalValue[], hangs: readonly Hang[]): void => {
      // The search moves on, so what it has chosen is copied now; the rest is worked out if it is asked for.
      const listing = growing.listing();
      const codes = listing.members.map((event) => growing.values.ofEvent(event));
      const capture = listing.capture((event) => codes[event]);
      const indices = model.intrinsics && visibleIndices(listing);
      const events = once(() => eventsOf(prepared, listing, (event) => numbers.decode(codes[event])));
      const snapshot = once(() => capture(new Snapshot(model)));
      const execution: Execution = {
        get events() {
          return events();
        },
        places: values.length > 0 ? places : [],
        values,
        hangs,
        edges: (term) => (indices ? renumbered(snapshot().edges(term), indices) : snapshot().edges(term)),
        ...(indices && { hidesIntrinsics: true }),
        passes: (axiom) => snapshot().passes(axiom),
      };
      if (visit(execution)) throw new Stop();
    };
    const finished = (): void => {
      if (query.ending === "hung") return;
      show(
        state.map((read, i) => decoders[i](numbers.decode(read()))),
        [],
      );
    };
    const hung = (): void => show([], hangsOf(prepared, growing.graph.threads));
    const cut = (): void => show([], []);
    return { finished, hung: query.ending && hung, cut: query.ending === "any" ? cut : undefined };
  };
  const clock = new Clock(options.timeout, query.watcher);
  const axioms = query.axioms ?? model.axioms;
  return exploreAll({
    system: prepared,
    requirementsOf: (growing) => new Finals(prepared, growing).requirements(),
    axioms,
    numbers,
    clock,
    seeksFaults: false,
    visitorFor,
  }).shortfalls;
}

function hangsOf({ programs }: PreparedTest, threads: readonly Thread[]): Hang[] {
  const spinning = threads.filter(({ path }) => path.ending.kind === "spin");
  return spinning.map((thread) => hangAt(programs, thread.core, waitingSite(thread)));
}

/** By event of the listing, its index in `Execution.events`, or `NONE`. */
function visibleIndices({ events }: Listing): number[] {
  let count = 0;
  return events.map(({ kind }) => (kind === "intrinsic" ? NONE : count++));
}

function renumbered(edges: readonly Edge[], indices: readonly number[]): Edge[] {
  return edges.map(([from, to]): Edge => [indices[from], indices[to]]).filter((edge) => !edge.includes(NONE));
}

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

function eventsOf(
  { layout, programs }: PreparedTest,
  listing: Listing,
  bitsOf: (event: number) => bigint,
): ExecutionEvent[] {
  // By where it starts: the high half of an X register stored to a location with no type lies just past its end.
  const locations = listing.cells.map(({ cell }) => layout.locate(cell.address, 0));
  const accessOf = (cell: number, value: bigint): EventAccess | undefined => {
    const location = locations[cell];
    if (!location) return undefined;
    const { address, size } = listing.cells[cell].cell;
    const offset = address - location.address;
    const whole = offset === 0 && locations[cell + 1]?.name !== location.name;
    return { location: location.name, offset, size, whole, value: layout.decodeBytes(address, size, value) };
  };
  return listing.events.flatMap(({ kind, tags, core, step, access, cell }, event) => {
    if (kind === "intrinsic") return [];
    const site = listing.members[event].origin?.access.site;
    return {
      kind,
      tags,
      access: accessOf(cell, bitsOf(event)),
      origin: site === undefined ? undefined : { core, step, access, ...programs[core].describe(site) },
    };
  });
}
