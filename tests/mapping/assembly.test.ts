import { describe, expect, test } from "vitest";
import { readAssembly } from "../../compiler/assembly/reader.js";
import { run } from "../../executor/run.js";
import { type HelperPath, helperCode } from "../../litmus/outline-atomics.js";
import { parse } from "../../litmus/parse.js";
import type { CTest } from "../../litmus/test.js";
import { spell } from "../../mapping/compiler/flow.js";
import { link } from "../../mapping/compiler/linker.js";
import { writeThread } from "../../mapping/compiler/source.js";
import { threadOf } from "../../mapping/compiler/thread.js";

const PATHS = ["lse", "exclusive"] as const;

/** The function `f` of the assembly, where `;` ends a line. */
function compiled(assembly: string, { path = "lse" as HelperPath, pointers = 1 } = {}) {
  const object = readAssembly({ name: "f.s", text: assembly.replaceAll(";", "\n") });
  return threadOf(
    link({ name: "f", object }, { library: "libgcc-14", path }),
    pointers,
    new Set(assembly.match(/litmus \d/g)).size,
  );
}

const spelt = (assembly: string) =>
  compiled(assembly)
    .identity.split(/^X0,|\n/)
    .slice(1);

/** Runs it with each argument pointing to x, and gives the marked values and then x. */
function outcome(assembly: string, { path = "lse" as HelperPath, pointers = 1, x = 0n } = {}) {
  const { code, inputs, outputs } = compiled(assembly, { path, pointers });
  const initial = [...inputs.map((name) => `0:${name}=x;`), ...outputs.map((name) => `uint64_t 0:${name};`)];
  const shown = outputs.map((name) => `0:${name};`).join(" ");
  const frame = parse(`AArch64 t\n{ __uint128_t x=${x}; ${initial.join(" ")} }\nP0;\nNOP;\nlocations [${shown} x;]`);
  const { states, incomplete } = run({ ...frame, language: "AArch64", cores: [code] });
  expect([states.length, incomplete]).toEqual([1, []]);
  const order = outputs.toSorted((a, b) => Number(a.slice(1)) - Number(b.slice(1)));
  return [...outputs.map((name) => states[0].values[order.indexOf(name)]), states[0].values.at(-1)];
}

