import { describe, expect, test } from "vitest";
import { litmus, scratchFolder } from "../command.js";

const includes = (names: string, ending = "") =>
  names
    .split(" ")
    .map((name) => `#include <${name}${ending}>\n`)
    .join("");

const C_HEAD = `${includes("assert errno linux/futex pthread semaphore stdatomic stdio stdlib string sys/syscall time unistd", ".h")}
#define TWO(f, g) pthread_t t[2]; pthread_create(t, 0, f, 0); pthread_create(t + 1, 0, g, 0); pthread_join(t[0], 0); pthread_join(t[1], 0)
`;

/** Each program is safe. With the first text put in place of the second, it has that verdict. */
type Case = readonly [name: string, text: string, ...slips: (readonly [string, string, string])[]];

const C_CASES: Case[] = [
  [
    "a read-write lock",
    `pthread_rwlock_t l = PTHREAD_RWLOCK_INITIALIZER; volatile int a, b;
     void *reader(void *x) { pthread_rwlock_rdlock(&l); assert(a == b); pthread_rwlock_unlock(&l); return 0; }
     void *writer(void *x) { pthread_rwlock_wrlock(&l); a++; b++; pthread_rwlock_unlock(&l); return 0; }
     int main() { TWO(reader, writer); assert(!pthread_rwlock_tryrdlock(&l) && pthread_rwlock_trywrlock(&l) == EBUSY); }`,
    ["rwlock_rdlock(&l); a++", "rwlock_wrlock(&l); a++", "assertion"],
  ],
  [
    "a recursive mutex",
    `pthread_mutex_t m; volatile int n;
     void *w(void *x) { pthread_mutex_lock(&m); pthread_mutex_lock(&m); n++; pthread_mutex_unlock(&m); n++; pthread_mutex_unlock(&m); return 0; }
     int main() { pthread_mutexattr_t a; pthread_mutexattr_init(&a); pthread_mutexattr_settype(&a, PTHREAD_MUTEX_RECURSIVE);
       pthread_mutex_init(&m, &a); TWO(w, w); assert(n == 4); }`,
    ["MUTEX_NORMAL", "MUTEX_RECURSIVE", "hang"],
    ["MUTEX_ERRORCHECK", "MUTEX_RECURSIVE", "assertion"],
  ],
  [
    "semaphores",
    `sem_t full, empty; volatile int slot;
     void *put(void *x) { for (int i = 1; i < 3; i++) { sem_wait(&empty); slot = i; sem_post(&full); } return 0; }
     void *get(void *x) { for (int i = 1; i < 3; i++) { sem_wait(&full); assert(slot == i); sem_post(&empty); } return 0; }
     int main() { sem_init(&full, 0, 0); sem_init(&empty, 0, 1); TWO(put, get); assert(sem_trywait(&full) == -1 && errno == EAGAIN); }`,
    ["empty, 0, 2", "empty, 0, 1", "assertion"],
    ["empty, 0, 0", "empty, 0, 1", "hang"],
  ],
  [
    "realloc",
    `pthread_mutex_t m; int *v, n;
     void *w(void *x) { pthread_mutex_lock(&m); v = realloc(v, 4 * n + 8); v[n++] = 7; pthread_mutex_unlock(&m); return 0; }
     int main(int argc, char **argv) { v = malloc(4); int *old = v; TWO(w, w); assert(v[0] + v[1] == 14);
       fprintf(stderr, "%s\\n", argv[argc - 1]); free(v); return old == 0; }`,
    ["return *(volatile int *)old", "return old == 0", "memory"],
  ],
  [
    "keys",
    `pthread_key_t k; atomic_int ended; void end(void *p) { free(p); ended++; }
     void *w(void *x) { assert(!pthread_getspecific(k)); void *p = malloc(4); pthread_setspecific(k, p); assert(pthread_getspecific(k) == p); return 0; }
     int main() { pthread_key_create(&k, end); TWO(w, w); assert(ended == 2); }`,
    ["(&k, 0)", "(&k, end)", "assertion"],
  ],
  [
    "a wait with a deadline",
    `pthread_mutex_t m; pthread_cond_t c; int ready;
     void *w(void *x) { struct timespec t; clock_gettime(CLOCK_REALTIME, &t); t.tv_sec++; int r = 0; pthread_mutex_lock(&m);
       while (!ready && !r) r = pthread_cond_timedwait(&c, &m, &t); assert(ready || r == ETIMEDOUT); pthread_mutex_unlock(&m); return 0; }
     void *s(void *x) { pthread_mutex_lock(&m); ready = 1; pthread_cond_signal(&c); pthread_mutex_unlock(&m); return 0; }
     int main() { TWO(w, s); }`,
    ["assert(ready)", "assert(ready || r == ETIMEDOUT)", "assertion"],
  ],
  [
    "a futex",
    `atomic_int f; int n;
     void *w(void *x) { while (atomic_exchange(&f, 1)) syscall(SYS_futex, &f, FUTEX_WAIT_PRIVATE, 1, 0, 0, 0);
       n++; f = 0; syscall(SYS_futex, &f, FUTEX_WAKE_PRIVATE, 1, 0, 0, 0); return 0; }
     int main() { TWO(w, w); assert(n == 2); }`,
    ["&n, FUTEX_WAKE", "&f, FUTEX_WAKE", "hang"],
  ],
  [
    "a compare-and-swap of 16 bytes",
    `typedef struct { void *p; long tag; } pair; _Atomic pair top;
     void *w(void *x) { pair old = top, next; do { next = old; next.tag++; } while (!atomic_compare_exchange_weak(&top, &old, next)); return 0; }
     int main() { top = (pair){ &top, 1 }; TWO(w, w); pair last = top; assert(last.tag == 3 && last.p == &top); }`,
    ["top = next, 0", "!atomic_compare_exchange_weak(&top, &old, next)", "assertion"],
  ],
  [
    "strings",
    `char *volatile text = "abc";
     int main() { char *s = strdup(text), b[8]; strncpy(b, s, 6); assert(!strcmp(b, text) && !b[5] && strchr(s, 'c') == s + 2);
       strcpy(b, text + 1); assert(strncmp(b, s, text[0] - 96) > 0 && memchr(s, 'b', strlen(s)) == s + 1 && !strchr(s, 'z')); }`,
  ],
];

