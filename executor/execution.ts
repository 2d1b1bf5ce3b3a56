import type { Position } from "../litmus/diagnostic.js";
import type { Axiom, Term } from "../model/model.js";
import type { FinalValue, Hang } from "./result.js";

/** Two events, by their indices in `Execution.events`. */
export type Edge = readonly [from: number, to: number];

/** The bytes that an event reads or writes. */
export interface EventAccess {
  readonly location: string;
  readonly offset: number;
  readonly size: number;
  /** True when no other event of the execution touches other bytes of the location. */
  readonly whole: boolean;
  readonly value: FinalValue;
  /** The element or field that holds the bytes, such as `t[1]`, and its own place in the location. */
  readonly member?: { readonly name: string; readonly offset: number; readonly size: number };
}

export interface EventOrigin {
  readonly core: number;
  /** Counts the instructions that the core has run. Events of one instruction share it. */
  readonly step: number;
  /** Counts the core's accesses and fences. The parts of one single-copy atomic access share it. */
  readonly access: number;
  readonly text: string;
  readonly position: Position;
}

export interface ExecutionEvent {
  readonly kind: "read" | "write" | "fence" | "fault";
  readonly tags: readonly string[];
  /** Absent from a fence and a fault. */
  readonly access?: EventAccess;
  /** Absent from an initial write. */
  readonly origin?: EventOrigin;
}

/** One complete choice of paths, rf and co, which the model may or may not allow. */
export interface Execution {
  /** The initial writes, then each core's events in program order. */
  readonly events: readonly ExecutionEvent[];
  /** The final state, as in `Result`. */
  readonly places: readonly string[];
  readonly values: readonly FinalValue[];
  /** The cores that spin for ever. If some core does not finish, there is no final state, and the two lists above are empty. */
  readonly hangs: readonly Hang[];
  /** True if the model also sees register accesses and branches. They and their edges are left out here. */
  readonly hidesIntrinsics?: boolean;
  /** Any term of the model, on this execution. A set gives a loop at each member. */
  edges(term: Term): Edge[];
  /** Whether the axiom's check, with its negation, is true here. */
  passes(axiom: Axiom): boolean;
}
