/* Loops that compilers vectorise, and the other side of data.c's symbols. */
typedef unsigned long word;
enum { N = 48 };

int shared[3] = {4, 5, 6};
__thread long elsewhere = -9;
word chosen(void) { return 2; }

/* The names of data.c's own variables. */
static word sum;
static volatile int limit = N;

signed char bytes[N];
unsigned short halves[N];
int ints[N], others[N];
long longs[N];
struct pair { int key, value; } pairs[N];
void *pointers[N];

#define LOOP(type, start, body) { type r = start; for (int i = 0; i < N; i++) { body; } sum = sum * 31 + r; __asm__("" ::: "memory"); }

word loops(void) {
  int seed = limit;
  LOOP(int, 0, ints[i] = (i - 20) * seed * 40503)
  LOOP(int, 0, bytes[i] = ints[i] >> 3)
  LOOP(int, 0, halves[i] = bytes[i] * 77)
  LOOP(int, 0, longs[i] = (long)ints[i] * ints[i] - halves[i])
  LOOP(int, 0, others[i] = ints[N - 1 - i] < 0 ? -ints[i] : ~ints[i] | 0x100)
  LOOP(int, 0, pairs[i].key = i; pairs[i].value = others[i] << (i & 7))
  LOOP(int, 0, pointers[i] = &pairs[i])
  LOOP(long, 0, r += ints[i])
  LOOP(long, 0, r += longs[i] >> 2)
  LOOP(int, 0, r += bytes[i])
  LOOP(int, 0, r += others[i] == ints[i] || halves[i] > 3000)
  LOOP(int, 0, r += pairs[i].key * pairs[i].value)
  LOOP(int, -5, if (others[i] > r) r = others[i])
  LOOP(unsigned short, 65535, if (halves[i] < r) r = halves[i])
  LOOP(int, 0, r ^= others[i] / 4)
  LOOP(int, 1, r &= pointers[i] != 0)
  LOOP(int, 0, r += __builtin_popcount(ints[i]))
  return sum;
}

#ifndef HOSTED
void *memset(void *to, int byte, word size) {
  for (volatile char *next = to; size > 0; size--) *next++ = byte;
  return to;
}

word __stack_chk_guard = 0x5a5a;
#endif