const CXX_HEAD = includes(
  "atomic cassert condition_variable iostream list map memory mutex queue shared_mutex thread unordered_map vector",
);

const CXX_CASES: Case[] = [
  [
    "a queue with a condition variable",
    `struct Q { std::mutex m; std::condition_variable c; std::queue<int> q;
       void push(int v) { { std::lock_guard g(m); q.push(v); } c.notify_one(); }
       int pop() { std::unique_lock l(m); while (q.empty()) c.wait(l); int v = q.front(); q.pop(); return v; } };
     int main() { Q q; std::thread t([&] { q.push(1); q.push(2); }); assert(q.pop() == 1); assert(q.pop() == 2); t.join(); }`,
    [";", "c.notify_one();", "hang"],
  ],
  [
    "a vector of threads, with guards and printing",
    `std::shared_mutex s; std::recursive_mutex r; int a, n;
     int main() { std::vector<std::thread> all;
       for (int i = 0; i < 2; i++) all.emplace_back([] { { std::unique_lock l(s); a++; } std::lock_guard g(r), h(r); n++; });
       for (auto &t : all) t.join(); assert(a == 2 && n == 2); std::cout << "n = " << n << std::endl; }`,
    ["shared_lock l", "unique_lock l", "assertion"],
  ],
  [
    "shared_ptr, call_once, and objects that are static or a thread's own",
    `std::atomic<int> ended; struct O { int v = 1; ~O() { ended++; } }; std::once_flag once; int runs; thread_local O own;
     struct Last { ~Last() { assert(ended == 3); } };
     int main() { auto p = std::make_shared<O>();
       auto f = [](std::shared_ptr<O> q) { static Last last; std::call_once(once, [] { runs++; }); assert(q->v + own.v + runs == 3); };
       std::thread a(f, p), b(f, p); p.reset(); a.join(); b.join(); }`,
    ["ended != 3", "ended == 3", "assertion"],
  ],
  [
    "containers",
    `int main() { std::map<int, int> m; std::unordered_map<int, int> u; std::list<int> l; volatile int step = 5;
       for (int i = 0; i < 13; i++) { int k = (i * step + 6) % 13; m[k] = i; u[k] = i; l.push_back(k); }
       for (int k : {6, 0, 12, 3, 11}) m.erase(k);
       l.pop_front(); assert(l.front() == 11 && l.size() == 12 && u[11] == 1);
       long up = 0, down = 0; for (auto &e : m) up = 16 * up + e.first;
       for (auto e = m.rbegin(); e != m.rend(); ++e) down = 16 * down + e->first;
       assert(up == 0x1245789a && down == 0xa9875421); while (!m.empty()) m.erase(m.begin()); assert(m.begin() == m.end()); }`,
  ],
  [
    "an atomic's wait",
    `std::atomic<int> f; int d;
     int main() { std::thread a([] { f.wait(0); assert(d); }); d = 1; f = 1; f.notify_one(); a.join(); }`,
    ["", "f.notify_one();", "hang"],
  ],
];

