import type { Progress } from "../../executor/options.js";
import type { Attempt } from "./job.js";

/** Slots of the memory that the threads on one item share. */
export const NEXT_TASK = 0;
export const STOP = 1;

/** Slots of the memory that a worker shares with the main thread. */
export const INTERRUPTED = 0;
/** Where the worker is in its batch, which tells what it was doing if it dies. */
export const POSITION = 1;

export function sharedSlots(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
}

/** True for the first thread to ask about a task. Each must ask about them in order. */
export function claimOn(board: Int32Array, task: number): boolean {
  return Atomics.compareExchange(board, NEXT_TASK, task, task + 1) === task;
}

export interface WorkerSetup {
  readonly module: string;
  readonly settings: unknown;
  readonly status: Int32Array;
}

/** Helpers' attempts travel serialised, so that the main thread's heap never has to hold them. */
export type Request<Item> =
  | { readonly kind: "batch"; readonly items: readonly Item[] }
  | { readonly kind: "help"; readonly item: Item; readonly board: Int32Array; readonly late: number }
  | { readonly kind: "conclude"; readonly attempts: readonly (Uint8Array | Attempt)[] };

/**
 * Each batch gets one `batch` reply, with the outcomes of its first few items. If that has a board, the next item
 * has turned out long and is still running: `explored` follows, and then `concluded` in answer to `conclude`.
 */
export type Reply<Outcome> =
  | { readonly kind: "ready" }
  | {
      readonly kind: "batch";
      readonly outcomes: readonly Outcome[];
      readonly milliseconds: number;
      readonly board?: Int32Array;
    }
  | { readonly kind: "progress"; readonly progress: Progress }
  | { readonly kind: "explored" }
  | { readonly kind: "helped"; readonly attempt: Uint8Array }
  | { readonly kind: "concluded"; readonly outcome: Outcome };
