import { describe, expect, test } from "vitest";
import { readAssembly } from "../../compiler/assembly/reader.js";
import { shippedModel } from "../../model/shipped.js";
import { loadProgram } from "../../program/load.js";
import { checkProgram } from "../../program/verdict.js";

/** `main` starts a thread for each body, with x0 pointing to 16 bytes of its own stack, and joins them before `after`. */
function checked(bodies: string[], after = "nop", options = {}) {
  const start = (i: number) => `add x0, sp, #${16 + 8 * i}; mov x1, #0; adr x2, t${i}; mov x3, sp; bl pthread_create`;
  const join = (i: number) => `ldr x0, [sp, #${16 + 8 * i}]; mov x1, #0; bl pthread_join`;
  const body = (code: string) =>
    `mov x19, x30; mov x20, x0; adr x21, x; adr x22, y; mov w23, #1; ${code}; 9: mov x30, x19; ret`;
  const main = [
    "sub sp, sp, #64; stp xzr, xzr, [sp]",
    ...bodies.map((_, i) => start(i)),
    ...bodies.map((_, i) => join(i)),
    after,
  ];
  const functions = [["main", main.join("; ")], ...bodies.map((code, i) => [`t${i}`, code])];
  const lines = functions.map(([name, code]) => `.globl ${name}; .type ${name}, %function; ${name}:; ${body(code)}`);
  const data = ["x", "y"].map((name) => `.balign 8; .type ${name}, %object; ${name}: .xword 0; .size ${name}, 8`);
  const text = [...lines, ".data", ...data, ".section .rodata; .type k, %object; k: .xword 7; .size k, 8"].join("; ");
  const image = loadProgram([readAssembly({ name: "t.s", text: text.replaceAll("; ", "\n") })]);
  return checkProgram(image, { hasLse2: false, ...options });
}

const INCREMENT = "ldr w9, [x22]; add w9, w9, #1; str w9, [x22]";
const IS_TWO = "ldr w9, [x22]; cmp w9, #2; b.eq 9f; bl abort";
const LOCK = "mov x0, x21; bl pthread_mutex_lock";
const UNLOCK = "mov x0, x21; bl pthread_mutex_unlock";
const twice = (code: string) => [code, code];

