import { printProposition, printTest } from "../litmus/print.js";
import type { Explanation } from "../viz/explain/explanation.js";
import { explanationToJson } from "../viz/explain/json.js";
import { renderExplanation } from "../viz/explain/text.js";
import { counted, indented } from "../viz/text/words.js";
import type { Counterexample } from "./counterexample.js";
import type { OperationCoverage } from "./coverage.js";
import type { Summary } from "./summary.js";
import type { Blame, FaultyRow, Passage } from "./translator.js";

/** What a run of `verify` looked at, and what it found. */
export interface Report {
  /** The mappings or the compilers, as the user named them. */
  readonly subjects: readonly string[];
  readonly sourceModel: string;
  readonly targetModel: string;
  /** The library whose code stood for the outline-atomics helpers, if a compiler calls them. */
  readonly helpers?: string;
  /** For generated tests, how many of each family were reached. */
  readonly families: readonly { readonly description: string; readonly tests: number }[];
  readonly shard?: { readonly part: number; readonly of: number };
  readonly summary: Summary;
  /** The results of the first release have none. */
  readonly coverage?: OperationCoverage;
  readonly counterexamples: readonly Counterexample[];
  readonly end: "complete" | "counterexample" | "interrupted";
}

const SHOWN_DOUBTS = 10;
const SHOWN_OUTSIDE = 12;

export function renderCounterexample(counterexample: Counterexample, { colour = false } = {}): string {
  const { name, listing, description = "" } = counterexample;
  const [source, compiled] = [counterexample.source.explanation, counterexample.compiled.explanation];
  const symptom =
    source && compiled
      ? [
          `Outcome in C:        ${printProposition(source.outcome)}   forbidden under ${source.model.name}`,
          `Outcome in AArch64:  ${printProposition(compiled.outcome)}   allowed under ${compiled.model.name}`,
        ]
      : [description];
  const why = (heading: string, explanation?: Explanation): string[] =>
    explanation ? ["", heading, ...indented(renderExplanation(explanation, { colour }))] : [];
  const lines = [
    `Counterexample, shrunk from ${name}`,
    "",
    ...renderListing(listing),
    ...symptom,
    "",
    ...renderBlame(counterexample),
    ...why("Why the compiled program has it", compiled),
    ...why("Why C forbids it", source),
  ];
  return `${lines.join("\n")}\n\n`;
}

function renderListing(threads: readonly (readonly Passage[])[]): string[] {
  const width = threads.flat().reduce((most, { c }) => Math.max(most, ...c.map((line) => line.length)), 0);
  const row = (c = "", assembly = ""): string =>
    `    ${c.padEnd(width)}  | ${assembly.endsWith(":") ? "" : "  "}${assembly}`.trimEnd();
  return threads.flatMap((passages, core) => [
    `  P${core}`,
    ...passages.flatMap(({ c, assembly }) =>
      Array.from({ length: Math.max(c.length, assembly.length) }, (_, i) => row(c[i], assembly[i])),
    ),
    "",
  ]);
}

function renderBlame({ faults, faultyOperations = [], faultyLibrary }: Blame): string[] {
  if (faults !== undefined) return renderFaults(faults);
  if (faultyOperations.length === 0) {
    return ["No operation is singled out: the test also goes wrong with the rows of armv8 in their places."];
  }
  return [
    faultyOperations.length === 1 ? "Operation at fault" : "Operations at fault",
    ...faultyOperations.flatMap(({ core, operation, c }) => [`  P${core}: ${operation}`, `    ${c}`]),
    ...(faultyLibrary === undefined
      ? []
      : [`The fault is in the helper of ${faultyLibrary}, and not in the compiler's code.`]),
  ];
}

function renderFaults(faults: readonly FaultyRow[]): string[] {
  if (faults.length === 0) return ["No row is singled out: the test also goes wrong with the rows of armv8."];
  return [
    faults.length === 1 ? "Row at fault" : "Rows at fault",
    ...faults.flatMap(({ file, line, operation, instructions }) => [
      `  ${file}:${line}: ${operation}`,
      ...instructions.map((instruction) => `    ${instruction}`),
    ]),
  ];
}