describe("reading assembly", () => {
  test("a return in the middle leaves the thread", () => {
    const assembly = "f: ldr w1, [x0]; cbz w1, .L3; str wzr, [x0]; ret; .L3: mov w1, 7; str w1, [x0]; ret";
    expect(outcome(assembly, { x: 5n })).toEqual([0n]);
    expect(outcome(assembly, { x: 0n })).toEqual([7n]);
  });

  test("a marked value is the one at its mark, and what follows the mark still runs", () => {
    const assembly = "f: mov w8, 1; // litmus 0 x8; mov w8, 2; // litmus 1 x8; mov w8, 3; str w8, [x0]; ret";
    expect(outcome(assembly)).toEqual([1n, 2n, 3n]);
  });

  test("a discarded result keeps the register that the compiler gave it", () => {
    expect(spelt("f: swpl w1, wzr, [x0]; swp w1, w9, [x0]; ret").join()).toContain("SWPL W1,WZR,[X0],SWP W1,W9,[X0]");
  });

  test("outlined code is followed through calls and tail calls", () => {
    const assembly =
      "f: bti c; mov w8, 1; bl twice; bl twice; b keep; twice: add w8, w8, w8; ret; keep: str w8, [x0]; ret";
    expect(outcome(assembly)).toEqual([4n]);
  });

  test("constants are read as both compilers address them", () => {
    const data = ".size f, .-f; .LC0: .xword -2; .word 0x10002; .hword 3; .byte 4; .byte 5";
    const value = 0x0504_0003_0001_0002_ffff_ffff_ffff_fffen;
    const gcc = "f: adrp x1, .LC0; add x1, x1, :lo12:.LC0; ldp x2, x3, [x1]; stp x2, x3, [x0]; ret";
    const clang = "f: adrp x8, .LC0; ldr q0, [x8, :lo12:.LC0]; str q0, [x0]; ret";
    for (const code of [gcc, clang]) expect(outcome(`${code}; ${data}`)).toEqual([value]);
  });

  test("a variable's address starts in a register, and its offset is added where the low bits are", () => {
    const assembly = "f: adrp x1, v+4; mov w2, 7; str w2, [x1, :lo12:v+4]; adr x1, v+8; str w2, [x1]; ret; .comm v,16";
    expect(compiled(assembly).variables).toEqual(["v"]);
    expect(outcome(assembly)).toEqual([(7n << 64n) | (7n << 32n)]);
  });

  test.each([
    ["f: adrp x1, :got:v; ret", "cannot be run: adrp x1, :got:v"],
    ["f: bl __atomic_load_16; ret", "calls __atomic_load_16 in libatomic"],
    ["f: b __aarch64_swp16_acq", "calls __aarch64_swp16_acq"],
    ["f: frobnicate x0; ret", 'unknown instruction "frobnicate"'],
    ["f: .word 0xd5033bbf; ret", "cannot be run"],
    ["f: blr x3; ret", "an address in a register"],
    ["f: cbz x0, .L9; ret", "out of its function"],
    ["f: bl f; ret", "too deep"],
    ["g: ret", "lacks a function"],
    ["f: cbz x0, .L1; // litmus 0 x8; .L1: ret", "where a local ends up"],
    ["f: mov x1, sp; str x1, [x0]; ret", "cannot be followed"],
    ["f: ldr w1, [sp, x2]; ret", "cannot be followed"],
    ["f: ldar w1, [sp]; ret", "cannot be followed"],
    ["f: mov sp, x0; ret", "cannot be followed"],
    ["f: cbz x1, .L1; mov x0, sp; .L1: str w1, [x0]; ret", "cannot be followed"],
    ["f: adrp x1, .LC9; ldr x1, [x1]; ret", "not among its constants"],
  ])("%s is refused", (assembly, reason) => {
    expect(() => compiled(assembly)).toThrow(reason);
  });
});

describe("stack frames", () => {
  test("a frame leaves no access behind", () => {
    const prologue = "f: stp x29, x30, [sp, -32]!; mov x29, sp; str x0, [sp, 24]";
    const assembly = `${prologue}; ldr x1, [x29, 24]; ldar w2, [x1]; ldp x29, x30, [sp], 32; ret`;
    expect(spelt(assembly).filter((line) => line.includes("["))).toEqual([expect.stringMatching(/^LDAR W2/)]);
  });

  test("a slot may be written and read in pieces of any size", () => {
    const assembly = [
      "f: sub sp, sp, #32; ldr q0, [x0]; str q0, [sp]; mov w1, #0x1f0; strb w1, [sp, #1]",
      "ldr x2, [sp]; // litmus 0 x2; ldrsb w2, [sp, #1]; // litmus 1 x2; ldrsh x2, [sp]; // litmus 2 x2",
      "ldr w2, [sp, #6]; // litmus 3 x2; ldr q1, [sp]; str q1, [x0]; add sp, sp, #32; ret",
    ].join(";");
    expect(outcome(assembly, { x: 0x100f0e0d0c0b0a09_0807060504030201n })).toEqual([
      0x080706050403f001n,
      0xfffffff0n,
      0xfffffffffffff001n,
      0x0a090807n,
      0x100f0e0d0c0b0a09_080706050403f001n,
    ]);
  });

  test("the address of a slot may itself be saved in a slot", () => {
    const assembly = "f: sub x1, sp, 4; str x1, [sp, -16]!; mov w1, 9; ldr x2, [sp]; str w1, [x2]; ldr w3, [sp, 12]";
    expect(outcome(`${assembly}; str w3, [x0]; ret`)).toEqual([9n]);
  });

  test("the ninth argument comes on the stack", () => {
    expect(outcome("f: ldr x0, [sp]; mov w1, 6; str w1, [x0]; ret", { pointers: 9 })).toEqual([6n]);
  });

  test("slots share registers unless they are in use together", () => {
    const slots = Array.from({ length: 40 }, (_, i) => `[sp, ${8 * i}]`);
    const save = (slot: string) => `add x1, x1, 1; str x1, ${slot}`;
    const add = (slot: string) => `ldr x2, ${slot}; add x3, x3, x2`;
    const inTurn = slots.flatMap((slot) => [save(slot), add(slot)]);
    expect(outcome(`f: ${inTurn.join(";")}; str x3, [x0]; ret`)).toEqual([820n]);
    expect(() => compiled(`f: ${[...slots.map(save), ...slots.map(add)].join(";")}`)).toThrow("more than 31 registers");
  });
});

