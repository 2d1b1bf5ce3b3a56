// A longer run: FUZZ_RUNS=100000 FUZZ_SEED=7 npx vitest run tests/fuzz
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { run } from "../../executor/run.js";
import { formatDiagnostic, LitmusError } from "../../litmus/diagnostic.js";
import { parseInstruction } from "../../litmus/isa/parse.js";
import { printInstruction } from "../../litmus/isa/print.js";
import { parseKinds } from "../../litmus/kinds.js";
import { parse, parseProposition } from "../../litmus/parse.js";
import { printTest } from "../../litmus/print.js";
import type { CTest } from "../../litmus/test.js";
import { parseMapping, shippedMapping } from "../../mapping/table/parse.js";
import { tableTranslator } from "../../mapping/table/translator.js";
import { verifyTests } from "../../mapping/verdict.js";
import { compileModel } from "../../model/cat/compile.js";
import { parseCycle } from "../../research/generator/edges.js";
import { testOf } from "../../research/generator/test.js";
import { compareLogs } from "../../research/logs/compare.js";
import { parseLog } from "../../research/logs/log.js";
import { parseCosts } from "../../research/ordering/costs.js";
import { repair } from "../../research/repair.js";
import { weaken } from "../../research/weaken.js";
import { EXAMPLES, RICH, single } from "../litmus/samples.js";
import { HARDWARE_LOG, MODEL_LOG } from "../research/samples.js";
import { mutationsOf } from "./mutation.js";

const numRuns = Number(process.env.FUZZ_RUNS ?? 200);
const seed = Number(process.env.FUZZ_SEED ?? 1);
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
  run(parse(EXAMPLES.get("mp+stlr+ldar") ?? ""), { model: compileModel({ name: "m.cat", text }), timeout });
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

const TARGETS: [name: string, samples: string[], use: (text: string) => unknown][] = [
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
];

test.each(TARGETS)(
  "mutated %s raise only our own diagnostics",
  { timeout: 60_000 + numRuns * 100 },
  (_, samples, use) => {
    for (const sample of samples) use(sample);
    const outcomes = new Set<string>();
    const survives = (text: string): void => {
      try {
        use(text);
        outcomes.add("accepted");
      } catch (error) {
        if (!(error instanceof LitmusError)) throw error;
        expect(formatDiagnostic(error.diagnostic)).not.toMatch(/\bNaN\b|\[object /);
        outcomes.add("refused");
      }
    };
    fc.assert(fc.property(mutationsOf(samples), survives), { numRuns, seed });
    expect(outcomes).toEqual(new Set(["accepted", "refused"]));
  },
);
