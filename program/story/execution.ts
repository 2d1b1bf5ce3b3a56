import type { Execution, ExecutionEvent } from "../../executor/execution.js";
import { Snapshot } from "../../model/check/snapshot.js";
import { type EventStructure, type ModelEvent, NONE } from "../../model/events.js";
import type { Model } from "../../model/model.js";
import type { Projection } from "./projection.js";

/** How events are to be shown. An execution with none serves only to evaluate relations. */
export interface Wording {
  /** For an access, or with `NONE` for the cell's initial write. */
  accessOf(cell: number, event: number): ExecutionEvent["access"];
  originOf(event: number): Pick<NonNullable<ExecutionEvent["origin"]>, "text" | "position">;
}

/** A projection in the form that explanations and pictures take. Its events follow one initial write for each cell. */
export function executionOf({ trace, events, cells }: Projection, model: Model, wording?: Wording): Execution {
  const cellList = [...cells.keys()];
  const indices = new Map(events.map((event, i) => [event, cells.size + i]));
  const modelEvents = [
    ...cellList.map(
      (_, cell): ModelEvent => ({ kind: "write", tags: [], core: NONE, step: 0, access: 0, site: 0, cell }),
    ),
    ...events.map((event): ModelEvent => {
      const { kind, tags, thread, step, access, cell, frames } = trace.events[event];
      return { kind, tags, core: thread, step, access, site: frames.at(0)?.index ?? 0, cell: cellList.indexOf(cell) };
    }),
  ];
  const structure: EventStructure = {
    events: modelEvents,
    tags: [...new Set(modelEvents.flatMap(({ tags }) => tags))],
    links: (relation) =>
      trace.links[relation].flatMap((pair) =>
        pair.every((event) => indices.has(event)) ? pair.map((event) => indices.get(event) as number) : [],
      ),
  };
  const sources = modelEvents.map(({ kind, cell }, i) =>
    kind === "read" ? (indices.get(trace.events[events[i - cells.size]].source) ?? cell) : NONE,
  );
  const coherence = [...cells.values()].map(({ writes }, cell) => [
    cell,
    ...writes.map((write) => indices.get(write) as number),
  ]);
  const snapshot = new Snapshot(model).take(structure, sources, coherence);
  return {
    events: modelEvents.map(({ tags, core, step, access, cell }, i): ExecutionEvent => {
      const event = i < cells.size ? NONE : events[i - cells.size];
      const kind = event === NONE ? "write" : trace.events[event].kind;
      const origin = event === NONE ? undefined : wording && { core, step, access, ...wording.originOf(event) };
      return { kind, tags, origin, access: cell === NONE ? undefined : wording?.accessOf(cellList[cell], event) };
    }),
    places: [],
    values: [],
    hangs: [],
    edges: (term) => snapshot.edges(term),
    passes: (axiom) => snapshot.passes(axiom),
  };
}