describe.each(PATHS)("the %s path of a helper", (path) => {
  test.each([
    ["swp1", 0x0cn, 0x35n],
    ["ldadd1", 0x0cn, 0x41n],
    ["ldclr2", 0x0cn, 0x08n],
    ["ldeor4", 0x0cn, 0x39n],
    ["ldset8", 0x0cn, 0x3dn],
  ])("%s returns the old value", (name, x, after) => {
    const assembly = `f: mov x1, x0; mov x0, 0x35; bl __aarch64_${name}_relax; // litmus 0 x0; ret`;
    expect(outcome(assembly, { path, x })).toEqual([x, after]);
  });

  test("cas compares only the bytes of its size", () => {
    const assembly = "f: mov x2, x0; mov w0, -1; mov w1, 7; bl __aarch64_cas1_acq; // litmus 0 x0; ret";
    expect(outcome(assembly, { path, x: 0x1ffn })).toEqual([0xffn, 0x107n]);
    expect(outcome(assembly, { path, x: 0x1fen })).toEqual([0xfen, 0x1fen]);
  });

  test("cas16 compares both halves", () => {
    const assembly = "f: mov x4, x0; mov x0, 1; mov x1, 2; mov x2, 3; mov x3, 0; b __aarch64_cas16_rel";
    expect(outcome(assembly, { path, x: (2n << 64n) + 1n })).toEqual([3n]);
    expect(outcome(assembly, { path, x: 1n })).toEqual([1n]);
  });

  test("its order is in its instructions", () => {
    const accesses = (order: string) => spell(helperCode(`__aarch64_swp2_${order}`, path) ?? []).match(/\w+H\b/g);
    expect(["relax", "acq", "rel", "acq_rel", "sync"].map((order) => accesses(order)?.join(" "))).toEqual(
      path === "lse"
        ? ["SWPH", "SWPAH", "SWPLH", "SWPALH", "SWPAH"]
        : ["LDXRH STXRH", "LDAXRH STXRH", "LDXRH STLXRH", "LDAXRH STLXRH", "LDXRH STXRH ISH"],
    );
  });
});

describe("the C that a compiler gets", () => {
  const source = (body: string, observed: string) =>
    writeThread(parse(`C secret\n{}\nP0(atomic_int* linux) { ${body} }\nlocations [${observed}]`) as CTest, 0);

  test("it has none of the test's names, and marks only the observed locals", () => {
    const { text, marked } = source("int asm = atomic_exchange(linux, 1); __int128 NAME = *linux;", "0:NAME;");
    expect(text.replace("void NAME(", "")).not.toMatch(/secret|linux|\basm\b|NAME/);
    expect(marked).toEqual(["NAME", "NAME"]);
    expect(text).not.toContain('"memory"');
  });

  test("an order that C does not allow is refused", () => {
    expect(() => source("atomic_store_explicit(linux, 1, memory_order_acquire);", "")).toThrow("a store to be acquire");
  });
});