describe("threads", () => {
  test.each([
    ["safe", `${LOCK}; ${INCREMENT}; ${UNLOCK}`],
    ["assertion", INCREMENT],
    ["hang", `${LOCK}; ${INCREMENT}`],
    ["safe", `1: swpa w23, w9, [x21]; cbnz w9, 1b; ${INCREMENT}; stlr wzr, [x21]`],
    ["assertion", `1: swp w23, w9, [x21]; cbnz w9, 1b; ${INCREMENT}; stlr wzr, [x21]`],
  ])("%s: %s", (verdict, code) => {
    expect(checked(twice(code), IS_TWO).verdict).toBe(verdict);
  });

  test("a fault that needs reordering goes under sc", () => {
    const bodies = [
      "str w23, [x21]; str w23, [x22]",
      "ldar w9, [x22]; cbz w9, 9f; ldr w9, [x21]; cbnz w9, 9f; bl abort",
    ];
    expect(checked(bodies).verdict).toBe("assertion");
    expect(checked(bodies, "nop", { model: shippedModel("sc") }).verdict).toBe("safe");
  });

  test("load buffering is found", () => {
    const passOn = (from: string, to: string, slot: number) =>
      `ldr w9, [${from}]; str w23, [${to}]; str w9, [x20, #${slot}]`;
    const bothSeen = "ldp w9, w10, [sp]; tst w9, w10; b.eq 9f; bl abort";
    expect(checked([passOn("x21", "x22", 0), passOn("x22", "x21", 4)], bothSeen).verdict).toBe("assertion");
  });

  test("unlocking one mutex and locking another is no barrier", () => {
    const body = (own: number, other: number) =>
      `add x0, x20, #${own}; bl pthread_mutex_lock; str w23, [x21, #${own}]; add x0, x20, #${own}; bl pthread_mutex_unlock; add x0, x20, #${8 + own}; bl pthread_mutex_lock; ldr w9, [x21, #${other}]; str w9, [x22, #${own}]`;
    expect(checked([body(0, 4), body(4, 0)], "ldr x9, [x22]; cbnz x9, 9f; bl abort").verdict).toBe("assertion");
  });

  test("a variable on the stack is shared once another thread has its address", () => {
    const bodies = twice("ldr w9, [x20]; add w9, w9, #1; str w9, [x20]");
    expect(checked(bodies, "ldr w9, [sp]; cbnz w9, 9f; bl abort").verdict).toBe("safe");
    expect(checked(bodies, "ldr w9, [sp]; cmp w9, #2; b.eq 9f; bl abort").verdict).toBe("assertion");
  });

  test("a failed assumption leaves an execution out", () => {
    const assumed = `${INCREMENT}; mov w0, #0; bl __VERIFIER_assume`;
    expect(checked(twice(assumed), "bl abort").verdict).toBe("safe");
  });

  test("a loop that can go on changing things is not called safe", () => {
    const counting = "mov x10, #0; 1: add x10, x10, #1; ldr w9, [x21]; cbz w9, 1b; str x10, [x22]";
    expect(checked([counting, "str w23, [x21]"])).toMatchObject({ verdict: "unknown", incomplete: ["unroll"] });
  });

  test("a fault counts after many turns of a loop that reads shared memory", () => {
    const polling = "mov w10, #9; 1: ldr w9, [x21]; cbnz w9, 9f; subs w10, w10, #1; b.ne 1b; bl abort";
    expect(checked([polling, "str w23, [x21]"]).verdict).toBe("assertion");
  });

  test("the result of a compare-and-swap may lack the dependencies of its expected value", () => {
    const reader = (register: string) =>
      `ldr w9, [x22]; cbz w9, 9f; sub w9, w9, #1; mov w10, w9; cas w10, w23, [x20]; ldr w11, [x21, ${register}, sxtw]; cbnz w11, 9f; bl abort`;
    const verdicts = ["w9", "w10"].map(
      (register) => checked(["str w23, [x21]; stlr w23, [x22]", reader(register)]).verdict,
    );
    expect(verdicts).toEqual(["safe", "assertion"]);
  });

  test.each([
    ["assertion", "nop"],
    ["safe", "cbz w9, 9f"],
  ])("a branch on that result is %s after %s", (verdict, before) => {
    const reader = `ldr w9, [x22]; ${before}; eor w10, w9, w9; cas w10, w23, [x20]; cbnz w10, 9f; isb; ldr w11, [x21]; cbz w9, 9f; cbnz w11, 9f; bl abort`;
    expect(checked(["str w23, [x21]; stlr w23, [x22]", reader]).verdict).toBe(verdict);
  });

  test("a loop that never ends is cut alone, and hides no fault beyond a counted one", () => {
    const counting = "mov w10, #0; 1: add w10, w10, #1; ldar w9, [x21]; cbz w9, 1b; str w10, [x20]";
    const counted = "mov w10, #5; 1: ldr w9, [sp]; cmp w9, #2; b.ne 9f; subs w10, w10, #1; b.ne 1b; bl abort";
    expect(checked([counting, "ldr w9, [x22]; stlr w23, [x21]"], counted).verdict).toBe("assertion");
  });

  test("a counter that a loop keeps in memory is no spin", () => {
    const counting = "1: ldr w9, [sp, #8]; add w9, w9, #1; str w9, [sp, #8]; cmp w9, #5; b.ne 1b; bl abort";
    expect(checked([], counting).verdict).toBe("assertion");
  });
});

describe("memory", () => {
  const BLOCK = "mov x0, #8; bl malloc; mov x24, x0";
  const FREE = "mov x0, x24; bl free";

  test.each([
    ["never been written", `${BLOCK}; ldr w9, [x24]`],
    ["been freed", `${BLOCK}; str xzr, [x24]; ${FREE}; ldr w9, [x24]`],
    ["it frees block 1", `${BLOCK}; ${FREE}; ${FREE}`],
    ["not a block", `${BLOCK}; add x0, x24, #4; bl free`],
    ["outside any object", `${BLOCK}; str wzr, [x24, #8]`],
    ["outside any object", "mov x9, #0; ldr w9, [x9]"],
    ["which is constant", "adr x9, k; str wzr, [x9]"],
  ])("%s", (words, code) => {
    const { verdict, counterexample } = checked([], code);
    expect([verdict, counterexample?.message]).toEqual(["memory", expect.stringContaining(words)]);
  });

  test.each([
    ["safe", "stlr"],
    ["memory", "str"],
  ])("a block that is handed over is %s with %s", (verdict, store) => {
    const bodies = [
      `${BLOCK}; str x23, [x24]; ${store} x24, [x21]`,
      `1: ldr x24, [x21]; cbz x24, 1b; ldr x9, [x24]; ${FREE}`,
    ];
    expect(checked(bodies).verdict).toBe(verdict);
  });

  test("an unknown function is an error only where it is reached", () => {
    expect(checked([], "cbnz w23, 9f; bl mystery").verdict).toBe("safe");
    expect(() => checked([], "bl mystery")).toThrow(/no file defines mystery/);
  });
});
