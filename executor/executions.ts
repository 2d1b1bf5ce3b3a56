import { printPlace } from "../litmus/print.js";
import type { Proposition, Test } from "../litmus/test.js";
import { Snapshot } from "../model/check/snapshot.js";
import { NONE } from "../model/events.js";
import type { Axiom } from "../model/model.js";
import { Clock, Stop } from "./clock.js";
import { decoderOf } from "./conclusion.js";
import type { EventAccess, EventOrigin, Execution, ExecutionEvent } from "./execution.js";
import type { RunOptions, Watcher } from "./options.js";
import type { Shortfall } from "./result.js";
import { exploreAll } from "./search/explorer.js";
import { Numbers } from "./search/numbers.js";
import type { Skeleton } from "./search/skeleton.js";
import { prepare, type Subject } from "./subject.js";

interface ExecutionQuery {
  readonly outcome?: Proposition;
  /** The axioms to enforce: by default all of the model's. With none, every candidate is visited. */
  readonly axioms?: readonly Axiom[];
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
  const subject = prepare(test, { ...options, without: [...(options.without ?? []), "symmetry"] }, query.outcome);
  const { model, layout } = subject;
  const numbers = new Numbers();
  const places = subject.places.map((place) => printPlace(place, test));
  const decoders = subject.places.map((place) => decoderOf(layout, place));
  return exploreAll({
    subject,
    axioms: query.axioms ?? model.axioms,
    numbers,
    clock: new Clock(options.timeout, query.watcher),
    visitorFor: ({ skeleton, wiring }) => {
      const state = subject.places.map((place) => wiring.finalValue(place));
      return (search) => {
        // The search moves on, so what it has chosen is copied now; the rest is worked out if it is asked for.
        const bits = wiring.events.map((wire) => numbers.decode(wire.code));
        const sources = [...search.sources];
        const coherence = search.coherence.map((writes) => [...writes]);
        const events = once(() => eventsOf(subject, skeleton, bits));
        const snapshot = once(() => new Snapshot(model, skeleton, sources, coherence));
        const execution: Execution = {
          get events() {
            return events();
          },
          places,
          values: state.map((wire, i) => decoders[i](numbers.decode(wire.code))),
          edges: (term) => snapshot().edges(term),
          passes: (axiom) => snapshot().passes(axiom),
        };
        if (visit(execution)) throw new Stop();
      };
    },
  });
}

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

function eventsOf({ layout, programs }: Subject, skeleton: Skeleton, bits: readonly bigint[]): ExecutionEvent[] {
  // By where it starts: the high half of an X register stored to a location with no type lies just past its end.
  const locations = skeleton.cells.map(({ address }) => layout.locate(address, 0));
  const accessOf = (cell: number, value: bigint): EventAccess | undefined => {
    const location = locations[cell];
    if (!location) return undefined;
    const { address, size } = skeleton.cells[cell];
    const offset = address - location.address;
    const whole = offset === 0 && locations[cell + 1]?.name !== location.name;
    return { location: location.name, offset, size, whole, value: layout.decodeBytes(address, size, value) };
  };
  const originOf = (core: number, step: number, access: number): EventOrigin => {
    return { core, step, access, ...programs[core].describe(skeleton.traces[core].accesses[access].site) };
  };
  return skeleton.events.map(({ kind, tags, core, step, access, cell }, event) => ({
    kind,
    tags,
    access: accessOf(cell, bits[event]),
    origin: core === NONE ? undefined : originOf(core, step, access),
  }));
}
