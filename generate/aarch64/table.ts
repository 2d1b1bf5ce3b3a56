import type { RunOptions } from "../../executor/options.js";
import type { Verdict } from "../../executor/result.js";
import { run } from "../../executor/run.js";
import { plainError } from "../../litmus/diagnostic.js";
import { parse } from "../../litmus/parse.js";
import { cyclesOf } from "../cycles/family.js";
import { cycleName } from "../cycles/name.js";
import type { AArch64Family } from "./family.js";
import { testOf } from "./test.js";
import { LOADS } from "./vocabulary.js";

interface VerdictTable {
  /** The loads' mnemonics. */
  readonly columns: readonly string[];
  readonly rows: readonly VerdictRow[];
}

interface VerdictRow {
  /** That of the test with plain loads. */
  readonly name: string;
  readonly cells: readonly { readonly test: string; readonly verdict: Verdict }[];
}

/** The family with one plain kind of load: a row for each of its cycles. */
export function rowFamily(family: AArch64Family): AArch64Family {
  return { ...family, accesses: [LOADS[0], ...family.accesses.filter((kind) => kind.role !== "load")] };
}

/** Runs each cycle once for each of the family's loads, with that load wherever the cycle has one. */
export function tabulate(family: AArch64Family, options: RunOptions): VerdictTable {
  const loads = family.accesses.filter((kind) => kind.role === "load");
  if (loads.length === 0) throw plainError("a table needs a load for each column");
  const rows = Array.from(cyclesOf(rowFamily(family)), (cycle) => ({
    name: cycleName(cycle),
    cells: loads.map((load) => {
      const { name, text } = testOf(
        cycle.map((step) => (step.access.role === "load" ? { ...step, access: load } : step)),
      );
      return { test: name, verdict: run(parse(text, { name }), { ...options, verdictOnly: true }).verdict };
    }),
  }));
  return { columns: loads.map((load) => load.mnemonic), rows };
}

/** As Markdown, with its columns lined up. */
export function printVerdictTable({ columns, rows }: VerdictTable): string {
  const lines = [["test", ...columns], ...rows.map(({ name, cells }) => [name, ...cells.map((cell) => cell.verdict)])];
  const widths = lines[0].map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  const ruled = lines.toSpliced(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  return ruled.map((line) => `| ${line.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |\n`).join("");
}
