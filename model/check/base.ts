import { type EventStructure, isRegisterAccess, type ModelEvent, NONE } from "../events.js";
import { CORE_RELATIONS, type CoreRelation, TAGS, UNFILLED } from "../vocabulary.js";
import type { Arena } from "./arena.js";

/** Writes a base set or relation into zeroed rows at `out`. */
type BaseWriter = (arena: Arena, out: number, structure: EventStructure) => void;

type Alike = (a: ModelEvent, b: ModelEvent) => boolean;

function setOf(includes: (event: ModelEvent) => boolean): BaseWriter {
  return (arena, out, { events }) => {
    for (let i = 0; i < events.length; i++) if (includes(events[i])) arena.add(out, 0, i);
  };
}

function tagged(tag: string): BaseWriter {
  return (arena, out, { events, tags }) => {
    if (!tags.includes(tag)) return;
    for (let i = 0; i < events.length; i++) if (events[i].tags.includes(tag)) arena.add(out, 0, i);
  };
}

function linked(relation: CoreRelation): BaseWriter {
  return (arena, out, structure) => {
    const pairs = structure.links(relation);
    for (let i = 0; i < pairs.length; i += 2) arena.add(out, pairs[i], pairs[i + 1]);
  };
}

function endOfRun(events: readonly ModelEvent[], first: number, alike: Alike): number {
  let end = first + 1;
  while (end < events.length && alike(events[first], events[end])) end++;
  return end;
}

/** An equivalence whose classes are runs of neighbouring events. */
function runsOf(alike: Alike): BaseWriter {
  return (arena, out, { events }) => {
    for (let first = 0, end = 0; first < events.length; first = end) {
      end = endOfRun(events, first, alike);
      for (let i = first; i < end; i++) arena.addRange(out, i, first, end);
    }
  };
}

const sameCore: Alike = (a, b) => a.core === b.core && a.core !== NONE;
const sameStep: Alike = (a, b) => sameCore(a, b) && a.step === b.step;

const programOrder: BaseWriter = (arena, out, { events }) => {
  let endOfStep = events.length;
  let endOfCore = events.length;
  for (let i = events.length - 2; i >= 0; i--) {
    if (!sameStep(events[i], events[i + 1])) endOfStep = i + 1;
    if (!sameCore(events[i], events[i + 1])) endOfCore = i + 1;
    arena.addRange(out, i, endOfStep, endOfCore);
  }
};

const otherCore: BaseWriter = (arena, out, { events }) => {
  for (let first = 0, end = 0; first < events.length; first = end) {
    end = endOfRun(events, first, sameCore);
    for (let i = first; i < end; i++) {
      arena.addRange(out, i, 0, first);
      arena.addRange(out, i, end, events.length);
    }
  }
};

const sameCell: BaseWriter = (arena, out, structure) => {
  const { events } = structure;
  const pairs = structure.links("same register");
  for (let i = 0; i < pairs.length; i++) arena.add(out, pairs[i], pairs[i ^ 1]);
  for (let i = 0; i < events.length; i++) {
    const { cell } = events[i];
    if (isRegisterAccess(events[i])) arena.add(out, i, i);
    if (cell === NONE) continue;
    for (let j = 0; j < events.length; j++) if (events[j].cell === cell) arena.add(out, i, j);
  }
};

/** With `byPart`, only events that stand at the same place among those of their steps. */
function sameSite(byPart: boolean): BaseWriter {
  return (arena, out, { events }) => {
    const parts = events.map((event, i) => (byPart ? i - events.findIndex((other) => sameStep(event, other)) : 0));
    for (const [i, a] of events.entries()) {
      for (const [j, b] of events.entries())
        if (sameCore(a, b) && a.site === b.site && parts[i] === parts[j]) arena.add(out, i, j);
    }
  };
}

/** Every base name but rf, co and fr. */
export const BASE_WRITERS: ReadonlyMap<string, BaseWriter> = new Map([
  ["_", setOf(() => true)],
  ["R", setOf((event) => event.kind === "read")],
  ["W", setOf((event) => event.kind === "write")],
  ["F", setOf((event) => event.kind === "fence")],
  ["FAULT", setOf((event) => event.kind === "fault")],
  ["IW", setOf((event) => event.core === NONE)],
  ["po", programOrder],
  ["loc", sameCell],
  ["ext", otherCore],
  ["int", runsOf(sameCore)],
  ["id", runsOf(() => false)],
  ["same-instance", runsOf(sameStep)],
  ["sm", runsOf((a, b) => sameCore(a, b) && a.access === b.access)],
  ["same-instr", sameSite(false)],
  ["same-static", sameSite(true)],
  ...UNFILLED.map((name) => [name, () => undefined] as const),
  ...TAGS.map((tag) => [tag, tagged(tag)] as const),
  ...CORE_RELATIONS.map((relation) => [relation, linked(relation)] as const),
]);
