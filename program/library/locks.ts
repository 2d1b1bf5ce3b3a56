// Mutexes and their kin. A wait with a deadline may time out at any moment, so it is only a try.
import { asC11, ENTER, failWith, LEAVE, type Part, type Platform, primitive, SUCCEED, TAKE } from "./parts.js";

const [C11_BUSY, C11_TIMEOUT] = [1, 4];

/** Changes the word at x9 from w10 to w11, and acquires. `step` computes w11, or else branches away. */
const acquiring = (step: string): string =>
  `1: ldxr w10, [x9]; ${step}; stxr w12, w11, [x9]; cbnz w12, 1b; ldapr w10, [x9]; ${SUCCEED}`;

const asWriter = (otherwise: string): string => acquiring(`cbnz w10, ${otherwise}; mov w11, #-1`);
const asReader = (otherwise: string): string => acquiring(`tbnz w10, #31, ${otherwise}; add w11, w10, #1`);
const tryToTake = acquiring("cbnz w10, 2f; mov w11, #1");
const countDown = (otherwise: string): string => acquiring(`cbz w10, ${otherwise}; sub w11, w10, #1`);

/** Calls a function that tries, and turns its failure into a timeout. */
const timed = (name: string, timeout: number): string =>
  `${ENTER}; bl ${name}; cbz w0, 1f; bl __litmus_time_passes; mov w0, #${timeout}; 1: ${LEAVE}`;

export function locks({ state, kind, recursive, checking, errors }: Platform): Part {
  const word = `add x9, x0, #${state}`;
  const busy = `2: mov w0, #${errors.busy}; ret`;
  const kindOf = `ldr w10, [x14, #${kind}]; and w10, w10, #7`;
  // A thread counts for itself how often it holds a mutex, so only one that it holds already has its kind read.
  const counting = (name: string): string => `mov x14, x0; ${word}; ${primitive(name)}`;
  const giveUp = (error: number): string => `mov x0, x14; ${primitive("__litmus_let_go")}; mov w0, #${error}; ret`;
  return {
    functions: {
      pthread_mutexattr_init: `str wzr, [x0]; ${SUCCEED}`,
      pthread_mutexattr_settype: `str w1, [x0]; ${SUCCEED}`,
      pthread_mutex_init: `cbz x1, __litmus_mutex_init; ldr w1, [x1]; b __litmus_mutex_init`,
      mtx_init: `and w1, w1, #1; mov w9, #${recursive}; mul w1, w1, w9; b __litmus_mutex_init`,
      __litmus_mutex_init: `str wzr, [x0, #${state}]; str w1, [x0, #${kind}]; ${SUCCEED}`,
      "pthread_mutex_lock mtx_lock": `${counting("__litmus_hold")}; cbz x0, 2f; ${kindOf}; cmp w10, #${recursive}; b.eq 3f; cmp w10, #${checking}; b.ne 2f; ${giveUp(errors.deadlock)}; 2: ${TAKE}; 3: ${SUCCEED}`,
      pthread_mutex_trylock: `${counting("__litmus_hold")}; cbz x0, 1f; ${kindOf}; cmp w10, #${recursive}; b.ne 1f; ${SUCCEED}; ${tryToTake}; 2: ${giveUp(errors.busy)}`,
      "pthread_mutex_timedlock pthread_mutex_clocklock": timed("pthread_mutex_trylock", errors.timeout),
      mtx_trylock: asC11("pthread_mutex_trylock", C11_BUSY),
      mtx_timedlock: timed("pthread_mutex_trylock", C11_TIMEOUT),
      "pthread_mutex_unlock mtx_unlock": `${counting("__litmus_let_go")}; cbz x0, 1f; ${kindOf}; cmp w10, #${recursive}; b.eq 2f; 1: stlr wzr, [x9]; 2: ${SUCCEED}`,

      pthread_spin_init: `str wzr, [x0]; ${SUCCEED}`,
      "pthread_spin_lock os_unfair_lock_lock": `mov x9, x0; ${TAKE}; ${SUCCEED}`,
      pthread_spin_trylock: `mov x9, x0; ${tryToTake}; ${busy}`,
      "pthread_spin_unlock os_unfair_lock_unlock": `stlr wzr, [x0]; ${SUCCEED}`,

      // A read-write lock has its number of readers, or -1 for a writer.
      "pthread_rwlock_init pthread_cond_init cnd_init": `str wzr, [x0, #${state}]; ${SUCCEED}`,
      pthread_rwlock_rdlock: `${word}; ${asReader("1b")}`,
      pthread_rwlock_wrlock: `${word}; ${asWriter("1b")}`,
      pthread_rwlock_tryrdlock: `${word}; ${asReader("2f")}; ${busy}`,
      pthread_rwlock_trywrlock: `${word}; ${asWriter("2f")}; ${busy}`,
      "pthread_rwlock_timedrdlock pthread_rwlock_clockrdlock": timed("pthread_rwlock_tryrdlock", errors.timeout),
      "pthread_rwlock_timedwrlock pthread_rwlock_clockwrlock": timed("pthread_rwlock_trywrlock", errors.timeout),
      pthread_rwlock_unlock: `${word}; 1: ldxr w10, [x9]; subs w10, w10, #1; csel w10, w10, wzr, pl; stlxr w12, w10, [x9]; cbnz w12, 1b; ${SUCCEED}`,

      sem_init: `str w2, [x0]; ${SUCCEED}`,
      sem_wait: `mov x9, x0; ${countDown("1b")}`,
      sem_trywait: `mov x9, x0; ${countDown("2f")}; 2: ${failWith(errors.again)}`,
      "sem_timedwait sem_clockwait": `mov x9, x0; ${countDown("2f")}; 2: ${ENTER}; bl __litmus_time_passes; ldp x29, x30, [sp], #48; ${failWith(errors.timeout)}`,
      sem_post: `mov w9, #1; staddl w9, [x0]; ${SUCCEED}`,
      sem_getvalue: `ldr w9, [x0]; str w9, [x1]; ${SUCCEED}`,

      // A barrier has the threads that are yet to come, the number of its round, and its size.
      pthread_barrier_init: `str w2, [x0]; str wzr, [x0, #4]; str w2, [x0, #8]; ${SUCCEED}`,
      pthread_barrier_wait: `add x9, x0, #4; ldr w10, [x9]; mov w11, #-1; ldaddl w11, w12, [x0]; cmp w12, #1; b.eq 2f; 1: ldapr w12, [x9]; cmp w12, w10; b.eq 1b; ${SUCCEED}; 2: ldapr w12, [x0]; ldr w12, [x0, #8]; str w12, [x0]; add w10, w10, #1; stlr w10, [x9]; mov w0, #-1; ret`,
      "pthread_once call_once": `${ENTER}; add x19, x0, #${state}; mov w11, #1; 1: ldxr w10, [x19]; cbnz w10, 2f; stxr w10, w11, [x19]; cbnz w10, 1b; blr x1; mov w10, #2; stlr w10, [x19]; 2: ldapr w10, [x19]; cmp w10, #2; b.ne 2b; mov x0, #0; ${LEAVE}`,

      [[
        "pthread_mutex_destroy pthread_spin_destroy pthread_rwlock_destroy pthread_barrier_destroy mtx_destroy sem_destroy",
        "pthread_mutexattr_destroy pthread_mutexattr_setpshared pthread_rwlockattr_init pthread_rwlockattr_destroy",
      ].join(" ")]: SUCCEED,
    },
  };
}
