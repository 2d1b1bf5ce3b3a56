import type { CoreRelation } from "./vocabulary.js";

export const NONE = -1;

/** All that a model can know of an event before rf and co are chosen. */
export interface ModelEvent {
  /**
   * A fault is one that the core survives or ends at, such as a failed tag check. An intrinsic event is a register
   * access or a branch. Like a fence, neither touches a cell.
   */
  readonly kind: "read" | "write" | "fence" | "fault" | "intrinsic";
  readonly tags: readonly string[];
  /** `NONE` for an initial write. */
  readonly core: number;
  /** Rises along a core, and is shared by the events of one instruction. */
  readonly step: number;
  /** Rises along a core, and is shared by the parts of one single-copy atomic access. */
  readonly access: number;
  /** Its instruction's place in the code. */
  readonly site: number;
  /** The run of bytes that it touches, or `NONE` for a fence. Two events touch the same bytes or none in common. */
  readonly cell: number;
}

export interface EventStructure {
  /** Each core's events stand together, in program order. */
  readonly events: readonly ModelEvent[];
  /** The tags that some event has. */
  readonly tags: readonly string[];
  /** Pairs of events, flattened: from, to, from, to… */
  links(relation: CoreRelation): readonly number[];
}

/** Some events of one thread: bit i stands for its event i. */
export type EventSet = bigint;

/** The members of a set, in ascending order. */
export function membersOf(set: bigint): number[] {
  const members: number[] = [];
  if (set === 0n) return members;
  const digits = set.toString(32);
  for (let at = digits.length - 1, first = 0; at >= 0; at--, first += 5) {
    const code = digits.charCodeAt(at);
    for (let rest = code - (code < 97 ? 48 : 87); rest !== 0; rest &= rest - 1)
      members.push(first + 31 - Math.clz32(rest & -rest));
  }
  return members;
}

/** The events from `first` up to but not including `end`. */
export function span(first: number, end: number): EventSet {
  return (1n << BigInt(end)) - (1n << BigInt(first));
}

/** The greatest member of a set that has one. */
export function lastOf(set: EventSet): number {
  if (set <= 0xffff_ffffn) return 31 - Math.clz32(Number(set));
  const digits = set.toString(16);
  return (digits.length - 1) * 4 + 31 - Math.clz32(Number.parseInt(digits[0], 16));
}

export function isRegisterAccess({ tags }: Pick<ModelEvent, "tags">): boolean {
  return tags[0] === "Rreg" || tags[0] === "Wreg";
}
