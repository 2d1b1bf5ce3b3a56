// Sleeping until another thread says so: condition variables and futexes. Each has a bit for each thread that waits on it.
import { MOST_FUTEXES } from "../memory.js";
import { asC11, ENTER, failWith, LEAVE, type Part, type Platform, RESTORE, SUCCEED, TAKE } from "./parts.js";

/** Sets the thread's bit. The idle branch keeps the search from running on, by guesses, while the read waits for a write. */
const ENLIST = "ldset w21, w9, [x19]; tst w9, w21; b.ne 9f; 9: nop";
const C11_TIMEOUT = 4;
const SYS_FUTEX = 98;
const FUTEX = { wait: 0, wake: 1, waitBitset: 9, wakeBitset: 10, commandMask: 0x7f };

/**
 * Waits for the bit w21 to go from the word at x19, unless the thread wakes unasked. With a deadline in x22 it takes the
 * bit out itself, and leaves x22 not zero only if it has timed out. It branches on that atomic at once, or
 * the search would run on by guesses.
 */
const sleep = (load: string): string =>
  `bl __litmus_wakes_unasked; orr x9, x0, x22; cbz x9, 4f; ldclr w21, w9, [x19]; tst w9, w21; b.eq 5f; cbnz x0, 5f; bl __litmus_time_passes; b 6f; 4: ${load} w9, [x19]; tst w9, w21; b.ne 4b; 5: mov x22, #0; 6:`;

/** Leaves in x19 the waiters of the futex at x0, and takes the lock that follows them. */
const LOCK_FUTEX = `bl __litmus_futex_number; adr x19, __litmus_futexes; add x19, x19, x0, lsl #3; add x9, x19, #4; ${TAKE}`;
const UNLOCK_FUTEX = "add x9, x19, #4; stlr wzr, [x9]";

export function waiting({ state, errors }: Platform): Part {
  const isCommand = (command: number, target: string): string => `cmp w9, #${command}; b.eq ${target}`;
  return {
    functions: {
      "pthread_cond_wait cnd_wait": "mov x2, #0; b pthread_cond_timedwait",
      pthread_cond_clockwait: "mov x2, x3; b pthread_cond_timedwait",
      "pthread_cond_timedwait pthread_cond_timedwait_relative_np": `${ENTER}; add x19, x0, #${state}; add x20, x1, #${state}; mov x22, x2; bl __litmus_own_bit; mov w21, w0; ${ENLIST}; stlr wzr, [x20]; ${sleep("ldr")}; mov x9, x20; ${TAKE}; mov x0, #0; cbz x22, 2f; mov w0, #${errors.timeout}; 2: ${LEAVE}`,
      cnd_timedwait: asC11("pthread_cond_timedwait", C11_TIMEOUT),
      "pthread_cond_signal cnd_signal": `${ENTER}; add x19, x0, #${state}; 1: ldr w0, [x19]; cbz w0, 2f; bl __litmus_any_bit; ldclr w0, w9, [x19]; tst w9, w0; b.eq 1b; 2: mov x0, #0; ${LEAVE}`,
      "pthread_cond_broadcast cnd_broadcast": `add x0, x0, #${state}; swp wzr, wzr, [x0]; ${SUCCEED}`,
      "pthread_cond_destroy cnd_destroy pthread_condattr_*": SUCCEED,

      syscall: `cmp x0, #${SYS_FUTEX}; b.ne 2f; and w9, w2, #${FUTEX.commandMask}; mov x0, x1; mov x1, x3; mov x2, x4; ${isCommand(FUTEX.wait, "__litmus_futex_wait")}; ${isCommand(FUTEX.wake, "__litmus_futex_wake")}; cmn w6, #1; b.ne 2f; ${isCommand(FUTEX.waitBitset, "__litmus_futex_wait")}; ${isCommand(FUTEX.wakeBitset, "__litmus_futex_wake")}; 2: b __litmus_other_call`,
      // It takes the address, the value to sleep on, and a deadline or zero.
      __litmus_futex_wait: `${ENTER}; mov x20, x0; mov x22, x2; ${LOCK_FUTEX}; ldr w10, [x20]; cmp w10, w1; b.eq 2f; ${UNLOCK_FUTEX}; ${RESTORE}; ${failWith(errors.again)}; 2: bl __litmus_own_bit; mov w21, w0; ${ENLIST}; ${UNLOCK_FUTEX}; ${sleep("ldapr")}; mov x0, x22; ${RESTORE}; cbnz x0, 7f; ret; 7: ${failWith(errors.timeout)}`,
      // It takes the address and the most to wake, and gives how many it woke. As in Linux, a most of zero wakes one.
      __litmus_futex_wake: `${ENTER}; mov w20, w1; mov x21, #0; ${LOCK_FUTEX}; 2: ldr w0, [x19]; cbz w0, 4f; cmp w20, #32; b.ge 3f; bl __litmus_any_bit; 3: ldclrl w0, w9, [x19]; and w9, w9, w0; 5: cbz w9, 6f; sub w10, w9, #1; and w9, w9, w10; add x21, x21, #1; b 5b; 6: cbz w21, 2b; cmp w21, w20; b.lt 2b; 4: ${UNLOCK_FUTEX}; mov x0, x21; ${LEAVE}`,
    },
    variables: { __litmus_futexes: `.zero ${8 * MOST_FUTEXES}` },
  };
}
