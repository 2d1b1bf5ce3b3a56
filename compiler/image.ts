import type { Position, Source } from "../litmus/diagnostic.js";
import type { Instruction } from "../litmus/isa/instruction.js";
import type { Register } from "../litmus/isa/register.js";
import type { FloatingInstruction } from "./linking/floating.js";
import type { SourceLine } from "./object.js";

/** A whole program as it lies in memory when it starts. Plain data, so that it can be sent to a worker. */
export interface Image {
  readonly sources: readonly Source[];
  /** The address of the first instruction. The others follow it, four bytes apart. */
  readonly codeAddress: number;
  readonly code: readonly LoadedInstruction[];
  /** By rising address, as are the lists below. */
  readonly functions: readonly Extent[];
  readonly segments: readonly Segment[];
  /** The variables and constants. A byte of a segment that is in none of them is only padding. */
  readonly objects: readonly DataObject[];
  /** What each thread starts with a copy of. Its addresses, and its objects', count from the thread pointer. */
  readonly threadLocal: Segment & { readonly alignment: number; readonly objects: readonly DataObject[] };
  /** The symbols that no file defines, for a run-time library to supply. Nothing lies at their addresses. */
  readonly imports: readonly Extent[];
  /** The addresses of the functions to call before `main` and after it, in order. */
  readonly constructors: readonly number[];
  readonly destructors: readonly number[];
}

export interface Extent {
  readonly name: string;
  readonly address: number;
  readonly size: number;
}

export interface DataObject extends Extent {
  readonly isConstant: boolean;
}

export interface Segment {
  readonly address: number;
  readonly size: number;
  /** Its first bytes. The rest are zero. */
  readonly bytes: Uint8Array;
}

export interface LoadedInstruction {
  readonly action: Action;
  /** As the compiler wrote it. */
  readonly written: string;
  /** Which of the `sources` it is in, and where. */
  readonly source: number;
  readonly position: Position;
  readonly origin?: SourceLine;
  /** The tags of the barriers that a repair puts beside it. Those after a call run when it returns. */
  readonly before?: readonly string[];
  readonly after?: readonly string[];
}

/**
 * No symbol is left in an instruction: a branch has a distance, ADR and ADRP have become moves of a number, and a load
 * from a label has XZR for its base. `trap` is BRK or its like. `unknown` is an error only if an execution gets to it.
 */
export type Action =
  | Instruction
  | FloatingInstruction
  | { readonly kind: "thread-pointer"; readonly target: Register }
  | { readonly kind: "trap" }
  | { readonly kind: "unknown"; readonly reason: string };

/** The extent that has the address, among some that are in order. */
export function extentAt<T extends Omit<Extent, "name">>(extents: readonly T[], address: number): T | undefined {
  let [low, high] = [0, extents.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (extents[middle].address <= address) low = middle + 1;
    else high = middle;
  }
  const found: T | undefined = extents[low - 1];
  return found && address < found.address + found.size ? found : undefined;
}
