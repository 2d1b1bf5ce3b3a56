import { describe, expect, test } from "vitest";
import { litmus, scratchFolder } from "../command.js";

const HEADERS = ["assert.h", "pthread.h", "stdlib.h", "string.h"].map((name) => `#include <${name}>\n`).join("");
const TWO_THREADS = (before: string, between: string, after: string) =>
  `int main() { pthread_t t[2]; ${before} for (int i = 0; i < 2; i++) pthread_create(t + i, 0, work, (void *)(long)i);
   ${between} for (int i = 0; i < 2; i++) pthread_join(t[i], 0); ${after} }`;

const waiting = (test: string, wake: string) => `
  pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER; pthread_cond_t c = PTHREAD_COND_INITIALIZER; int ready;
  void *work(void *a) { pthread_mutex_lock(&m); ${test} (!ready) pthread_cond_wait(&c, &m); assert(ready); pthread_mutex_unlock(&m); return 0; }
  ${TWO_THREADS("", `pthread_mutex_lock(&m); ready = 1; pthread_cond_${wake}(&c); pthread_mutex_unlock(&m);`, "")}`;

const meeting = (wait: string) => `
  pthread_barrier_t b; volatile int seen[2];
  void *work(void *a) { seen[(long)a] = 1; ${wait} assert(seen[1 - (long)a]); return 0; }
  ${TWO_THREADS("pthread_barrier_init(&b, 0, 2);", "", "")}`;

const C_PROGRAMS = [
  ["a condition variable", "safe", waiting("while", "broadcast")],
  ["a wake-up with no signal", "assertion", waiting("if", "broadcast")],
  ["one signal for two waiters", "hang", waiting("while", "signal")],
  ["a barrier", "safe", meeting("pthread_barrier_wait(&b);")],
  ["no barrier", "assertion", meeting("")],
  [
    "once, and thread-local variables",
    "safe",
    `pthread_once_t o = PTHREAD_ONCE_INIT; int runs; __thread volatile int own = 5; void first(void) { runs++; }
     void *work(void *a) { pthread_once(&o, first); own++; assert(runs == 1 && own == 6); return 0; } ${TWO_THREADS("", "", "")}`,
  ],
  [
    "copying",
    "safe",
    `volatile int n = 11; int main() { char *p = calloc(n, 1), *q = malloc(n); memset(p + 1, 'a', 9); memcpy(q, p, n);
     assert(strlen(q + 1) == 9 && !memcmp(p, q, n)); free(p); free(q); }`,
  ],
];

function verdictOf(name: string, text: string, cc: string) {
  const cwd = scratchFolder({ [name]: text });
  const { stdout, stderr } = litmus([name, "--cc", cc, "--format", "json", "--timeout", "60"], { cwd });
  return stdout === "" ? stderr : JSON.parse(stdout).verdict;
}

describe.each(["clang-19 --target=aarch64-linux-gnu -O2", "aarch64-linux-gnu-gcc -O0"])("with %s", (cc) => {
  test.each(C_PROGRAMS)("%s: %s", (_, verdict, text) => {
    expect(verdictOf("p.c", HEADERS + text, cc)).toBe(verdict);
  });

  test.each([
    ["safe", "std::lock_guard<std::mutex> guard(m);"],
    ["assertion", ""],
  ])("C++ is %s with '%s'", (verdict, guard) => {
    const text = `#include <cassert>\n#include <mutex>\n#include <thread>
      std::mutex m; int *counter() { static int *p = new int(0); return p; }
      void work() { int *p = counter(); ${guard} ++*p; }
      int main() { std::thread a(work), b(work); a.join(); b.join(); assert(*counter() == 2); }`;
    expect(verdictOf("p.cpp", text, cc)).toBe(verdict);
  });
});