function verdictsOf(file: string, head: string, cc: string, [, text, ...slips]: Case) {
  return [text, ...slips.map(([wrong, right]) => text.replace(right, wrong))].map((each) => {
    const cwd = scratchFolder({ [file]: head + each });
    const { stdout, stderr } = litmus([file, "--cc", cc, "--format", "json", "--timeout", "60"], { cwd });
    return stdout === "" ? stderr : JSON.parse(stdout).verdict;
  });
}

const expected = ([, , ...slips]: Case) => ["safe", ...slips.map(([, , verdict]) => verdict)];

describe.each(["clang-19 --target=aarch64-linux-gnu -O2", "aarch64-linux-gnu-gcc -O0"])("with %s", (cc) => {
  test.each(C_CASES)("%s", (...each) => expect(verdictsOf("p.c", C_HEAD, cc, each)).toEqual(expected(each)));
});

test.each(CXX_CASES)("in C++, %s", (...each) => {
  expect(verdictsOf("p.cpp", CXX_HEAD, "aarch64-linux-gnu-g++ -O2 -std=c++20", each)).toEqual(expected(each));
});

test("clang can be given a standard of C++", () => {
  const cc = "clang++-19 --target=aarch64-linux-gnu -O2 -std=c++20";
  expect(verdictsOf("p.cpp", "", cc, ["", "int main() {}"])).toEqual(["safe"]);
});

test("Apple's locks start with a signature, which says whether a mutex is recursive", () => {
  const text = `typedef struct { long signature; char rest[56]; } object; typedef void *thread;
    int pthread_mutex_lock(object *), pthread_mutex_unlock(object *), pthread_once(object *, void (*)(void));
    int pthread_create(thread *, void *, void *(*)(void *), void *), pthread_join(thread, void **); void abort(void);
    object m = { 0x32AAABA2 }, once = { 0x30B1BCBA }; int n; void first(void) { n += 10; }
    void *w(void *x) { pthread_once(&once, first); pthread_mutex_lock(&m); pthread_mutex_lock(&m); pthread_mutex_unlock(&m);
      n++; pthread_mutex_unlock(&m); return 0; }
    int main() { thread t; pthread_create(&t, 0, w, 0); w(0); pthread_join(t, 0); if (n != 12) abort(); }`;
  const apple: Case = ["", text, ["0x32AAABA7", "0x32AAABA2", "hang"]];
  expect(verdictsOf("p.c", "", "clang-19 --target=arm64-apple-macos13 -O2 -w", apple)).toEqual(expected(apple));
});
