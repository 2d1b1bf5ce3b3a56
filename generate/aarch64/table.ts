import type { RunOptions } from "../../executor/options.js";
import type { Verdict } from "../../executor/result.js";
import { run } from "../../executor/run.js";
import { plainError } from "../../litmus/diagnostic.js";
import { parse } from "../../litmus/parse.js";
import { cyclesOf } from "../cycles/family.js";
import { cycleName } from "../cycles/name.js";
import type { AArch64Family } from "./family.js";
import { NATURAL_SIZE, naturalOf, resized } from "./sizes.js";
import { testOf } from "./test.js";
import { type AArch64Access, LOADS } from "./vocabulary.js";
import { describeCycle } from "./words.js";

interface VerdictTable {
  /** The loads' mnemonics. */
  readonly columns: readonly string[];
  readonly rows: readonly VerdictRow[];
}

interface VerdictRow {
  /** That of the test with plain loads. */
  readonly name: string;
  /** The name in words. */
  readonly meaning: string;
  readonly cells: readonly { readonly test: string; readonly verdict: Verdict }[];
}

/** The family with one plain kind of load: a row for each of its cycles. */
export function rowFamily(family: AArch64Family): AArch64Family {
  const sizes = family.accesses.filter((kind) => kind.role === "load").map((kind) => sizedLike(LOADS[0], kind));
  return { ...family, accesses: [...new Set(sizes), ...family.accesses.filter((kind) => kind.role !== "load")] };
}

function sizedLike(kind: AArch64Access, model: AArch64Access): AArch64Access {
  return resized(kind, model.resized?.size ?? NATURAL_SIZE);
}

/** Runs each cycle once for each of the family's loads, with that load wherever the cycle has one. */
export function tabulate(family: AArch64Family, options: RunOptions): VerdictTable {
  const loads = [...new Set(family.accesses.filter((kind) => kind.role === "load").map(naturalOf))];
  if (loads.length === 0) throw plainError("a table needs a load for each column");
  const rows = Array.from(cyclesOf(rowFamily(family)), (cycle) => ({
    name: cycleName(cycle),
    meaning: describeCycle(cycle),
    cells: loads.map((load) => {
      const { name, text } = testOf(
        cycle.map((step) => (step.access.role === "load" ? { ...step, access: sizedLike(load, step.access) } : step)),
      );
      return { test: name, verdict: run(parse(text, { name }), { ...options, verdictOnly: true }).verdict };
    }),
  }));
  return { columns: loads.map((load) => load.mnemonic), rows };
}

/** Only the rows in which the kind of load changes the verdict, or may. */
export function differingRows({ columns, rows }: VerdictTable): VerdictTable {
  const differs = ({ cells }: VerdictRow): boolean =>
    cells.some(({ verdict }) => verdict === "unknown" || verdict !== cells[0].verdict);
  return { columns, rows: rows.filter(differs) };
}

/** As Markdown, with its columns lined up, and under it what each name means. */
export function printVerdictTable({ columns, rows }: VerdictTable): string {
  const lines = [["test", ...columns], ...rows.map(({ name, cells }) => [name, ...cells.map((cell) => cell.verdict)])];
  const widths = lines[0].map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  const ruled = lines.toSpliced(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  const table = ruled.map((line) => `| ${line.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |\n`);
  const legend = rows.map(({ name, meaning }) => `- \`${name}\`: ${meaning}\n`);
  return [...table, ...(rows.length > 0 ? ["\n"] : []), ...legend].join("");
}
