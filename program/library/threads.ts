// Starting and ending threads, and what runs when they end.
import { ENTER, LEAVE, type Part, type Platform, primitive, SUCCEED, threadLocal } from "./parts.js";

const MOST_KEYS = 32;

const join = (register: string): string =>
  `add x9, x0, #16; 1: ldapr x10, [x9]; cbz x10, 1b; cbz x1, 2f; ldr x10, [x0, #24]; str ${register}10, [x1]; 2: ${SUCCEED}`;

/** Leaves in x0 a new block with a link, the function in x0 and its argument in x1. */
const NEW_HANDLER = "mov x19, x0; mov x20, x1; mov x0, #24; bl malloc; stp x19, x20, [x0, #8]";

export function threads({ keyRegister }: Platform): Part {
  return {
    functions: {
      // A thread's record has its function, its argument, whether it has ended, and its result.
      __litmus_thread: `mov x19, x0; 1: ldapr x20, [x19]; cbz x20, 1b; bl __litmus_started; ldr x0, [x19, #8]; bl __litmus_settle; mov x21, x0; mov x0, x20; bl __litmus_settle; mov x9, x0; mov x0, x21; blr x9; b pthread_exit`,
      "pthread_exit thrd_exit": `mov x19, x0; bl __litmus_thread_ends; bl pthread_self; add x9, x0, #24; stlr x19, [x9]; add x0, x0, #16; mov w9, #1; stlr x9, [x0]; b __litmus_end`,
      pthread_create: `${ENTER}; mov x19, x0; mov x20, x2; mov x21, x3; bl __litmus_new_thread; str x0, [x19]; add x9, x0, #8; stlr x21, [x9]; stlr x20, [x0]; mov x0, #0; ${LEAVE}`,
      thrd_create: "mov x3, x2; mov x2, x1; b pthread_create",
      pthread_join: join("x"),
      thrd_join: join("w"),
      "pthread_equal thrd_equal": "cmp x0, x1; cset w0, eq; ret",

      "__cxa_thread_atexit __cxa_thread_atexit_impl _tlv_atexit": `${ENTER}; ${NEW_HANDLER}; ${threadLocal("x9", "__litmus_thread_handlers")}; ldr x10, [x9]; str x10, [x0]; str x0, [x9]; mov x0, #0; ${LEAVE}`,
      __litmus_thread_ends: `${threadLocal("x9", "__litmus_thread_handlers")}; ldr x10, [x9]; cbnz x10, 1f; ret; 1: ldr x11, [x10]; str x11, [x9]; ldp x11, x0, [x10, #8]; ${ENTER}; blr x11; bl __litmus_thread_ends; ${LEAVE}`,

      // The main thread keeps its own handlers, at no cost in events. Other threads push theirs on a list.
      "atexit __cxa_atexit": `${ENTER}; mov x19, x0; bl __litmus_number; mov x9, x0; mov x0, x19; cbnz x9, 1f; bl __litmus_at_exit; ${LEAVE}; 1: ${NEW_HANDLER}; adr x9, __litmus_exit_handlers; 2: ldr x10, [x9]; str x10, [x0]; mov x11, x10; casl x11, x0, [x9]; cmp x11, x10; b.ne 2b; mov x0, #0; ${LEAVE}`,
      __litmus_process_ends: `${ENTER}; bl __litmus_thread_ends; adr x9, __litmus_exit_handlers; ldr x19, [x9]; 1: cbz x19, 2f; ldp x9, x0, [x19, #8]; blr x9; ldr x19, [x19]; b 1b; 2: ${LEAVE}`,

      // Key 0 is libc++'s own. The main thread's values get no destructor, since returning from main runs none.
      "pthread_key_create __pthread_key_create tss_create": `adr x9, __litmus_keys; mov x10, #1; ldadd x10, x10, [x9]; add x10, x10, #1; cmp x10, #${MOST_KEYS}; b.hs 1f; str x1, [x9, x10, lsl #3]; str ${keyRegister}10, [x0]; ${SUCCEED}; 1: b __litmus_too_many_keys`,
      "pthread_getspecific tss_get": `${threadLocal("x9", "__litmus_values")}; ldr x0, [x9, w0, uxtw #3]; ret`,
      "pthread_setspecific tss_set": `${threadLocal("x9", "__litmus_values")}; ldr x10, [x9, w0, uxtw #3]; str x1, [x9, w0, uxtw #3]; cbnz x10, 1f; cbz w0, 1f; mov w1, w0; ${primitive("__litmus_number")}; cbz x0, 1f; adr x0, __litmus_key_ends; b __cxa_thread_atexit; 1: ${SUCCEED}`,
      __litmus_key_ends: `adr x9, __litmus_keys; ldr x11, [x9, x0, lsl #3]; ${threadLocal("x9", "__litmus_values")}; add x9, x9, x0, lsl #3; ldr x0, [x9]; cbz x0, 1f; cbz x11, 1f; str xzr, [x9]; br x11; 1: ret`,
      "pthread_key_delete tss_delete": `adr x9, __litmus_keys; str xzr, [x9, w0, uxtw #3]; ${SUCCEED}`,

      [[
        "pthread_detach thrd_detach pthread_attr_init pthread_attr_destroy pthread_attr_set* pthread_setaffinity_np",
        "pthread_setname_np sched_setaffinity sched_yield thrd_yield pthread_yield pthread_yield_np",
      ].join(" ")]: SUCCEED,
    },
    // The number of keys, and then their destructors.
    variables: { __litmus_exit_handlers: ".xword 0", __litmus_keys: `.zero ${8 * MOST_KEYS}` },
    threadLocals: { __litmus_thread_handlers: ".zero 8", __litmus_values: `.zero ${8 * MOST_KEYS}` },
  };
}
