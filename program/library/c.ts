// The rest of C's library: the heap, strings, clocks, printing, and the atomics of 16 bytes that GCC leaves to libatomic.
import { ENTER, LEAVE, type Part, primitive, SUCCEED, threadLocal } from "./parts.js";

/** Bit N is set if the memory order N acquires, and if it releases. */
const [ACQUIRING, RELEASING] = [0b110110, 0b111000];
/** A millisecond, and what is over a year, as a shift of nanoseconds. */
const [MOMENT, AGE] = ["#244, lsl #12", 55];

const compare = (bounded: boolean): string =>
  `1: ${bounded ? "cbz x2, 2f; sub x2, x2, #1; " : ""}ldrb w9, [x0], #1; ldrb w10, [x1], #1; subs w9, w9, w10; b.ne 3f; cbnz w10, 1b; 2: mov w9, #0; 3: mov w0, w9; ret`;

/** Leaves the seconds in x10, and the nanoseconds in x11. */
const READ_CLOCK = `${ENTER}; mov x19, x1; bl __litmus_now; mov x9, #0xca00; movk x9, #0x3b9a, lsl #16; udiv x10, x0, x9; msub x11, x10, x9, x0; mov x1, x19`;

export const C_LIBRARY: Part = {
  functions: {
    calloc: `${ENTER}; mul x19, x0, x1; mov x0, x19; bl malloc; mov w1, #0; mov x2, x19; bl memset; ${LEAVE}`,
    realloc: `${ENTER}; mov x19, x0; mov x20, x1; mov x0, x1; bl malloc; mov x21, x0; mov x1, x19; mov x2, x20; bl __litmus_move; mov x0, x19; bl free; mov x0, x21; ${LEAVE}`,
    "aligned_alloc memalign": "mov x0, x1; b malloc",
    posix_memalign: `${ENTER}; mov x19, x0; mov x0, x2; bl malloc; str x0, [x19]; mov x0, #0; ${LEAVE}`,
    bzero: "mov x2, x1; mov w1, #0; b memset",
    __memcpy_chk: "b memcpy",
    __memmove_chk: "b memmove",
    __memset_chk: "b memset",
    memset_pattern16:
      "mov x9, #0; 1: cmp x9, x2; b.hs 2f; and x10, x9, #15; ldrb w10, [x1, x10]; strb w10, [x0, x9]; add x9, x9, #1; b 1b; 2: ret",
    "memcmp bcmp": `1: cbz x2, 2f; ldrb w9, [x0], #1; ldrb w10, [x1], #1; sub x2, x2, #1; subs w9, w9, w10; b.eq 1b; mov w0, w9; ret; 2: ${SUCCEED}`,
    memchr: `1: cbz x2, 2f; ldrb w9, [x0]; cmp w9, w1, uxtb; b.eq 3f; add x0, x0, #1; sub x2, x2, #1; b 1b; 2: mov x0, #0; 3: ret`,
    strlen: "mov x9, x0; 1: ldrb w10, [x9], #1; cbnz w10, 1b; sub x0, x9, x0; sub x0, x0, #1; ret",
    strcmp: compare(false),
    strncmp: compare(true),
    strchr: "1: ldrb w9, [x0]; cmp w9, w1, uxtb; b.eq 2f; add x0, x0, #1; cbnz w9, 1b; mov x0, #0; 2: ret",
    strcpy: "mov x9, x0; 1: ldrb w10, [x1], #1; strb w10, [x9], #1; cbnz w10, 1b; ret",
    strncpy:
      "mov x9, x0; 1: cbz x2, 3f; ldrb w10, [x1]; strb w10, [x9], #1; sub x2, x2, #1; cbz w10, 1b; add x1, x1, #1; b 1b; 3: ret",
    strdup: `${ENTER}; mov x19, x0; bl strlen; add x20, x0, #1; mov x0, x20; bl malloc; mov x1, x19; mov x2, x20; bl memcpy; ${LEAVE}`,

    "__errno_location __error": `${threadLocal("x0", "__litmus_errno")}; ret`,
    "get_nprocs sysconf": "mov x0, #2; ret",

    // Each thread has a clock of its own. Between two readings, a moment passes or else an age.
    __litmus_now: `${primitive("__litmus_choose")}; ${threadLocal("x9", "__litmus_clock")}; ldr x10, [x9]; add x10, x10, ${MOMENT}; add x0, x10, x0, lsl #${AGE}; str x0, [x9]; ret`,
    __litmus_time_passes: `${threadLocal("x9", "__litmus_clock")}; ldr x10, [x9]; mov x11, #1; add x10, x10, x11, lsl #${AGE}; str x10, [x9]; ret`,
    clock_gettime: `${READ_CLOCK}; stp x10, x11, [x1]; mov x0, #0; ${LEAVE}`,
    timespec_get: `mov x1, x0; ${READ_CLOCK}; stp x10, x11, [x1]; mov x0, #1; ${LEAVE}`,
    gettimeofday: `mov x1, x0; ${READ_CLOCK}; mov x9, #1000; udiv x11, x11, x9; stp x10, x11, [x1]; mov x0, #0; ${LEAVE}`,
    time: `mov x1, x0; ${READ_CLOCK}; cbz x1, 1f; str x10, [x1]; 1: mov x0, x10; ${LEAVE}`,

    // CASP on the address in x4. It acquires if the order in w5 or the one in w6 does, and releases if the first does.
    __litmus_casp: `mov w9, #${ACQUIRING}; lsr w10, w9, w5; lsr w9, w9, w6; orr w9, w9, w10; mov w10, #${RELEASING}; lsr w10, w10, w5; tbnz w10, #0, 2f; tbnz w9, #0, 1f; casp x0, x1, x2, x3, [x4]; ret; 1: caspa x0, x1, x2, x3, [x4]; ret; 2: tbnz w9, #0, 3f; caspl x0, x1, x2, x3, [x4]; ret; 3: caspal x0, x1, x2, x3, [x4]; ret`,
    __atomic_load_16:
      "mov x4, x0; mov w5, w1; mov w6, w1; mov x0, #0; mov x1, #0; mov x2, #0; mov x3, #0; b __litmus_casp",
    "__atomic_store_16 __atomic_exchange_16": `${ENTER}; mov w5, w4; mov w6, #0; mov x4, x0; mov x0, #0; mov x1, #0; 1: mov x19, x0; mov x20, x1; bl __litmus_casp; cmp x0, x19; ccmp x1, x20, #0, eq; b.ne 1b; ${LEAVE}`,
    __atomic_compare_exchange_16: `${ENTER}; mov x21, x1; mov w6, w5; mov w5, w4; mov x4, x0; ldp x0, x1, [x21]; mov x19, x0; mov x20, x1; bl __litmus_casp; cmp x0, x19; ccmp x1, x20, #0, eq; b.eq 1f; stp x0, x1, [x21]; 1: cset w0, eq; ${LEAVE}`,

    "__stack_chk_fail __VERIFIER_error reach_error": "b abort",
    __chkstk_darwin: "ret",
    [[
      "usleep sleep nanosleep clock_nanosleep thrd_sleep getenv setbuf setvbuf",
      "printf fprintf vprintf vfprintf puts putchar putc fputs fputc fwrite fflush perror __printf_chk __fprintf_chk",
    ].join(" ")]: SUCCEED,
  },
  variables: {
    __litmus_arguments: '.xword 1f, 0; 1: .asciz "program"',
    "stdin stdout stderr __stdinp __stdoutp __stderrp __stack_chk_guard __libc_single_threaded": ".xword 0",
  },
  threadLocals: { __litmus_errno: ".zero 8", __litmus_clock: ".zero 8" },
};
