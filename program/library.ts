// The run-time library, in assembly, so that it orders just what its instructions do. Taking a lock and joining a thread
// acquire with LDAPR: POSIX does not order them after an earlier release of something else, as LDAR would.
import { readAssembly } from "../compiler/assembly/reader.js";
import type { ObjectFile } from "../compiler/object.js";

export const LIBRARY_NAME = "the run-time library";

const ENTER = "stp x29, x30, [sp, #-48]!; stp x19, x20, [sp, #16]; str x21, [sp, #32]";
const LEAVE = "ldr x21, [sp, #32]; ldp x19, x20, [sp, #16]; ldp x29, x30, [sp], #48; ret";
const SUCCEED = "mov x0, #0; ret";

/** Waits until the word at x9 is zero, and makes it one. */
const TAKE = "mov w11, #1; 1: ldxr w10, [x9]; cbnz w10, 1b; stxr w10, w11, [x9]; cbnz w10, 1b; ldapr w10, [x9]";

const tryLock = (busy: number): string =>
  `mov w11, #1; 1: ldxr w10, [x0]; cbnz w10, 2f; stxr w10, w11, [x0]; cbnz w10, 1b; ldapr w10, [x0]; ${SUCCEED}; 2: mov w0, #${busy}; ret`;

/** By the names of each function, its code. A `__litmus_` function is a primitive: see primitives.ts. */
const FUNCTIONS: Readonly<Record<string, string>> = {
  // A thread's record has its function, its argument, whether it has ended, and its result.
  __litmus_thread: `mov x19, x0; 1: ldapr x20, [x19]; cbz x20, 1b; bl __litmus_started; ldr x0, [x19, #8]; bl __litmus_settle; mov x21, x0; mov x0, x20; bl __litmus_settle; mov x9, x0; mov x0, x21; blr x9; b pthread_exit`,
  "pthread_exit thrd_exit": `mov x19, x0; bl pthread_self; add x9, x0, #24; stlr x19, [x9]; add x0, x0, #16; mov w9, #1; stlr x9, [x0]; b __litmus_end`,
  pthread_create: `${ENTER}; mov x19, x0; mov x20, x2; mov x21, x3; bl __litmus_new_thread; str x0, [x19]; add x9, x0, #8; stlr x21, [x9]; stlr x20, [x0]; mov x0, #0; ${LEAVE}`,
  thrd_create: "mov x3, x2; mov x2, x1; b pthread_create",
  pthread_join: `add x9, x0, #16; 1: ldapr x10, [x9]; cbz x10, 1b; cbz x1, 2f; ldr x10, [x0, #24]; str x10, [x1]; 2: ${SUCCEED}`,
  thrd_join: `add x9, x0, #16; 1: ldapr x10, [x9]; cbz x10, 1b; cbz x1, 2f; ldr x10, [x0, #24]; str w10, [x1]; 2: ${SUCCEED}`,
  "pthread_equal thrd_equal": "cmp x0, x1; cset w0, eq; ret",

  "pthread_mutex_init pthread_spin_init pthread_cond_init cnd_init _ZNSt18condition_variableC1Ev": `str wzr, [x0]; ${SUCCEED}`,
  mtx_init: `tbnz w1, #0, 1f; str wzr, [x0]; ${SUCCEED}; 1: b recursive_mutexes`,
  "pthread_mutex_lock pthread_spin_lock mtx_lock": `mov x9, x0; ${TAKE}; ${SUCCEED}`,
  "pthread_mutex_trylock pthread_spin_trylock": tryLock(16),
  mtx_trylock: tryLock(1),
  "pthread_mutex_unlock pthread_spin_unlock mtx_unlock": `stlr wzr, [x0]; ${SUCCEED}`,

  // A condition variable has a bit for each thread that waits on it.
  "pthread_cond_wait cnd_wait": `${ENTER}; mov x19, x0; mov x20, x1; bl __litmus_own_bit; mov w21, w0; stset w21, [x19]; stlr wzr, [x20]; bl __litmus_wakes_unasked; cbz w0, 1f; stclr w21, [x19]; b 2f; 1: ldr w9, [x19]; tst w9, w21; b.ne 1b; 2: mov x0, x20; bl pthread_mutex_lock; ${LEAVE}`,
  _ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE: "ldr x1, [x1]; b pthread_cond_wait",
  "pthread_cond_signal cnd_signal _ZNSt18condition_variable10notify_oneEv": `${ENTER}; mov x19, x0; 1: ldr w0, [x19]; cbz w0, 2f; bl __litmus_any_bit; ldclr w0, w9, [x19]; tst w9, w0; b.eq 1b; 2: mov x0, #0; ${LEAVE}`,
  "pthread_cond_broadcast cnd_broadcast _ZNSt18condition_variable10notify_allEv": `swp wzr, wzr, [x0]; ${SUCCEED}`,

  // A barrier has the threads that are yet to come, the number of its round, and its size.
  pthread_barrier_init: `str w2, [x0]; str wzr, [x0, #4]; str w2, [x0, #8]; ${SUCCEED}`,
  pthread_barrier_wait: `add x9, x0, #4; ldr w10, [x9]; mov w11, #-1; ldaddl w11, w12, [x0]; cmp w12, #1; b.eq 2f; 1: ldapr w12, [x9]; cmp w12, w10; b.eq 1b; ${SUCCEED}; 2: ldapr w12, [x0]; ldr w12, [x0, #8]; str w12, [x0]; add w10, w10, #1; stlr w10, [x9]; mov w0, #-1; ret`,
  "pthread_once call_once": `${ENTER}; mov x19, x0; mov w11, #1; 1: ldxr w10, [x19]; cbnz w10, 2f; stxr w10, w11, [x19]; cbnz w10, 1b; blr x1; mov w10, #2; stlr w10, [x19]; 2: ldapr w10, [x19]; cmp w10, #2; b.ne 2b; mov x0, #0; ${LEAVE}`,
  __cxa_guard_acquire: `add x9, x0, #4; ${TAKE}; ldrb w10, [x0]; cbnz w10, 2f; mov w0, #1; ret; 2: stlr wzr, [x9]; ${SUCCEED}`,
  __cxa_guard_release: "mov w10, #1; stlrb w10, [x0]; add x9, x0, #4; stlr wzr, [x9]; ret",

  // libstdc++ hands over an object whose virtual functions run the thread's body and delete the object.
  _ZNSt6thread15_M_start_threadESt10unique_ptrINS_6_StateESt14default_deleteIS1_EEPFvvE:
    "ldr x3, [x1]; str xzr, [x1]; adr x2, __litmus_run_state; b pthread_create",
  __litmus_run_state: `${ENTER}; mov x19, x0; ldr x9, [x19]; ldr x9, [x9, #16]; blr x9; mov x0, x19; ldr x9, [x19]; ldr x9, [x9, #8]; blr x9; ${LEAVE}`,
  _ZNSt6thread4joinEv: "ldr x9, [x0]; cbz x9, 1f; str xzr, [x0]; mov x0, x9; mov x1, #0; b pthread_join; 1: b abort",
  _ZNSt6thread6detachEv: "str xzr, [x0]; ret",

  calloc: `${ENTER}; mul x19, x0, x1; mov x0, x19; bl malloc; mov w1, #0; mov x2, x19; bl memset; ${LEAVE}`,
  "aligned_alloc memalign": "mov x0, x1; b malloc",
  posix_memalign: `${ENTER}; mov x19, x0; mov x0, x2; bl malloc; str x0, [x19]; mov x0, #0; ${LEAVE}`,
  "_Znwm _Znam _ZnwmSt11align_val_t _ZnamSt11align_val_t": "b malloc",
  "_ZdlPv _ZdaPv _ZdlPvm _ZdaPvm _ZdlPvSt11align_val_t _ZdlPvmSt11align_val_t": "b free",
  bzero: "mov x2, x1; mov w1, #0; b memset",
  "memcmp bcmp": `1: cbz x2, 2f; ldrb w9, [x0], #1; ldrb w10, [x1], #1; sub x2, x2, #1; subs w9, w9, w10; b.eq 1b; mov w0, w9; ret; 2: ${SUCCEED}`,
  strlen: "mov x9, x0; 1: ldrb w10, [x9], #1; cbnz w10, 1b; sub x0, x9, x0; sub x0, x0, #1; ret",

  "_ZSt9terminatev __stack_chk_fail __VERIFIER_error reach_error": "b abort",
  [[
    "pthread_detach thrd_detach pthread_mutex_destroy pthread_spin_destroy pthread_cond_destroy pthread_barrier_destroy",
    "mtx_destroy cnd_destroy pthread_attr_init pthread_attr_destroy _ZNSt6thread6_StateD2Ev _ZNSt18condition_variableD1Ev",
    "sched_yield thrd_yield pthread_yield usleep sleep nanosleep printf fprintf puts putchar fputs fputc fwrite fflush perror",
    "__printf_chk __fprintf_chk _ZNSt8ios_base4InitC1Ev _ZNSt8ios_base4InitD1Ev",
  ].join(" ")]: SUCCEED,
};

export const LIBRARY_SYMBOLS: ReadonlySet<string> = new Set(
  Object.keys(FUNCTIONS).flatMap((names) => names.split(" ")),
);

/** Its functions are weak, so a program's own take their place. */
export function runtimeLibrary(): ObjectFile {
  const lines = Object.entries(FUNCTIONS).flatMap(([names, code]) => [
    ...names.split(" ").flatMap((name) => [`.weak ${name}`, `.type ${name}, %function`, `${name}:`]),
    ...code.split("; "),
  ]);
  return readAssembly({ name: LIBRARY_NAME, text: lines.join("\n") });
}
