/* Data, symbols and control of each kind that a linker has to get right. It needs no header. */
typedef unsigned long word;

word loops(void), objects(void);
extern int shared[3];
extern __thread long elsewhere;
extern word absent(void) __attribute__((weak));

static word sum;
static void mix(word value) { sum = sum * 1000003 + value; }

__attribute__((weak)) word chosen(void) { return 1; }
static int twice(int n) { return 2 * n; }
static int square(int n) { return n * n; }
static int (*volatile functions[])(int) = {twice, square};
static const char *volatile names[] = {"one; // two", "\t\"three\"\377"};
static int *volatile inside = &shared[2];
static volatile int limit = 12;
static int first, second = 5, third[40];
static __thread int counted = 7;
static __thread _Alignas(64) char cleared[5000];
static _Atomic long total = 3;
static volatile __int128 wide = (__int128)0x123456789abcdef << 60;

__attribute__((constructor(200))) static void later(void) { mix(200); }
__attribute__((constructor)) static void last(void) { mix(300); }

__attribute__((noinline)) static void choose(int n) {
  switch (n) {
  case 0: mix(first += 3); break;
  case 1: mix(second *= 7);
  case 2: third[limit] = first + second; break;
  case 3: counted++; break;
  case 4: cleared[4500] += 9; break;
  case 5: elsewhere -= 2; break;
  case 6: mix(third[12]); break;
  case 7: mix(*inside); break;
  case 8: wide += wide >> 70; break;
  case 9: mix(__atomic_fetch_add((long *)&total, n, __ATOMIC_ACQ_REL)); break;
  case 10: mix(__sync_val_compare_and_swap((long *)&total, 12, 1)); break;
  default: mix(total);
  }
}

word compute(void) {
  for (int n = 0; n < limit; n++) {
    choose(n);
    mix(functions[n % 2](n));
  }
  for (int n = 0; n < 2; n++)
    for (const char *letter = names[n]; *letter; letter++) mix((unsigned char)*letter);
  word turns = 0, left = 4;
  __asm__("1: cbz %1, 2f\n add %0, %0, #3\n sub %1, %1, #1\n b 1b\n2:" : "+r"(turns), "+r"(left));
  mix(turns + counted + cleared[4500] + elsewhere + (word)cleared % 64);
  mix(wide >> 64);
  mix(absent ? absent() : chosen());
  mix(loops());
  mix(objects());
  return sum;
}
