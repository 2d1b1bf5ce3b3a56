/** @module-tag slow */

import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { expect } from "vitest";
import { readAssembly } from "../../compiler/assembly/reader.js";
import { link as linkProgram } from "../../compiler/linking/link.js";
import { run } from "../../executor/run.js";
import { parseCycle } from "../../generate/aarch64/edges.js";
import { testOf } from "../../generate/aarch64/test.js";
import { machineFor } from "../../litmus/isa/features.js";
import { parseInstruction } from "../../litmus/isa/parse.js";
import { printInstruction } from "../../litmus/isa/print.js";
import { parseKinds } from "../../litmus/kinds.js";
import { parse, parseProposition } from "../../litmus/parse.js";
import { printTest } from "../../litmus/print.js";
import type { CTest } from "../../litmus/test.js";
import { link } from "../../mapping/compiler/linker.js";
import { threadOf } from "../../mapping/compiler/thread.js";
import { parseMapping, shippedMapping } from "../../mapping/table/parse.js";
import { tableTranslator } from "../../mapping/table/translator.js";
import { verifyTests } from "../../mapping/verdict.js";
import { compileModel } from "../../model/cat/compile.js";
import { languageOf } from "../../model/language.js";
import { compareLogs } from "../../research/logs/compare.js";
import { parseLog } from "../../research/logs/log.js";
import { parseCosts } from "../../research/ordering/costs.js";
import { repair } from "../../research/repair.js";
import { weaken } from "../../research/weaken.js";
import { decodeLink } from "../../web/link.js";
import { FIRST_SESSION } from "../../web/session.js";
import { EXAMPLES, RICH, single } from "../litmus/samples.js";
import { HARDWARE_LOG, MODEL_LOG } from "../research/samples.js";
import { fuzz, type Target } from "./harness.js";

const timeout = 0.2;

const fromRoot = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const testsIn = (language: string) => [RICH, ...EXAMPLES.values()].filter((text) => text.startsWith(language));

const MODELS = ["arm", "sc", "tso", "rc11"].map((name) => fromRoot(`model/${name}.cat`));
const MAPPINGS = ["armv8", "rcpc", "lse"].map((name) => fromRoot(`mapping/tables/${name}.map`));
const INSTRUCTIONS = [
  ...["LDAPURSH X0,[X1,#2]", "STP W0,W2,[X1],#8", "LDR Q0,[X1,W2,SXTW #4]", "CASPAL X2,X3,X4,X5,[X1]"],
  ...["LD2 {V31.4S,V0.4S},[X1],#32", "ST1 {V0.H}[7],[X1]", "ADDS W0,W2,W3,LSR #3", "CCMP X0,#3,#4,NE", "DMB ISHLD"],
  ...[
    "TBZ W0,#3,.+4",
    "MOVK X0,#0xff,LSL #16",
    "MOV V0.S[1],W2",
    "UBFX X0,X2,#8,#4",
    ".inst 0x19400020",
    "SWPB W0,W2,[X1]",
  ],
];
const C_STATEMENTS = `C loops
{ int t[2]={1,2}; int *p=&x; }
P0(atomic_int* x, int* t, int** p) {
  int r0 = 0;
  do { r0 = atomic_fetch_add_explicit(x, t[1] << 1, memory_order_acq_rel); } while (r0 < 1 && !**p);
  if (atomic_compare_exchange_strong(x, &r0, (short)-3 / 2)) atomic_thread_fence(memory_order_seq_cst); else r0++;
}
forall (0:r0=2 \\/ x=1)`;

function printAndRun(text: string): void {
  const parsed = parse(text);
  const printed = printTest(parsed);
  // Wrapped, so that a refusal of our own print is a failure.
  expect(() => expect(printTest(parse(printed))).toBe(printed)).not.toThrow();
  run(parsed, { timeout });
}

function runInstruction(text: string): void {
  const instruction = parseInstruction(text);
  expect(() => parseInstruction(printInstruction(instruction))).not.toThrow();
  run(parse(single("uint64_t t[8]; 0:X1=t", `${text};`, "locations [t; 0:X0; 0:Q0]")), { timeout });
}

function runModel(text: string): void {
  const model = compileModel({ name: "m.cat", text });
  const example = languageOf(model) === "C" ? "c-mp+release+acquire" : "mp+stlr+ldar";
  run(parse(EXAMPLES.get(example) ?? ""), { model, timeout });
}

function verifyMapping(text: string): void {
  const translator = tableTranslator([parseMapping({ name: "m.map", text })]);
  verifyTests(
    testsIn("C").map((source) => parse(source) as CTest),
    translator,
    { timeout },
  );
}

function compileC(text: string): void {
  const parsed = parse(text);
  if (parsed.language === "C") verifyTests([parsed], tableTranslator([shippedMapping("lse")]), { timeout });
}

const CYCLES = ["PodWWPL RfeLQ PodRRQP Fre", "DMB.SYdWR Amo.LdClrAL Rfe PaIQ DpDataCseldW Rfi PosRR Pod*W XL Coe"];

