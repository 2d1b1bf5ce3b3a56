/** C tests that between them use all that a thread can say. A sound compiler passes each. */
export const PROGRAMS: Record<string, string> = {
  arithmetic: `{ x=-7; }
    P0(atomic_int* x, int64_t* y) {
      int a = atomic_load_explicit(x, memory_order_relaxed);
      int8_t b = a * 50; uint16_t c = a; _Bool d = a; int64_t e = a / 2 + a % 3;
      unsigned f = ((unsigned)a >> 3) ^ (c << 2); int g = (a < b || !c) && ~a; int h = 2147483647 - a;
      if (h < 0) { *y = -e; } else { *y = 1; }
    }
    locations [0:a; 0:b; 0:c; 0:d; 0:e; 0:f; 0:g; 0:h; y;]`,
  narrow: `{ x=-1; y=300; }
    P0(_Atomic int8_t* x, _Atomic uint16_t* y) {
      int8_t a = -1;
      _Bool done = atomic_compare_exchange_weak(x, &a, -100);
      uint16_t b = atomic_fetch_sub(y, 301);
    }
    P1(_Atomic int8_t* x, _Atomic uint16_t* y) { int a = atomic_fetch_and(x, -3); atomic_fetch_xor(y, 5); }
    locations [0:a; 0:done; 0:b; 1:a; x; y;]`,
  pointers: `{ int a[3] = {4, 5, 6}; p=z; }
    P0(int* a, int* _Atomic* p) { a[1] = 9; atomic_store_explicit(p, a + 1, memory_order_release); }
    P1(int* z, int* _Atomic* p) { int* q = atomic_load_explicit(p, memory_order_acquire); int r = *q; }
    locations [1:q; 1:r;]`,
  waiting: `{}
    P0(int* x, atomic_int* y) { *x = 1; atomic_store_explicit(y, 1, memory_order_release); }
    P1(int* x, atomic_int* y) { while (atomic_load_explicit(y, memory_order_acquire) == 0) {} int r = *x; }
    locations [1:r;]`,
  counting: `{ 0:i=1; }
    P0(atomic_int* x, int* e) {
      int i;
      do { atomic_fetch_add(x, i); i = i + 1; if (i == 4) { break; } } while (1);
      int r = atomic_compare_exchange_strong(x, e, 2);
    }
    locations [0:i; 0:r; x; e;]`,
  parameters: `{}
    P0(int* a, int* b, int* c, int* d, int* e, int* f, int* g, int* h, int* i, volatile int* j) {
      *a = 1; *b = 2; *c = 3; *d = 4; *e = 5; *f = 6; *g = 7; *h = 8; *i = 9; *j = 10;
    }
    locations [a; h; i; j;]`,
  reshaped: `{ int a[4] = {1, 2, 3, 4}; int64_t k = 9; }
    P0(int* a, int* flag, uint8_t* byte, int64_t* k, atomic_int* y) {
      a[2] = *k; *flag = 77; *byte = 5; atomic_store_explicit(y, 1, memory_order_release);
    }
    P1(int* a, int* flag, uint8_t* byte, atomic_int* y) {
      int r = 0;
      if (atomic_load_explicit(y, memory_order_acquire)) r = a[2] + a[3] + *flag + *byte;
    }
    locations [1:r; flag; byte; k;]`,
  builtins: `{ x=3; }
    P0(int* x) { int a = __sync_fetch_and_add(x, 2); int b = __sync_val_compare_and_swap(x, 5, 1); }
    P1(int* x) { int a = __atomic_nand_fetch(x, 6, __ATOMIC_ACQUIRE); int b = a < 0 ? 1 : 2; }
    locations [0:a; 0:b; 1:b; x;]`,
  constants: `{}
    P0(__int128* x, int64_t* y) { *x = 0x123456789abcdef0fedcba9876543211; *y = 0x123456789abcdef; }
    locations [x; y;]`,
};

/** GCC 12 leaves this to libatomic. */
export const WIDE_PROGRAM = `{ x=0xffffffffffffffff; }
  P0(_Atomic __int128* x) { __int128 a = atomic_fetch_add_explicit(x, 0x10000000000000001, memory_order_relaxed); }
  P1(_Atomic __int128* x) { __int128 a = atomic_load_explicit(x, memory_order_relaxed); }
  locations [0:a; 1:a; x;]`;

export const UNUSED_EXCHANGE = `{}
  P0(atomic_int* x, atomic_int* y) {
    atomic_store_explicit(x, 1, memory_order_relaxed);
    atomic_thread_fence(memory_order_release);
    atomic_store_explicit(y, 1, memory_order_relaxed);
  }
  P1(atomic_int* x, atomic_int* y) {
    int kept = atomic_exchange_explicit(y, 2, memory_order_release);
    atomic_thread_fence(memory_order_acquire);
    int r0 = atomic_load_explicit(x, memory_order_relaxed);
  }
  exists (1:r0=0 /\\ y=2)`;

export const WIDE_STORE_BUFFERING = `{}
  P0(_Atomic __int128* x, _Atomic __int128* y) { atomic_store(x, 1); __int128 r = atomic_load(y); }
  P1(_Atomic __int128* x, _Atomic __int128* y) { atomic_store(y, 1); __int128 r = atomic_load(x); }
  exists (0:r=0 /\\ 1:r=0)`;

const TAKING_TURNS = `(atomic_int* x, atomic_int* c) {
    int r0 = atomic_load(c); atomic_store(x, r0); atomic_store(c, r0 + 1); int r1 = atomic_load(c); int r2 = atomic_load(x);
  }`;

export const ONE_FUNCTION = `{}
  P0${TAKING_TURNS}
  P1${TAKING_TURNS}
  locations [0:r0; 0:r1; 0:r2; 1:r0; 1:r1; 1:r2;]`;

export const NEWER_OPERATIONS = `{ x=-2; y=7; }
  P0(_Atomic int8_t* x, _Atomic uint16_t* y) { int a = atomic_fetch_max(x, 1); atomic_store_min(y, 65535); }
  P1(_Atomic int8_t* x, _Atomic uint16_t* y) { int a = atomic_fetch_min(x, -3); atomic_store_add(y, 1); }
  locations [0:a; 1:a; x; y;]`;