/** Says how far the search went, and never that the mapping is right. */
export function renderSummary(report: Report): string {
  const { subjects, sourceModel, targetModel, helpers, families, shard, summary } = report;
  const { tests, programs, counts, doubts } = summary;
  const width = String(tests).length;
  const figure = (count: number, words: string): string => `  ${String(count).padStart(width)}  ${words}`;
  const part = shard ? `, part ${shard.part}/${shard.of}` : "";
  const kinds = [
    [counts.passed, "passed"],
    [counts.failed, "failed"],
    [counts.racy, "racy: the C program is undefined, so any outcome will do"],
    [counts.incomplete, "incomplete"],
    [counts["not-checked"], "not checked"],
  ] as const;
  const [starred] = summary.racyByStar;
  const lines = [
    ...(tests > 0 && counts.passed + counts.failed === 0 ? [`Nothing was checked: ${whyNothing(summary)}.`] : []),
    `${subjects.join(" mixed with ")}: C under ${sourceModel} against AArch64 under ${targetModel}`,
    `${counted(tests, families.length > 0 ? "generated test" : "test")}${part}, compiled to ${counted(programs, "program")}`,
    ...families.flatMap((family) => (family.tests === 0 ? [] : figure(family.tests, family.description))),
    "Of these",
    ...kinds.flatMap(([count, words], i) => (count === 0 && i > 0 ? [] : figure(count, words))),
    ...(starred === undefined
      ? []
      : [
          "Racy only by herd7's rule that *x is a plain access even where x is atomic; write atomic_load and atomic_store",
          figure(summary.racyByStar.length, `as in ${starred}`),
        ]),
    ...(doubts.length === 0 ? [] : ["Left open"]),
    ...doubts.slice(0, SHOWN_DOUBTS).map(({ tests, reason, example }) => figure(tests, `${reason}, as in ${example}`)),
    ...(doubts.length > SHOWN_DOUBTS
      ? [`  and for ${doubts.length - SHOWN_DOUBTS} more reasons: see --format json`]
      : []),
    ...renderCoverage(report),
    ...(helpers === undefined
      ? []
      : [`Assumed: the outline-atomics helpers that you link are those of ${helpers}; --helpers chooses`]),
    conclusionOf(report),
  ];
  return `${lines.join("\n")}\n`;
}

function whyNothing({ tests, counts }: Summary): string {
  const which = tests === 1 ? "the test" : "every test";
  if (counts.racy === tests) return `${which} has a data race`;
  return counts.racy === 0 ? `${which} was left open` : "each test has a data race or was left open";
}

/** A run that stopped early, or is one part of many, was not meant to cover everything. */
function renderCoverage({ coverage, families, end, shard }: Report): string[] {
  if (coverage === undefined || end !== "complete" || shard) return [];
  const { covered, operations, unusedRows, outside, loadsWideConstants } = coverage;
  const more = outside.length > SHOWN_OUTSIDE ? `, and ${outside.length - SHOWN_OUTSIDE} more` : "";
  const omissions = [
    ...(outside.length === 0
      ? []
      : [`Outside the table or the compiler, so not tested: ${outside.slice(0, SHOWN_OUTSIDE).join(", ")}${more}`]),
    ...(loadsWideConstants
      ? []
      : ["Not tested: a 128-bit load of a const object, which has to store unless it counts on FEAT_LSE2"]),
    "Not tested: an acquire load after two read-modify-writes of its own thread, which Arm's model orders less than C does",
  ];
  return [
    `Covered ${covered} of ${operations} operations, counting each order, width and use of the result`,
    ...(unusedRows.length === 0 ? [] : ["Rows that no test used"]),
    ...unusedRows.map(
      ({ file, line, heading, overridden }) =>
        `  ${file}:${line}: ${heading}${overridden ? " (later rows override it)" : ""}`,
    ),
    ...(families.length > 0 ? omissions : []),
  ];
}

function conclusionOf({ summary: { counts, tests }, end, counterexamples }: Report): string {
  const interrupted = end === "interrupted" ? " The run was interrupted before its end." : "";
  if (end === "counterexample") return "Unsound. The run stopped at the first counterexample; --keep-going goes on.";
  if (counts.failed > 0) {
    const shown = counterexamples.length < counts.failed ? `, of which ${counterexamples.length} shown` : "";
    return `Unsound: ${counted(counts.failed, "counterexample")}${shown}.${interrupted}`;
  }
  if (counts.passed === 0 && tests > 0)
    return `Nothing is known from ${tests === 1 ? "this test" : "these tests"}.${interrupted}`;
  const others = tests - counts.passed;
  const silence = others === 0 ? "" : ` Nothing is known from the other ${others}.`;
  return `No counterexample in ${counted(counts.passed, "test")}.${silence}${interrupted}`;
}

/** Lists the fields one by one, because they are a stored format: see docs/mappings.md. */
export function reportToJson(report: Report): object {
  const { subjects, sourceModel, targetModel, families, shard, summary, coverage, counterexamples, end } = report;
  const { passed, failed, racy, incomplete, "not-checked": notChecked } = summary.counts;
  return {
    format: "litmus-verification",
    version: 1,
    subjects,
    sourceModel,
    targetModel,
    helpers: report.helpers,
    families,
    shard,
    end,
    tests: summary.tests,
    programs: summary.programs,
    ...{ passed, failed, racy, incomplete, notChecked },
    racyByStar: summary.racyByStar,
    coverage,
    doubts: summary.doubts,
    failures: summary.failures,
    counterexamples: counterexamples.map(counterexampleToJson),
  };
}

function counterexampleToJson(counterexample: Counterexample): object {
  const { name, symptom, description, listing, faults, faultyOperations, faultyLibrary } = counterexample;
  return {
    ...{ name, symptom, description, listing, faults, faultyOperations, faultyLibrary },
    source: sideToJson(counterexample.source),
    compiled: sideToJson(counterexample.compiled),
  };
}

function sideToJson({ test, explanation }: Counterexample["source"]): object {
  return { test: printTest(test), explanation: explanation && explanationToJson(explanation) };
}