function runCycle(text: string): void {
  const generated = testOf(parseCycle(text));
  expect(() => run(parse(generated.text), { timeout })).not.toThrow();
}

function compareLog(text: string): void {
  compareLogs([parseLog({ name: "a.log", text }), parseLog({ name: "b.log", text: MODEL_LOG })]);
}

function revise(text: string): void {
  weaken(parse(text), { timeout, max: 1 });
  repair(parse(text), { timeout, max: 1 });
}

const ASSEMBLY = [
  `f: stp x29, x30, [sp, -32]!; mov x29, sp; str x0, [sp, 24]; ldr x1, [sp, 24]; mov w0, 1; bl __aarch64_swp4_acq
  // litmus 0 x0; ldp x29, x30, [sp], 32; ret; .size f, .-f`,
  `f: adrp x8, .LC0; ldr q0, [x8, :lo12:.LC0]; str q0, [x0]; .L2: ldaxr w8, [x0]; stlxr w9, w8, [x0]; cbnz w9, .L2
  // litmus 0 x8; b g; g: .inst 0xd5033bbf; ret; .cfi_endproc; .LC0: .xword 1; .word -2; .word 0x30`,
].map((text) => text.replaceAll("; ", "\n"));

function readThread(text: string): void {
  const routine = { name: "f", object: readAssembly({ name: "f.s", text }) };
  for (const path of ["lse", "exclusive"] as const) threadOf(link(routine, { library: "libgcc-14", path }), 1, 1);
}

const PROGRAMS = [
  `.file 1 "a.c"; .globl f; f: .loc 1 2; adrp x1, :got:v; ldr x1, [x1, :got_lo12:v]; 1: tbz w0, #3, 1b; mrs x2, tpidr_el0
  add x2, x2, #:tprel_lo12_nc:t; ldr q0, .LC0; cmeq v0.4s, v1.4s, #0; bl __aarch64_cas16_acq; .size f, .-f; .p2align 4
  .LC0: .xword v+8, -1; .section .rodata; .byte (.LC0-f)/4; .string "a\\101"; .set w, v+4; .size w, 4; .weak u
  .comm v,16,8; .section .tbss,"awT",@nobits; t: .zero 4; .pushsection .init_array.5; .quad f; .popsection; .fill 2, 2, 0`,
  `.build_version macos, 14, 0\n_f: adrp x8, _v@PAGE+4\nldr w0, [x8, _v@PAGEOFF+4]\nmovi.2d v0, #0\nLBB0: b LBB0
  .zerofill __DATA,__bss,_v,8,3\n.tbss _t$tlv$init, 4, 2\n.section __DATA,__thread_vars\n_t: .quad __tlv_bootstrap, _t$tlv$init`,
];

const OWN_MODEL = { name: "mine.cat", text: "acyclic po" };
const SESSION = JSON.stringify({ ...FIRST_SESSION, test: "t", rival: "mine.cat", ownModels: [OWN_MODEL], cycles: [1] });
const linkOf = (session: string) => `#v1.${deflateSync(session).toString("base64url")}`;

const TARGETS: Target[] = [
  ["AArch64 tests", [...testsIn("AArch64"), RICH, RICH], printAndRun],
  ["C tests", [...testsIn("C"), C_STATEMENTS], printAndRun],
  ["C tests to compile", [...testsIn("C"), C_STATEMENTS], compileC],
  ["instructions", INSTRUCTIONS, runInstruction],
  ["models", MODELS, runModel],
  ["mappings", MAPPINGS, verifyMapping],
  ["outcomes", ["0:X3=1 /\\ ~(t[1]=2 \\/ p=x); t={1,2,3,4};"], (text) => parseProposition(text, parse(RICH))],
  ["cycles", CYCLES, runCycle],
  ["logs", [MODEL_LOG, HARDWARE_LOG], compareLog],
  ["cost tables", ["costs 1 # ours\naddress 2\nbarrier-full never\n"], (text) => parseCosts({ name: "costs", text })],
  ["tests to weaken and repair", ["mp", "mp+stlr+ldar", "mp+dmb+ctrl"].map((name) => EXAMPLES.get(name) ?? ""), revise],
  ["kinds files", ['mp Allow # why\n% note\nsb "Forbid"\nlb ???\n'], (text) => parseKinds({ name: "kinds", text })],
  ["-march strings", ["armv8.2-a+rcpc+nolse", "armv9.4-a+lse128+rcpc3", "armv8-a"], (arch) => machineFor({ arch })],
  ["compilers' assembly", ASSEMBLY, readThread],
  ["whole programs", PROGRAMS, (text) => linkProgram([readAssembly({ name: "a.s", text })])],
  ["links", [linkOf(SESSION)], decodeLink],
  ["the sessions in links", [SESSION], (text) => decodeLink(linkOf(text))],
];

fuzz(TARGETS);
