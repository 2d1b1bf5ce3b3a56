// What the headers of libstdc++ and of libc++ leave to their libraries.
import { ENTER, LEAVE, type Part, type Platform, SUCCEED, TAKE, threadLocal } from "./parts.js";

const JOIN = "ldr x9, [x0]; cbz x9, 1f; str xzr, [x0]; mov x0, x9; mov x1, #0; b pthread_join; 1: b abort";
const succeeds = (name: string): string => `${ENTER}; bl ${name}; cmp w0, #0; cset w0, eq; ${LEAVE}`;

/** A tree's node has a colour, its parent and two children. Trees are not balanced here, and only the header is red. */
const [PARENT, LEFT, RIGHT] = [8, 16, 24];
const neighbour = (near: number, far: number): string =>
  `ldr x9, [x0, #${far}]; cbz x9, 2f; 1: mov x0, x9; ldr x9, [x0, #${near}]; cbnz x9, 1b; ret; 2: mov x9, x0; ldr x0, [x9, #${PARENT}]; ldr w10, [x0]; cbz w10, 3f; ldr x10, [x0, #${far}]; cmp x10, x9; b.eq 2b; 3: ret`;
const passEnd = (end: number, step: string): string =>
  `ldr x9, [x20, #${end}]; cmp x9, x19; b.ne 1f; mov x0, x19; bl ${step}; str x0, [x20, #${end}]; 1:`;

/** Printing is inlined far enough to follow a stream to its base, and on to a facet whose table is ready. */
const STREAM =
  ".xword 1f; .zero 240; .xword 2f; .zero 16; .xword 8, 0, 0; 1: .xword 0; 2: .zero 56; .byte 1; .zero 263";

