import type { Execution } from "../../executor/execution.js";
import { printTerm } from "../../model/cat/print.js";
import { COMMUNICATION, type Communication } from "../../model/vocabulary.js";
import type { CycleEdge, DerivedEdge, Violation, Witness } from "../explain/explanation.js";
import { barrierNames, baseEdges, type EventEdge, link, merged, sameInstruction } from "./links.js";

/** What an explanation wants the reader to see. */
export interface Emphasis {
  readonly links: readonly EventEdge[];
  readonly events: readonly number[];
  /** Edges that get no mark, but that the story is about: a long execution keeps them at full strength. */
  readonly cycle?: readonly CycleEdge[];
}

const LONGEST_FORMULA = 20;
const PLAIN_COMMUNICATION = /^(rf|co|fr)[ei]?(; s[mi])?$/;

type Route = Communication | "local" | undefined;

/** Tells by which plain relation a reason goes, if by one at all. */
function router(execution: Execution): (reason: DerivedEdge) => Route {
  const { events } = execution;
  const communication = COMMUNICATION.map((name) => ({ name, edges: baseEdges(execution, name) }));
  const staysOnCore = ({ from, to, steps }: DerivedEdge): boolean => {
    const [source, target] = [events[from], events[to]];
    const onward = from < to && source.origin !== undefined && source.origin.core === target.origin?.core;
    return (onward || sameInstruction(source, target)) && steps.every(staysOnCore);
  };
  return (reason) => {
    const holding = communication.find(({ edges }) => edges.some(([a, b]) => a === reason.from && b === reason.to));
    const isNamed = holding !== undefined && reason.label.replace(/[ei]$/, "") === holding.name;
    return !isNamed && staysOnCore(reason) ? "local" : holding?.name;
  };
}

/** The leaf clause with its family, as in `release (bob)`. A leaf that only renames `rfe`, say, is left out. */
function noteOf({ label, clauses, term }: DerivedEdge, route: Route): string | undefined {
  const family = clauses.filter((name) => name !== label).at(-1);
  if (route === undefined || PLAIN_COMMUNICATION.test(printTerm(term))) return family;
  if (route !== "local") return clauses.at(-1);
  if (clauses.includes(label)) return family === undefined ? label : `${label} (${family})`;
  // A clause with no name is labelled by its formula, which may be too long for a picture.
  const isTelling = !/^po(-loc)?$/.test(label) && label.length <= LONGEST_FORMULA;
  return family ?? (isTelling ? label : undefined);
}

/** A marked edge is named after a barrier only if its clause goes by way of that barrier. */
function localLink({ events }: Execution, reason: DerivedEdge): EventEdge {
  const stops = ({ steps }: DerivedEdge): number[] => steps.flatMap((step) => [step.to, ...stops(step)]);
  const names = stops(reason).flatMap((stop) => (stop === reason.to ? [] : barrierNames(events[stop])));
  const po = link([reason.from, reason.to], "po", "po");
  if (reason.label === "po-loc") return merged(po, link([reason.from, reason.to], "po", "po-loc"));
  return names.length === 0 ? po : merged(po, link([reason.from, reason.to], "barrier", ...names));
}

/** The cycle, with an edge that passes through other cores, such as C's `sw`, broken into its steps. */
export function emphasiseViolation(execution: Execution, { axiom, shape, events, edges }: Violation): Emphasis {
  const routeOf = router(execution);
  const linksOf = (reason: DerivedEdge): EventEdge[] => {
    const { from, to, label, clauses, steps } = reason;
    const route = routeOf(reason);
    if (route === undefined && steps.length > 0) {
      return steps.flatMap((step) => linksOf({ ...step, clauses: [...new Set([...clauses, ...step.clauses])] }));
    }
    const plain = route === "local" ? localLink(execution, reason) : link([from, to], route ?? "other", route ?? label);
    const clause = clauses.length > 0 ? clauses.join(" > ") : label;
    return from === to ? [] : [{ ...plain, note: noteOf(reason, route), clause, onCycle: true }];
  };
  const links = edges.flatMap(linksOf);
  if (shape === "pair" && axiom.role === "undefined-unless" && events[0] !== events[1]) {
    return { events, links: [{ ...link([events[0], events[1]], "other", axiom.name), onCycle: true }] };
  }
  return { links, events: [...events, ...links.flatMap(({ from, to }) => [from, to])] };
}

/** The pairs that the model leaves unordered. */
export function emphasiseWitness({ execution, unordered, cycle }: Witness): Emphasis {
  const inner = baseEdges(execution, "iico_order");
  const links = unordered.map(({ from, to, kind }) => {
    // An arrow against the instruction's own order would seem to contradict it.
    const forward = inner.find(([first, second]) => first === to && second === from);
    if (forward !== undefined) return { ...link(forward, "po", "iico_order"), note: "not atomic" };
    const relation = COMMUNICATION.find((name) => name === kind) ?? "po";
    return { ...link([from, to], relation, relation), note: "unordered" };
  });
  return { links, events: [], cycle };
}
