import type { LocalEvent } from "../../model/check/local-event.js";
import type { EventSet } from "../../model/events.js";
import type { Cell } from "./cells.js";
import type { Access, Recording } from "./recording.js";
import type { ValueTerm } from "./terms.js";

/** An event as its core gives it, which is the same in every execution that takes the path. */
export interface PathEvent {
  readonly access: Access;
  /** Counts the core's accesses and fences. */
  readonly accessIndex: number;
  /** Absent from a fence, and from an access whose address is not known. */
  readonly cell: Cell | undefined;
  readonly local: LocalEvent;
  /** What it reads or writes. */
  readonly term: ValueTerm;
  /** What its whole access reads. */
  readonly whole: ValueTerm;
  /** For a read that comes next after a dispensable write-back, that write's index; otherwise `NONE`. */
  readonly mustRead: number;
  /** `Recording.turns`, at the end of the stretch that holds it. */
  readonly turns: number;
}

/** A node in the tree of a core's paths: the stretch of a run from one answer to the next question, or to the end. */
export interface Path extends Pick<Recording, "ending" | "site" | "step" | "turns" | "busiestLoop" | "idleFrom"> {
  readonly parent: Path | undefined;
  readonly answer: number;
  /** Those of this stretch. */
  readonly events: readonly PathEvent[];
  /** The slots that the terms of this stretch and of the earlier ones take up. */
  readonly slots: number;
  readonly assumptions: readonly ValueTerm[];
  /** The condition or the address that it asks for. */
  readonly question: ValueTerm | undefined;
  /** If it has finished, the values of the observed registers. */
  readonly registers: readonly ValueTerm[];
  readonly branchedOn: EventSet;
  readonly addressedBy: EventSet;
  /** True if it leaves a dispensable write-back unread, so that the path without that write gives all its states. */
  readonly isRedundant: boolean;
  /** True if it, or an earlier stretch, has a write whose address was left unresolved. */
  readonly writesUnresolved: boolean;
  /** By answer. */
  children: Map<number, Path> | undefined;
  /** By cell, whether the core may write it after this stretch; filled in as it is asked. */
  readonly mayWrite: (boolean | undefined)[];
}

/** Whether the core has more to do once it is given an answer. */
export function goesOn({ ending: { kind } }: Path): boolean {
  return kind === "condition" || kind === "address" || kind === "choice";
}

/** All the events from the core's start to the end of this stretch. */
export function eventsUpTo(path: Path | undefined): PathEvent[] {
  const all: PathEvent[] = [];
  for (const { events } of lineOf(path)) for (const event of events) all.push(event);
  return all;
}

/** The stretches from the core's start to this one. */
export function lineOf(path: Path | undefined): Path[] {
  const line: Path[] = [];
  for (let each = path; each; each = each.parent) line.push(each);
  return line.reverse();
}