export function cxx({ recursive }: Platform): Part {
  return {
    functions: {
      "_Znwm _Znam _Zn?mSt11align_val_t _Zn?mRKSt9nothrow_t": "b malloc",
      "_Zd?Pv _Zd?Pvm _Zd?Pv*St11align_val_t": "b free",
      __cxa_guard_acquire: `add x9, x0, #4; ${TAKE}; ldrb w10, [x0]; cbnz w10, 2f; mov w0, #1; ret; 2: stlr wzr, [x9]; ${SUCCEED}`,
      __cxa_guard_release: "mov w10, #1; stlrb w10, [x0]; add x9, x0, #4; stlr wzr, [x9]; ret",
      "_ZSt9terminatev __cxa_pure_virtual _ZSt21__glibcxx_assert_fail* _ZNSt3__122__libcpp_verbose_abort*": "b abort",
      "__cxa_allocate_exception _ZSt*__throw_* _ZNSt3__1??__throw_* __cxa_throw_bad_array_new_length": "b __cxa_throw",

      // libstdc++ hands over an object whose virtual functions run the thread's body and delete the object.
      _ZNSt6thread15_M_start_threadESt10unique_ptrINS_6_StateESt14default_deleteIS1_EEPFvvE:
        "ldr x3, [x1]; str xzr, [x1]; adr x2, __litmus_run_state; b pthread_create",
      __litmus_run_state: `${ENTER}; mov x19, x0; ldr x9, [x19]; ldr x9, [x9, #16]; blr x9; mov x0, x19; ldr x9, [x19]; ldr x9, [x9, #8]; blr x9; ${LEAVE}`,
      "_ZNSt6thread4joinEv _ZNSt3__16thread4joinEv": JOIN,
      "_ZNSt6thread6detachEv _ZNSt3__16thread6detachEv": "str xzr, [x0]; ret",
      "_ZNSt3__16threadD?Ev": "ldr x9, [x0]; cbnz x9, 1f; ret; 1: b abort",
      _ZNSt3__119__thread_local_dataEv: "adr x0, __litmus_zero; ret",
      "_ZNSt*6thread20hardware_concurrencyEv": "b get_nprocs",
      "_ZNSt*6chrono*_clock3nowEv": "b __litmus_now",
      _ZNSt3__16chrono12system_clock3nowEv: `${ENTER}; bl __litmus_now; mov x9, #1000; udiv x0, x0, x9; ${LEAVE}`,

      "_ZNSt3__15mutex4lockEv _ZNSt3__115recursive_mutex4lockEv": "b pthread_mutex_lock",
      "_ZNSt3__15mutex6unlockEv _ZNSt3__115recursive_mutex6unlockEv": "b pthread_mutex_unlock",
      "_ZNSt3__15mutex8try_lockEv _ZNSt3__115recursive_mutex8try_lockEv": succeeds("pthread_mutex_trylock"),
      "_ZNSt3__115recursive_mutexC?Ev": `${ENTER}; mov x19, x0; mov w1, #${recursive}; bl __litmus_mutex_init; mov x0, x19; ${LEAVE}`,
      "_ZNSt3__119__shared_mutex_baseC?Ev _ZNSt18condition_variableC?Ev": "stp xzr, xzr, [x0]; ret",
      _ZNSt3__119__shared_mutex_base4lockEv: "b pthread_rwlock_wrlock",
      _ZNSt3__119__shared_mutex_base11lock_sharedEv: "b pthread_rwlock_rdlock",
      _ZNSt3__119__shared_mutex_base8try_lockEv: succeeds("pthread_rwlock_trywrlock"),
      _ZNSt3__119__shared_mutex_base15try_lock_sharedEv: succeeds("pthread_rwlock_tryrdlock"),
      "_ZNSt3__119__shared_mutex_base*unlock*": "b pthread_rwlock_unlock",
      "_ZNSt18condition_variable4waitE* _ZNSt3__118condition_variable4waitERNS_11unique_lockINS_5mutexEEE":
        "ldr x1, [x1]; b pthread_cond_wait",
      "_ZNSt3__118condition_variable15__do_timed_waitE*": "ldr x1, [x1]; mov x2, #1; b pthread_cond_timedwait",
      "_ZNSt*18condition_variable10notify_oneEv": "b pthread_cond_signal",
      "_ZNSt*18condition_variable10notify_allEv": "b pthread_cond_broadcast",
      __once_proxy: `${threadLocal("x9", "_ZSt11__once_call")}; ldr x9, [x9]; br x9`,
      _ZNSt3__111__call_onceERVmPvPFvS2_E: `${ENTER}; mov x19, x0; mov x11, #1; 1: ldxr x10, [x19]; cbnz x10, 2f; stxr w10, x11, [x19]; cbnz w10, 1b; mov x0, x1; blr x2; mov x10, #-1; stlr x10, [x19]; 2: ldapr x10, [x19]; cmn x10, #1; b.ne 2b; ${LEAVE}`,
      "_ZNSt28__atomic_futex_unsigned_base19_M_futex_wait_untilE*": `${ENTER}; mov x0, x1; mov w1, w2; and x2, x3, #1; bl __litmus_futex_wait; cbz x0, 1f; bl __errno_location; ldr w0, [x0]; 1: cmp w0, #110; cset w0, ne; ${LEAVE}`,
      _ZNSt28__atomic_futex_unsigned_base19_M_futex_notify_allEPj: "mov w1, #32; b __litmus_futex_wake",
      "_ZNSt13__future_base12_Result_baseC?Ev": "str xzr, [x0, #8]; ret",

      // libc++ counts owners from -1, at the offsets 8 and 16.
      _ZNSt3__119__shared_weak_count14__release_weakEv:
        "add x9, x0, #16; ldapr x10, [x9]; cbz x10, 1f; mov x10, #-1; ldaddal x10, x10, [x9]; cbz x10, 1f; ret; 1: ldr x9, [x0]; ldr x9, [x9, #32]; br x9",
      _ZNSt3__119__shared_weak_count4lockEv: `add x9, x0, #8; ldar x10, [x9]; 1: cmn x10, #1; b.eq 2f; add x11, x10, #1; mov x12, x10; casal x10, x11, [x9]; cmp x10, x12; b.ne 1b; ret; 2: ${SUCCEED}`,

      _ZNSt8__detail15_List_node_base7_M_hookEPS0_:
        "ldr x9, [x1, #8]; stp x1, x9, [x0]; str x0, [x9]; str x0, [x1, #8]; ret",
      _ZNSt8__detail15_List_node_base9_M_unhookEv: "ldp x9, x10, [x0]; str x9, [x10]; str x10, [x9, #8]; ret",
      "_ZSt18_Rb_tree_incrementP*": "b __litmus_next_node",
      "_ZSt18_Rb_tree_decrementP*": `ldr w9, [x0]; cbnz w9, __litmus_previous_node; ldr x0, [x0, #${RIGHT}]; ret`,
      __litmus_next_node: neighbour(LEFT, RIGHT),
      __litmus_previous_node: neighbour(RIGHT, LEFT),
      "_ZSt29_Rb_tree_insert_and_rebalance*": `mov w9, #1; str w9, [x1]; stp x2, xzr, [x1, #${PARENT}]; str xzr, [x1, #${RIGHT}]; cmp x2, x3; b.ne 1f; stp x1, x1, [x3, #${PARENT}]; str x1, [x3, #${RIGHT}]; ret; 1: mov x9, #${LEFT}; tbnz w0, #0, 2f; mov x9, #${RIGHT}; 2: str x1, [x2, x9]; ldr x10, [x3, x9]; cmp x10, x2; b.ne 3f; str x1, [x3, x9]; 3: ret`,
      // The left subtree goes under the least node of the right one, which takes the erased node's place.
      "_ZSt28_Rb_tree_rebalance_for_erase*": `${ENTER}; mov x19, x0; mov x20, x1; ${passEnd(LEFT, "__litmus_next_node")}; ${passEnd(RIGHT, "__litmus_previous_node")}; ldp x9, x10, [x19, #${LEFT}]; cbz x9, 3f; cbnz x10, 1f; mov x10, x9; b 3f; 1: mov x12, x10; 2: mov x11, x12; ldr x12, [x11, #${LEFT}]; cbnz x12, 2b; str x9, [x11, #${LEFT}]; str x11, [x9, #${PARENT}]; 3: ldr x9, [x19, #${PARENT}]; cbz x10, 4f; str x9, [x10, #${PARENT}]; 4: mov x11, #${PARENT}; cmp x9, x20; b.eq 5f; mov x11, #${LEFT}; ldr x12, [x9, x11]; cmp x12, x19; b.eq 5f; mov x11, #${RIGHT}; 5: str x10, [x9, x11]; mov x0, x19; ${LEAVE}`,
      _ZNKSt8__detail20_Prime_rehash_policy14_M_need_rehashEmmm:
        "add x9, x2, x3; cmp x9, x1; cset w0, hi; add x1, x9, x9; add x1, x1, #11; ret",
      "_ZNSt7__cxx1112basic_stringIc*9_M_createERmm": "ldr x0, [x1]; add x0, x0, #1; b malloc",
      _ZNKSt8__detail20_Prime_rehash_policy11_M_next_bktEm: "orr x0, x1, #3; ret",

      // libc++'s inlined printing stops at a sentry that is not ready, and its facet has only functions that do nothing.
      "_ZNSt3__113basic_ostream*6sentryC?E*": "strb wzr, [x0]; ret",
      _ZNKSt3__16locale9use_facetERNS0_2idE: "adr x0, __litmus_facet; ret",
      [[
        "__litmus_nothing _ZNSolsE* _ZNSo9_M_insert* _ZNSo3putEc _ZNSo5flushEv _ZNSo5writeE* _ZSt16__ostream_insert*",
        "_ZStlsI*basic_ostream* _ZSt4endl* _ZSt5flush* _ZNSt8ios_base4Init??Ev _ZNSt3__113basic_ostream*",
        "_ZNKSt3__18ios_base6getlocEv _ZNSt3__16localeD?Ev _ZNSt3__18ios_base4Init??Ev _ZNSt3__111this_thread9sleep_for*",
        "_ZNSt6thread6_StateD?Ev _ZNSt*18condition_variableD?Ev _ZNSt3__1*mutexD?Ev _ZNSt3__115__thread_struct??Ev",
        "_ZNSt3__1??__shared*_countD?Ev _ZNSt13__future_base12_Result_baseD?Ev _ZNSaIcEC?E* _ZNSaIcED?Ev",
      ].join(" ")]: "ret",
    },
    variables: {
      "_ZSt4cout _ZSt4cerr _ZSt4clog _ZNSt3__14coutE _ZNSt3__14cerrE _ZNSt3__14clogE": STREAM,
      __litmus_facet: `.xword 1f; 1: .xword ${Array(12).fill("__litmus_nothing")}`,
      __litmus_zero: ".xword 0",
    },
    threadLocals: { _ZSt11__once_call: ".zero 8", _ZSt15__once_callable: ".zero 8" },
  };
}
