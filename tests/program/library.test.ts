import { expect, test } from "vitest";
import { readAssembly } from "../../compiler/assembly/reader.js";
import { check } from "../../index.js";
import { C_LIBRARY } from "../../program/library/c.js";
import { cxx } from "../../program/library/cxx.js";
import { locks } from "../../program/library/locks.js";
import { APPLE, LINUX } from "../../program/library/parts.js";
import { threads } from "../../program/library/threads.js";
import { waiting } from "../../program/library/waiting.js";
import { loadProgram } from "../../program/load.js";
import { PRIMITIVES } from "../../program/primitives.js";
import { programOf } from "./assembly.js";

test.each([
  [LINUX, ""],
  [APPLE, ".subsections_via_symbols"],
])("every function of the library assembles, and calls only what there is (%#)", (platform, sign) => {
  const parts = [threads(platform), locks(platform), waiting(platform), C_LIBRARY, cxx(platform)];
  const names = parts.flatMap(({ functions }) => Object.keys(functions).join(" ").replace(/[*?]/g, "1").split(" "));
  const calls = names.map((name) => `bl ${sign ? "_" : ""}${name}`);
  const { code, imports } = loadProgram([readAssembly({ name: "all.s", text: [sign, ...calls].join("\n") })]);
  expect(code.filter(({ action }) => action.kind === "unknown")).toEqual([]);
  expect(imports.filter(({ name }) => !PRIMITIVES.has(name))).toEqual([]);
});

test("only what a program names is linked", () => {
  const { functions } = loadProgram([readAssembly({ name: "p.s", text: "main: b sem_post" })]);
  expect(functions.map(({ name }) => name).filter((name) => /^sem_|mutex/.test(name))).toEqual(["sem_post"]);
});

test("a variable that nothing defines is the tool's failing, and no fault of the program", () => {
  expect(() => check(programOf([], "adr x9, optind; ldr w9, [x9]"))).toThrow("no file defines optind");
  expect(check(programOf([], "adr x9, stderr; ldr x9, [x9]")).verdict).toBe("safe");
});

test("an exception is refused, since the program may catch it", () => {
  expect(() => check(programOf([], "bl _ZSt20__throw_length_errorPKc"))).toThrow("exceptions are not run");
});

test("either a moment or an age passes between two readings of a clock", () => {
  const elapsed = (branch: string) =>
    `mov x0, #0; bl time; mov x24, x0; mov x0, #0; bl time; sub x0, x0, x24; cmp x0, #60; ${branch} 9f; bl abort`;
  expect(["b.lt", "b.ge"].map((branch) => check(programOf([], elapsed(branch))).verdict)).toEqual([
    "assertion",
    "assertion",
  ]);
});

test("floating point is run on what other threads wrote, and keeps its dependencies", () => {
  const add =
    "1: ldxr x9, [x21]; fmov d0, x9; fmov d1, #1.5; fadd d0, d0, d1; fmov x9, d0; stxr w10, x9, [x21]; cbnz w10, 1b";
  const total = (sum: number) => `ldr d0, [x21]; fcvtzs w9, d0; cmp w9, #${sum}; b.eq 9f; bl abort`;
  expect([3, 2].map((sum) => check(programOf([add, add], total(sum))).verdict)).toEqual(["safe", "assertion"]);
  const passOn = (from: string, to: string, source: string) =>
    `ldr d0, [${from}]; fmov d1, #1.0; fmul d1, ${source}, d1; fmov d2, #1.0; fadd d1, d1, d2; str d1, [${to}]; str d0, [${from}, #8]`;
  const bothSeen = "ldr x9, [x21, #8]; cbz x9, 9f; ldr x9, [x22, #8]; cbz x9, 9f; bl abort";
  const verdictWith = (source: string) =>
    check(programOf([passOn("x21", "x22", source), passOn("x22", "x21", source)], bothSeen)).verdict;
  expect(["d0", "d1"].map(verdictWith)).toEqual(["safe", "assertion"]);
});
