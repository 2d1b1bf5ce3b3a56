// The functions of the run-time library that no instructions could give.
import { NOTHING, small } from "../executor/aarch64/bits.js";
import type { Processor } from "../executor/aarch64/processor.js";
import type { AccessRequest } from "../executor/program.js";
import { apply, concatenate, dependingOn, extract, known, type Value } from "../executor/value.js";
import { causeOf } from "./faults.js";
import { MOST_FUTEXES, type ProgramMemory } from "./memory.js";
import { FREEING, MOVING } from "./private.js";
import type { Sharing } from "./sharing.js";

/** Where a thread is said to be before it has been created, and after an assumption has failed. */
export const NOT_STARTED = -1;
export const ASSUMED_AWAY = -2;

/** One run of one thread. */
export interface ThreadState {
  readonly number: number;
  readonly processor: Processor;
  readonly memory: ProgramMemory;
  readonly sharing: Sharing;
  /** The last instruction that the user's own code has run. What the library does is put down to it. */
  site: number;
  allocations: number;
  children: number;
  hasWokenUnasked: boolean;
  /** By the address of a mutex, how many times the thread holds it; and their sum. */
  readonly held: Map<number, number>;
  holds: number;
  /** What `atexit` has been given: the addresses of functions, and their arguments. */
  readonly atExit: [number, Value][];
  /** `exit` runs what is registered for the end of the process; `halt` ends it at once. */
  ending: "thread" | "exit" | "halt" | undefined;
}

/** Returns what goes into X0, if anything does. */
type Primitive = (thread: ThreadState, ...args: Value[]) => Value | undefined;

const WORD = 8;
const LARGEST_BLOCK = 2 ** 24;
const BYTES_PER_STEP = 256;
const MOST_WAITERS = 32;

/** The library branches on such a value, so what it writes later waits for it. */
function numberIn({ processor: { core } }: ThreadState, value: Value): number {
  core.branch(dependingOn(NOTHING, value));
  return core.resolve(value);
}

function refuse({ processor }: ThreadState, message: string): never {
  return processor.core.fault(causeOf("unsupported", message));
}

/** The accesses that cover some bytes, each as wide as `alignment`, which holds the bits of all addresses, allows. */
function* piecesOf(
  thread: ThreadState,
  via: Value,
  size: number,
  alignment: number,
  tags: readonly string[] = [],
): Generator<AccessRequest> {
  if (size > LARGEST_BLOCK) refuse(thread, `${size} bytes are too many to go through`);
  const { core } = thread.processor;
  const start = size === 0 ? 0 : core.resolve(via);
  for (let offset = 0, width = WORD; offset < size; offset += width) {
    while (width > size - offset || alignment % width !== 0) width /= 2;
    // A long block takes many steps, so that the limits on steps, time and memory can stop it.
    if (offset > 0 && offset % BYTES_PER_STEP === 0) core.begin(thread.site);
    yield { address: start + offset, via, size: width, tags };
  }
}

function lowBitsOf(thread: ThreadState, ...pointers: Value[]): number {
  return pointers.reduce((bits, pointer) => bits | (thread.processor.core.resolve(pointer) % WORD), 0);
}

function copyBytes(thread: ThreadState, target: Value, source: Value, size: number, tags?: readonly string[]): Value {
  const { core } = thread.processor;
  const alignment = size === 0 ? 0 : lowBitsOf(thread, target, source);
  const values = Array.from(piecesOf(thread, source, size, alignment, tags), (piece) => core.load(piece).value);
  let next = 0;
  for (const piece of piecesOf(thread, target, size, alignment)) core.store(piece, values[next++]);
  return target;
}

const copy: Primitive = (thread, target, source, length) => copyBytes(thread, target, source, numberIn(thread, length));

const refusal =
  (message: string): Primitive =>
  (thread) =>
    refuse(thread, message);

/** Gives the lesser of the counts before and after. An access to the mutex must follow. */
const countHolds =
  (change: number): Primitive =>
  (thread, mutex) => {
    const address = thread.processor.core.resolve(mutex);
    const before = thread.held.get(address) ?? 0;
    const after = Math.max(0, before + change);
    thread.held.set(address, after);
    thread.holds += after - before;
    return small(Math.min(before, after));
  };

function stringAt({ memory }: ThreadState, pointer: Value): string {
  let text = "";
  for (let at = Number(known(pointer) ?? 0); memory.locate(at, 1)?.kind === "constant"; at++) {
    const code = Number(memory.initialBytes(at, 1));
    if (code === 0) break;
    text += String.fromCharCode(code);
  }
  return text;
}

const failAssertion =
  (argument: number): Primitive =>
  (thread, ...args) =>
    thread.processor.core.fault(causeOf("assertion", `assert(${stringAt(thread, args[argument])}) fails`));

