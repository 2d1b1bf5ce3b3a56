import { type Communication, communicationBetween, type Direction, type Role, rotated, runsOf } from "./cycle.js";
import type { Shape } from "./shape.js";

/** A step of a cycle before its annotations are chosen. `same` and `different` are program order, by location. */
export interface Bone {
  readonly role: Role;
  readonly link: "same" | "different" | Communication;
}

/** Starts at the first access of a thread. Its communication is external, unless it has only one thread. */
export type Skeleton = readonly Bone[];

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

export function communicates(bone: Bone): boolean {
  return bone.link !== "same" && bone.link !== "different";
}

/** Every skeleton within the bounds once, by size and then by threads. */
export function* skeletonsWithin(bounds: Bounds, roles: readonly Role[]): Generator<Skeleton> {
  for (let size = Math.max(2, bounds.minAccesses ?? 2); size <= bounds.maxAccesses; size++) {
    for (let threads = 1; threads <= Math.min(size, bounds.maxThreads ?? size); threads++) {
      for (const skeleton of drafts({ bounds, roles, size }, [], threads, 0)) {
        if (isTestable(skeleton) && isFirstRotation(skeleton)) yield skeleton;
      }
    }
  }
}

interface Draft {
  readonly bounds: Bounds;
  readonly roles: readonly Role[];
  readonly size: number;
}

/** `bones` end in a thread that already has `length` accesses; that one and `threads - 1` more are to be finished. */
function* drafts(draft: Draft, bones: readonly Bone[], threads: number, length: number): Generator<Skeleton> {
  const { maxPerThread = 2, sameLocation, updateCountsTwice } = draft.bounds;
  const left = draft.size - bones.length - (updateCountsTwice ? bones.filter(isUpdate).length : 0);
  const room = (threads * maxPerThread - length) * (updateCountsTwice ? 2 : 1);
  if (left < threads || left > room) return;
  if (left === 0) {
    const closed = connected(bones.slice(-1), bones[0].role);
    if (closed) yield [...bones.slice(0, -1), ...closed];
    return;
  }
  for (const role of draft.roles) {
    const before = length === 0 ? connected(bones, role) : bones;
    if (!before) continue;
    yield* drafts(draft, [...before, { role, link: "co" }], threads - 1, 0);
    if (length + 1 === maxPerThread) continue;
    yield* drafts(draft, [...before, { role, link: "different" }], threads, length + 1);
    if (sameLocation) yield* drafts(draft, [...before, { role, link: "same" }], threads, length + 1);
  }
}

/**
 * Sets the last bone's edge to the one that leads to `next`. An update is entered at its read where it can be, and
 * left at its write: since it is atomic, the other choices would describe the same execution.
 */
function connected(bones: readonly Bone[], next: Role): readonly Bone[] | undefined {
  const role = bones.at(-1)?.role;
  if (role === undefined) return bones;
  const source = role === "load" ? "R" : "W";
  const target = next === "store" || (next === "update" && source === "R") ? "W" : "R";
  const link = communicationBetween(source, target);
  return link && [...bones.slice(0, -1), { role, link }];
}

function isTestable(skeleton: Skeleton): boolean {
  const threads = runsOf(skeleton, communicates);
  const locations = skeleton.filter((bone) => bone.link === "different").length;
  const programOrder = skeleton.length - threads.length;
  // Two accesses with no program order test atomicity alone.
  if (programOrder === 0) return skeleton.length === 2 && skeleton.some(isUpdate) && !skeleton.some(isLoad);
  if (locations === 1 || (locations === 0 && programOrder > 1)) return false;
  if (threads.length === 1) return locations === 0;
  // rf;fr, fr;co and co;co each say no more than one edge does.
  return threads.every(([first, second]) => second !== undefined || isUpdate(first) || first.link === "rf");
}

function isUpdate(bone: Bone): boolean {
  return bone.role === "update";
}

function isLoad(bone: Bone): boolean {
  return bone.role === "load";
}

/** Leaves out which communication an edge is, since the roles at its ends decide what it means. */
function spelling(skeleton: Skeleton): string {
  return skeleton.map((bone) => bone.role[0] + (communicates(bone) ? "c" : bone.link[0])).join("");
}

function threadRotations(skeleton: Skeleton): string[] {
  return skeleton.flatMap((bone, i) => (communicates(bone) ? [spelling(rotated(skeleton, i + 1))] : []));
}

function isFirstRotation(skeleton: Skeleton): boolean {
  const own = spelling(skeleton);
  return threadRotations(skeleton).every((other) => own <= other);
}

/** How many of its rotations, the trivial one included, leave the skeleton as it is. */
export function symmetryOf(skeleton: Skeleton): number {
  const own = spelling(skeleton);
  return threadRotations(skeleton).filter((other) => other === own).length;
}

/** An update may stand for any read or write of a shape, so shapes overlap: the first one named keeps the skeleton. */
export function* skeletonsOfShapes(shapes: readonly Shape[], roles: readonly Role[]): Generator<Skeleton> {
  const seen = new Set<string>();
  for (const shape of shapes) {
    for (const skeleton of castings(shape, roles)) {
      const key = threadRotations(skeleton).sort()[0];
      if (!seen.has(key)) yield skeleton;
      seen.add(key);
    }
  }
}

function castings({ threads, oneLocation }: Shape, roles: readonly Role[]): Skeleton[] {
  let skeletons: Skeleton[] = [[]];
  threads.forEach((thread, t) => {
    const nextThread = threads[(t + 1) % threads.length];
    thread.forEach((direction, i) => {
      const inner = oneLocation ? "same" : "different";
      const link = i < thread.length - 1 ? inner : (communicationBetween(direction, nextThread[0]) as Communication);
      const fitting = roles.filter((role) => canPlay(role, direction));
      skeletons = skeletons.flatMap((bones) => fitting.map((role): Skeleton => [...bones, { role, link }]));
    });
  });
  return skeletons;
}

function canPlay(role: Role, direction: Direction): boolean {
  return role !== (direction === "R" ? "store" : "load");
}
