// What the parts of the run-time library have in common. They are assembly, so that they order just what their
// instructions do. A `__litmus_` function that none of them defines is a primitive: see primitives.ts.

/** By the names of each symbol, its statements. In a name, `*` stands for any letters and `?` for one. */
export type Definitions = Readonly<Record<string, string>>;

export interface Part {
  readonly functions: Definitions;
  readonly variables?: Definitions;
  readonly threadLocals?: Definitions;
}

/** Where the C libraries of Linux and of Apple's systems differ. */
export interface Platform {
  /** The offset of a word that is zero in a new mutex, condition, read-write lock or once. Apple's start with a signature. */
  readonly state: number;
  /** The offset of the word whose low bits give a mutex's kind, and the two kinds that know their owner. */
  readonly kind: number;
  readonly recursive: number;
  readonly checking: number;
  readonly keyRegister: "w" | "x";
  readonly errors: Readonly<Record<"again" | "busy" | "deadlock" | "timeout", number>>;
}

export const LINUX: Platform = {
  ...{ state: 0, kind: 16, recursive: 1, checking: 2, keyRegister: "w" },
  errors: { again: 11, busy: 16, deadlock: 35, timeout: 110 },
};

export const APPLE: Platform = {
  ...{ state: 8, kind: 0, recursive: 2, checking: 1, keyRegister: "x" },
  errors: { again: 35, busy: 16, deadlock: 11, timeout: 60 },
};

export const ENTER = "stp x29, x30, [sp, #-48]!; stp x19, x20, [sp, #16]; stp x21, x22, [sp, #32]";
export const RESTORE = "ldp x21, x22, [sp, #32]; ldp x19, x20, [sp, #16]; ldp x29, x30, [sp], #48";
export const LEAVE = `${RESTORE}; ret`;
export const SUCCEED = "mov x0, #0; ret";

/**
 * Waits until the word at x9 is zero, and makes it one. It acquires with LDAPR, as joining does: POSIX does not order
 * either after an earlier release of something else, as LDAR would.
 */
export const TAKE = "mov w11, #1; 1: ldxr w10, [x9]; cbnz w10, 1b; stxr w10, w11, [x9]; cbnz w10, 1b; ldapr w10, [x9]";

/** Calls a primitive from a function with no frame. A primitive changes only x0. */
export function primitive(name: string): string {
  return `mov x15, x30; bl ${name}; mov x30, x15`;
}

export function threadLocal(register: string, name: string): string {
  const add = `add ${register}, ${register}`;
  return `mrs ${register}, tpidr_el0; ${add}, #:tprel_hi12:${name}, lsl #12; ${add}, #:tprel_lo12_nc:${name}`;
}

/** Sets errno, and returns -1. */
export function failWith(error: number): string {
  return `${threadLocal("x9", "__litmus_errno")}; mov w10, #${error}; str w10, [x9]; mov x0, #-1; ret`;
}

/** A function of C11's threads, from the one of POSIX that it calls. */
export function asC11(name: string, failure: number): string {
  return `${ENTER}; bl ${name}; cbz w0, 1f; mov w0, #${failure}; 1: ${LEAVE}`;
}
