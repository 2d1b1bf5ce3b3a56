import type { Verdict } from "../../executor/result.js";
import { plainError, type Source } from "../../litmus/diagnostic.js";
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
  readonly cells: readonly VerdictCell[];
}

export interface VerdictCell {
  readonly test: string;
  readonly verdict: Verdict;
}

/** The family with one plain kind of load: a row for each of its cycles. */
export function rowFamily(family: AArch64Family): AArch64Family {
  const sizes = family.accesses.filter((kind) => kind.role === "load").map((kind) => sizedLike(LOADS[0], kind));
  return { ...family, accesses: [...new Set(sizes), ...family.accesses.filter((kind) => kind.role !== "load")] };
}

function sizedLike(kind: AArch64Access, model: AArch64Access): AArch64Access {
  return resized(kind, model.resized?.size ?? NATURAL_SIZE);
}

/** Has `judge` run each cycle once for each of the family's loads, with that load wherever the cycle has one. */
export async function tabulate(
  family: AArch64Family,
  judge: (tests: Iterable<Source>) => Promise<readonly VerdictCell[]>,
): Promise<VerdictTable> {
  const loads = [...new Set(family.accesses.filter((kind) => kind.role === "load").map(naturalOf))];
  if (loads.length === 0) throw plainError("a table needs a load for each column");
  const cycles = [...cyclesOf(rowFamily(family))];
  function* tests(): Generator<Source> {
    for (const cycle of cycles) {
      for (const load of loads) {
        yield testOf(
          cycle.map((step) => (step.access.role === "load" ? { ...step, access: sizedLike(load, step.access) } : step)),
        );
      }
    }
  }
  const cells = await judge(tests());
  const rows = cycles.map((cycle, row) => ({
    name: cycleName(cycle),
    meaning: describeCycle(cycle),
    cells: cells.slice(row * loads.length, (row + 1) * loads.length),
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
