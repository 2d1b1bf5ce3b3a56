// Evaluates local gates on the events of one thread, backwards: which events have an edge into these?
import { type EventSet, lastOf, membersOf, span } from "../events.js";
import type { Gate } from "./gate.js";
import type { LocalEvent } from "./local-event.js";

type Thread = readonly LocalEvent[];

const NEVER_ABSENT = ["_", "po", "id", "sm", "same-instance", "int", "loc"];

/** A base set, up to the end of the event's access. */
export function membersOfSet(name: string, { sets, vocabulary }: LocalEvent): EventSet {
  const index = vocabulary.names.indexOf(name);
  return index < 0 ? 0n : sets[index];
}

/** The events of `among` that are in a local set. */
function select(set: Gate, among: EventSet, thread: Thread): EventSet {
  if (among === 0n) return 0n;
  const { left, right } = set;
  switch (set.op) {
    case "base":
      return set.name === "_" ? among : among & membersOfSet(set.name, thread[thread.length - 1]);
    case "union":
      return select(left, among, thread) | select(right, among, thread);
    case "intersection":
      return select(right, select(left, among, thread), thread);
    case "difference":
      return among & select(left, among, thread) & ~select(right, among, thread);
    case "complement":
      return among & ~select(left, among, thread);
    case "range": {
      let members = 0n;
      if (isAbsent(left, thread)) return members;
      for (const event of membersOf(among)) if (sourcesOf(left, thread[event], thread)) members |= thread[event].self;
      return members;
    }
    default:
      return 0n;
  }
}

/** True only if the gate is empty on this thread. Most of a model is about instructions that a given thread lacks. */
function isAbsent(gate: Gate, thread: Thread): boolean {
  const { names, absent } = thread[thread.length - 1].vocabulary;
  const known = absent[gate.id];
  if (known !== undefined) return known;
  const { op, left, right } = gate;
  let answer: boolean;
  if (op === "base") answer = !names.includes(gate.name) && !NEVER_ABSENT.includes(gate.name);
  else if (op === "empty" || op === "complement") answer = op === "empty";
  else if (op === "union") answer = isAbsent(left, thread) && isAbsent(right, thread);
  else answer = isAbsent(left, thread) || (op !== "difference" && isAbsent(right, thread));
  absent[gate.id] = answer;
  return answer;
}

/** The events with an edge of the gate into `event`. Of a gate that is not local, only those up to its access. */
export function sourcesOf(gate: Gate, event: LocalEvent, thread: Thread): EventSet {
  if (gate.op === "base") return baseSources(gate.name, event, thread);
  if (isAbsent(gate, thread)) return 0n;
  // Most of what is computed for the newest event is never needed again, and keeping it would burden the collector.
  const isPassing = event === thread[thread.length - 1] && gate.op !== "closure";
  if (isPassing && passing.event !== event) {
    passing.event = event;
    passing.sources.clear();
  }
  if (!isPassing) event.sources ??= new Map();
  const known = isPassing ? passing.sources : (event.sources as Map<Gate, EventSet>);
  let sources = known.get(gate);
  if (sources === undefined) {
    sources = computeSources(gate, event, thread);
    known.set(gate, sources);
  }
  return sources;
}

const passing = { event: undefined as LocalEvent | undefined, sources: new Map<Gate, EventSet>() };

function baseSources(name: string, event: LocalEvent, thread: Thread): EventSet {
  switch (name) {
    case "po":
      return span(0, event.stepStart);
    case "id":
      return event.self;
    case "sm":
      return span(event.accessStart, event.accessEnd);
    case "same-instance":
      return span(event.stepStart, event.accessEnd);
    case "int":
      return span(0, event.accessEnd);
    case "loc":
      return event.sameCell;
    default:
      return thread[event.accessStart].links.get(name) ?? 0n;
  }
}

function computeSources(gate: Gate, event: LocalEvent, thread: Thread): EventSet {
  const { left, right } = gate;
  const of = (operand: Gate): EventSet => sourcesOf(operand, event, thread);
  switch (gate.op) {
    case "union":
      return of(left) | of(right);
    case "intersection":
    case "difference": {
      const first = of(left);
      return first === 0n ? first : first & (gate.op === "difference" ? ~of(right) : of(right));
    }
    case "complement":
      return span(0, event.accessEnd) & ~of(left);
    case "product":
      return select(right, event.self, thread) && select(left, span(0, event.accessEnd), thread);
    case "identity":
      return select(left, event.self, thread);
    case "from":
      return select(left, of(right), thread);
    case "to":
      return select(left, event.self, thread) && of(right);
    case "sequence":
      return preimage(left, of(right), thread);
    case "closure":
      return closureSources(gate, event, thread);
    default:
      return 0n;
  }
}

/** It takes the latest events first: what is known of them covers most of the others. */
function closureSources(closure: Gate, event: LocalEvent, thread: Thread): EventSet {
  let sources = sourcesOf(closure.left, event, thread);
  for (let done = 0n, rest = sources; rest !== 0n; rest = sources & ~done) {
    const next = thread[lastOf(rest)];
    const closed = next.sources?.get(closure);
    sources |= closed ?? sourcesOf(closure.left, next, thread);
    done |= next.self | (closed ?? 0n);
  }
  return sources;
}

/** The events with an edge of a local gate into any of `targets`. */
function preimage(gate: Gate, targets: EventSet, thread: Thread): EventSet {
  if (targets === 0n || isAbsent(gate, thread)) return 0n;
  const { op, left, right } = gate;
  const last = thread[lastOf(targets)];
  if (gate.name === "po" || targets === last.self) return sourcesOf(gate, last, thread);
  if (op === "identity") return select(left, targets, thread);
  if (op === "from") return select(left, preimage(right, targets, thread), thread);
  if (op === "to") return preimage(right, select(left, targets, thread), thread);
  let sources = 0n;
  for (const event of membersOf(targets)) sources |= sourcesOf(gate, thread[event], thread);
  return sources;
}
