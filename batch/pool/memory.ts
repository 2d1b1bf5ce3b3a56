// A thread whose heap reaches V8's limit ends alone, and the process goes on. If the system refuses memory first, as under
// `ulimit -v` or a scheduler's limit, the whole process dies. So each worker gets a limit that the system can honour.
import { readFileSync } from "node:fs";
import { totalmem } from "node:os";
import type { ResourceLimits } from "node:worker_threads";

const MEGABYTE = 1 << 20;
/** V8 would reserve 512 for each thread, and the engine needs a few. */
const CODE_MEGABYTES = 64;
/** Address space that the `malloc` arenas of V8's own threads take once they have work. */
const RESERVED_BY_V8 = 320 * MEGABYTE;
/** Address space that a thread reserves beside its heap: for code, its young objects, its stack and a `malloc` arena. */
const RESERVED_BY_THREAD = 200 * MEGABYTE;
/** The part of that which it may touch. */
const RESIDENT_IN_THREAD = 64 * MEGABYTE;
/** A thread with less heap than this is not worth starting. */
const LEAST_HEAP = 256 * MEGABYTE;
/** What a worker gets even where there seems to be no room for it. */
const SMALLEST_HEAP = 32 * MEGABYTE;
/** The rest is for the main thread, for typed arrays, and for the collector, which copies what it moves. */
const HEAP_SHARE = 0.6;
/** With less than this, an input within the default limits can fill a heap before any watcher is asked. */
const AMPLE_HEAP = 2000 * MEGABYTE;

/** The bytes that the process may still take, under one limit, and what each thread costs of them. */
export interface Room {
  readonly bytes: number;
  readonly perThread: number;
}

export interface MemoryPlan {
  /** At most as many as were asked for. */
  readonly threads: number;
  /** The bytes of each worker's heap. */
  readonly heap: number;
}

function linuxRooms(): Room[] {
  try {
    const limits = readFileSync("/proc/self/limits", "latin1");
    const left = (limit: string, usage: string): number => {
      const allowed = new RegExp(`^Max ${limit} +(\\d+)`, "m").exec(limits)?.[1];
      if (allowed === undefined) return Infinity;
      const kilobytes = new RegExp(`^${usage}:\\s+(\\d+)`, "m").exec(readFileSync("/proc/self/status", "latin1"))?.[1];
      return Number(allowed) - 1024 * Number(kilobytes ?? 0) - RESERVED_BY_V8;
    };
    return [
      { bytes: left("address space", "VmSize"), perThread: RESERVED_BY_THREAD },
      { bytes: left("data size", "VmData"), perThread: RESERVED_BY_THREAD },
    ];
  } catch {
    return [];
  }
}

function rooms(): Room[] {
  // A container's limit is 0 or enormous where there is none.
  const physical = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return [{ bytes: physical, perThread: RESIDENT_IN_THREAD }, ...linuxRooms()];
}

/** As many of `wanted` threads as fit, and the largest heap that all of them can fill at once. */
export function planFor(wanted: number, available: readonly Room[]): MemoryPlan {
  const fitting = available.map(({ bytes, perThread }) => Math.floor(bytes / (perThread + LEAST_HEAP / HEAP_SHARE)));
  const threads = Math.max(1, Math.min(wanted, ...fitting));
  const heaps = available.map(({ bytes, perThread }) => HEAP_SHARE * (bytes / threads - perThread));
  return { threads, heap: Math.max(SMALLEST_HEAP, Math.min(...heaps)) };
}

/** Node's own limit, which `--max-old-space-size` sets. That flag also overrides what a worker is given. */
function usualHeap(): number {
  return process.getBuiltinModule("node:v8").getHeapStatistics().heap_size_limit;
}

export function planMemory(wanted: number): MemoryPlan {
  const { threads, heap } = planFor(wanted, rooms());
  return { threads, heap: Math.min(heap, usualHeap()) };
}

/** Under the tightest limits, starting a worker would itself end the process. */
export function hasRoomForWorker(): boolean {
  return planFor(1, rooms()).heap > SMALLEST_HEAP;
}

/** Whether there is so little that work is best kept off the main thread, whose end would be the end of all. */
export function isMemoryScarce(): boolean {
  return planMemory(1).heap < AMPLE_HEAP && hasRoomForWorker();
}

export function resourceLimitsOf({ heap }: MemoryPlan): ResourceLimits {
  return { maxOldGenerationSizeMb: Math.floor(heap / MEGABYTE), codeRangeSizeMb: CODE_MEGABYTES };
}
