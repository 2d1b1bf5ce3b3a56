import type { Communication } from "../../model/vocabulary.js";
import { communicationBetween, type Direction, type Role, rotated, runsOf } from "./cycle.js";
import type { Shape } from "./shape.js";

/** A step of a cycle before its annotations are chosen. `same` and `different` are program order, by location. */
export interface BareStep {
  readonly role: Role;
  readonly link: "same" | "different" | Communication;
}

/** Starts at the first access of a thread. Its communication is external, unless it has only one thread. */
export type BareCycle = readonly BareStep[];

export interface Bounds {
  readonly minAccesses?: number;
  readonly maxAccesses: number;
  /** Count a read-modify-write as its read and its write. By default it is one access. */
  readonly updateCountsTwice?: boolean;
  readonly maxThreads?: number;
  /** Accesses in one thread; by default 2, as in a critical cycle. */
  readonly maxPerThread?: number;
  /** Also let program order join accesses to one location, which gives CoRR and the like, and rfi, fri and coi. */
  readonly sameLocation?: boolean;
}

export function communicates(bareStep: BareStep): boolean {
  return bareStep.link !== "same" && bareStep.link !== "different";
}

/** Every bare cycle within the bounds once, by size and then by threads. */
export function* bareCyclesWithin(bounds: Bounds, roles: readonly Role[]): Generator<BareCycle> {
  for (let size = Math.max(2, bounds.minAccesses ?? 2); size <= bounds.maxAccesses; size++) {
    for (let threads = 1; threads <= Math.min(size, bounds.maxThreads ?? size); threads++) {
      for (const bareCycle of drafts({ bounds, roles, size }, [], threads, 0)) {
        if (isTestable(bareCycle) && isFirstRotation(bareCycle)) yield bareCycle;
      }
    }
  }
}

interface Draft {
  readonly bounds: Bounds;
  readonly roles: readonly Role[];
  readonly size: number;
}

/** Every way to finish `bareSteps`. Their last thread has `length` accesses so far, and `threads - 1` more follow it. */
function* drafts(draft: Draft, bareSteps: readonly BareStep[], threads: number, length: number): Generator<BareCycle> {
  const { maxPerThread = 2, sameLocation, updateCountsTwice } = draft.bounds;
  const left = draft.size - bareSteps.length - (updateCountsTwice ? bareSteps.filter(isUpdate).length : 0);
  const room = (threads * maxPerThread - length) * (updateCountsTwice ? 2 : 1);
  if (left < threads || left > room) return;
  if (left === 0) {
    const closed = connected(bareSteps.slice(-1), bareSteps[0].role);
    if (closed) yield [...bareSteps.slice(0, -1), ...closed];
    return;
  }
  for (const role of draft.roles) {
    const before = length === 0 ? connected(bareSteps, role) : bareSteps;
    if (!before) continue;
    yield* drafts(draft, [...before, { role, link: "co" }], threads - 1, 0);
    if (length + 1 === maxPerThread) continue;
    yield* drafts(draft, [...before, { role, link: "different" }], threads, length + 1);
    if (sameLocation) yield* drafts(draft, [...before, { role, link: "same" }], threads, length + 1);
  }
}

/**
 * Sets the last step's edge to the one that leads to `next`. An update is entered at its read where it can be, and
 * left at its write: since it is atomic, the other choices would describe the same execution.
 */
function connected(bareSteps: readonly BareStep[], next: Role): readonly BareStep[] | undefined {
  const role = bareSteps.at(-1)?.role;
  if (role === undefined) return bareSteps;
  const source = role === "load" ? "R" : "W";
  const target = next === "store" || (next === "update" && source === "R") ? "W" : "R";
  const link = communicationBetween(source, target);
  return link && [...bareSteps.slice(0, -1), { role, link }];
}

function isTestable(bareCycle: BareCycle): boolean {
  const threads = runsOf(bareCycle, communicates);
  const locations = bareCycle.filter((bareStep) => bareStep.link === "different").length;
  const programOrder = bareCycle.length - threads.length;
  // Two accesses with no program order test atomicity alone.
  if (programOrder === 0) return bareCycle.length === 2 && bareCycle.some(isUpdate) && !bareCycle.some(isLoad);
  if (locations === 1 || (locations === 0 && programOrder > 1)) return false;
  if (threads.length === 1) return locations === 0;
  // rf;fr, fr;co and co;co each say no more than one edge does.
  return threads.every(([first, second]) => second !== undefined || isUpdate(first) || first.link === "rf");
}

function isUpdate(bareStep: BareStep): boolean {
  return bareStep.role === "update";
}

function isLoad(bareStep: BareStep): boolean {
  return bareStep.role === "load";
}

/** Leaves out which communication an edge is, since the roles at its ends decide what it means. */
function spelling(bareCycle: BareCycle): string {
  return bareCycle.map((bareStep) => bareStep.role[0] + (communicates(bareStep) ? "c" : bareStep.link[0])).join("");
}

function threadRotations(bareCycle: BareCycle): string[] {
  return bareCycle.flatMap((bareStep, i) => (communicates(bareStep) ? [spelling(rotated(bareCycle, i + 1))] : []));
}

function isFirstRotation(bareCycle: BareCycle): boolean {
  const own = spelling(bareCycle);
  return threadRotations(bareCycle).every((other) => own <= other);
}

/** How many of its rotations, the trivial one included, leave the bare cycle as it is. */
export function symmetryOf(bareCycle: BareCycle): number {
  const own = spelling(bareCycle);
  return threadRotations(bareCycle).filter((other) => other === own).length;
}

/** An update may stand for any read or write of a shape, so shapes overlap: the first one named keeps the bare cycle. */
export function* bareCyclesOfShapes(shapes: readonly Shape[], roles: readonly Role[]): Generator<BareCycle> {
  const seen = new Set<string>();
  for (const shape of shapes) {
    for (const bareCycle of castings(shape, roles)) {
      const key = threadRotations(bareCycle).sort()[0];
      if (!seen.has(key)) yield bareCycle;
      seen.add(key);
    }
  }
}

function castings({ threads, oneLocation }: Shape, roles: readonly Role[]): BareCycle[] {
  let bareCycles: BareCycle[] = [[]];
  threads.forEach((thread, t) => {
    const nextThread = threads[(t + 1) % threads.length];
    thread.forEach((direction, i) => {
      const inner = oneLocation ? "same" : "different";
      const link = i < thread.length - 1 ? inner : (communicationBetween(direction, nextThread[0]) as Communication);
      const fitting = roles.filter((role) => canPlay(role, direction));
      bareCycles = bareCycles.flatMap((bareSteps) => fitting.map((role): BareCycle => [...bareSteps, { role, link }]));
    });
  });
  return bareCycles;
}

function canPlay(role: Role, direction: Direction): boolean {
  return role !== (direction === "R" ? "store" : "load");
}
