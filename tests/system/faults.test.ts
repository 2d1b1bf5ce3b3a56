import { describe, expect, test } from "vitest";
import { litmus, scratchFolder } from "../command.js";

const HEADER = `#include <stdatomic.h>
struct node { long value; _Atomic(struct node *) next; };
static inline void link_to(struct node *from, struct node *to) {
  atomic_store_explicit(&from->next, to, ORDER);
}`;

const PROGRAM = `#include <assert.h>
#include <pthread.h>
#include "list.h"
struct node nodes[3];
static void *append(void *unused) {
  nodes[2].value = 7;
  link_to(&nodes[1], &nodes[2]);
  return unused;
}
int main(void) {
  pthread_t thread;
  pthread_create(&thread, 0, append, 0);
  struct node *seen = atomic_load(&nodes[1].next);
  assert(!seen || seen->value == 7);
  pthread_join(thread, 0);
}`;

const COMPILERS = ["clang-19 --target=aarch64-linux-gnu", "aarch64-linux-gnu-gcc"].flatMap((cc) => [
  `${cc} -O0`,
  `${cc} -O2`,
]);

describe.each(COMPILERS)("with %s", (cc) => {
  function answer(command: string, order: string, ...more: string[]) {
    const cwd = scratchFolder({ "list.h": HEADER, "p.c": PROGRAM });
    const args = [command, "p.c", "--cc", cc, `-DORDER=memory_order_${order}`, "--format", "json", ...more];
    return { cwd, ...JSON.parse(litmus(args, { cwd }).stdout) };
  }

  test("a fault is told by field and line, and saved as a test that only reordering allows", () => {
    const { cwd, counterexample } = answer("check", "relaxed", "--out", ".");
    expect(counterexample.places).toMatchObject([{ thread: 0, file: "p.c", line: 14 }]);
    expect(counterexample.reordered.flat().map((step: number) => counterexample.steps[step])).toMatchObject([
      { file: "p.c", line: 6, text: "writes nodes[2].value = 7" },
      {
        file: expect.stringMatching(/list.h$/),
        line: 4,
        calledFrom: { line: 7 },
        text: "writes nodes[1].next = &nodes[2]",
      },
    ]);
    expect(litmus(["run", "p.litmus"], { cwd }).stdout).toContain("allowed under arm");
    expect(litmus(["run", "p.litmus", "--model", "sc"], { cwd }).stdout).toContain("forbidden under sc");
  });

  test("repair names the header's line, and weaken the load that its dependency orders", () => {
    const change = { line: 4, variable: "nodes[].next", inC: "memory_order_release" };
    expect(answer("repair", "relaxed").repairs).toMatchObject([{ changes: [change] }]);
    expect(answer("weaken", "release")).toMatchObject({
      changes: [{ file: "p.c", line: 13, instruction: "LDAR", code: "LDR" }],
      refused: [{ change: { line: 4, code: "STR" }, verdict: "assertion" }],
    });
  });
});

test("Apple's debug information names fields too", () => {
  const text = `struct { int data, flag; } box; void abort(void); int pthread_create(void **, void *, void *(*)(void *), void *);
    void *put(void *x) { *(volatile int *)&box.data = 1; *(volatile int *)&box.flag = 1; return x; }
    int main() { void *t; pthread_create(&t, 0, put, 0); if (__atomic_load_n(&box.flag, 2) && !box.data) abort(); }`;
  const args = ["p.c", "--cc", "clang-19 --target=arm64-apple-macos13 -O2 -w"];
  expect(litmus(args, { cwd: scratchFolder({ "p.c": text }) }).stdout).toContain("(str to box.flag, line 2) can take");
});