const end =
  (ending: ThreadState["ending"]): Primitive =>
  (thread) => {
    thread.ending = ending;
    return undefined;
  };

const self: Primitive = ({ memory, number }) => small(memory.recordOf(number));

export const PRIMITIVES: ReadonlyMap<string, Primitive> = new Map(
  Object.entries<Primitive>({
    __assert_fail: failAssertion(0),
    __assert_rtn: failAssertion(3),
    abort: ({ processor }) => processor.core.fault(causeOf("assertion", "abort is called")),
    exit: end("exit"),
    _exit: end("halt"),
    _Exit: end("halt"),
    __litmus_end: end("thread"),
    pthread_self: self,
    thrd_current: self,
    memcpy: copy,
    memmove: copy,
    __cxa_throw: refusal("it throws an exception, and exceptions are not run"),
    __litmus_other_call: refusal("the only system calls that are run are a futex's wait and wake"),
    __litmus_too_many_keys: refusal("it creates too many keys for thread-specific data"),
    __litmus_number: ({ number }) => small(number),
    __litmus_choose: ({ processor }) => small(Number(processor.core.choose())),
    __litmus_hold: countHolds(1),
    __litmus_let_go: countHolds(-1),

    __litmus_at_exit(thread, handler, argument) {
      thread.atExit.push([numberIn(thread, handler), argument]);
      return NOTHING;
    },

    // What is no block is left for `free` to complain of.
    __litmus_move(thread, target, source, length) {
      const { size = 0 } = thread.memory.blockStartingAt(numberIn(thread, source)) ?? {};
      return copyBytes(thread, target, source, Math.min(size, numberIn(thread, length)), [MOVING]);
    },

    __litmus_futex_number(thread, address) {
      const number = thread.memory.futexAt(numberIn(thread, address));
      return number < MOST_FUTEXES ? small(number) : refuse(thread, `it uses more than ${MOST_FUTEXES} futexes`);
    },

    memset(thread, target, byte, length) {
      const size = numberIn(thread, length);
      for (const piece of piecesOf(thread, target, size, size === 0 ? 0 : lowBitsOf(thread, target)))
        thread.processor.core.store(piece, concatenate(Array(piece.size).fill(byte), 8));
      return target;
    },

    malloc(thread, length) {
      const size = numberIn(thread, length);
      if (size > LARGEST_BLOCK) refuse(thread, `a block of ${size} bytes is too large`);
      return small(thread.memory.allocate(thread.number, thread.allocations++, size));
    },

    // Whoever then reads or overwrites one of these writes has used the block after it was freed.
    free(thread, pointer) {
      const { core } = thread.processor;
      const address = numberIn(thread, pointer);
      if (address === 0) return undefined;
      const block = thread.memory.blockStartingAt(address);
      if (!block)
        return core.fault(causeOf("memory", `it frees ${thread.memory.nameAddress(address)}, which is not a block`));
      for (const piece of piecesOf(thread, small(address), block.size, 0, [FREEING])) core.store(piece, NOTHING);
      return undefined;
    },

    __VERIFIER_assume({ processor: { core } }, condition) {
      if (!core.branch(apply("eq", 32, condition, NOTHING))) return undefined;
      for (;;) {
        core.begin(ASSUMED_AWAY);
        core.loopHead(ASSUMED_AWAY, []);
      }
    },

    __litmus_new_thread(thread) {
      const { memory, sharing } = thread;
      const { threadCount } = memory;
      const child = memory.childOf(thread.number, thread.children++);
      if (child === threadCount) sharing.noteNewThread();
      return small(memory.recordOf(child));
    },

    __litmus_started(thread) {
      thread.site = 0;
      return undefined;
    },

    // A new thread's argument is no read of the program's, and gives no dependency.
    __litmus_settle(thread, value) {
      const halves = [0, 32].map((low) => small(numberIn(thread, extract(value, low, 32))));
      return concatenate(halves, 32);
    },

    __litmus_own_bit(thread) {
      if (thread.number >= MOST_WAITERS)
        refuse(thread, `only the first ${MOST_WAITERS} threads can wait on a condition`);
      return small(2 ** thread.number);
    },

    __litmus_wakes_unasked(thread) {
      const wakes = !thread.hasWokenUnasked && thread.processor.core.choose();
      thread.hasWokenUnasked ||= wakes;
      return small(Number(wakes));
    },

    __litmus_any_bit(thread, mask) {
      let rest = numberIn(thread, extract(mask, 0, 32));
      while ((rest & (rest - 1)) !== 0 && thread.processor.core.choose()) rest &= rest - 1;
      return small((rest & -rest) >>> 0);
    },
  }),
);
