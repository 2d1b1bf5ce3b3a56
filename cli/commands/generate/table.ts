import { runPool } from "../../../batch/pool/pool.js";
import type { AArch64Family } from "../../../generate/aarch64/family.js";
import {
  differingRows,
  printVerdictTable,
  rowFamily,
  tabulate,
  type VerdictCell,
} from "../../../generate/aarch64/table.js";
import { countCycles } from "../../../generate/cycles/family.js";
import { LitmusError, plainError, type Source } from "../../../litmus/diagnostic.js";
import { counted } from "../../../viz/text/words.js";
import { isJson } from "../../campaign/options.js";
import { runOptionsFrom } from "../../engine.js";
import { fail } from "../../exit.js";
import { faultIn } from "../../input.js";
import { needsWorkersOnly } from "../../options.js";
import { jsonLine, note, print, report } from "../../output.js";
import type { GenerateFlags } from "./flags.js";
import type { CellOutcome } from "./job.js";

const MOST_ROWS = 20_000n;

export async function printTable(family: AArch64Family, flags: GenerateFlags): Promise<void> {
  const rows = countCycles(rowFamily(family));
  if (rows > MOST_ROWS) throw plainError(`the table would have ${rows} rows; choose a smaller family, or use --run`);
  const whole = await tabulate(family, (tests) => cellsOf(tests, flags));
  const table = flags.differing ? differingRows(whole) : whole;
  if (flags.differing) note(`litmus: the loads differ in ${table.rows.length} of ${counted(rows, "row")}`);
  const json = { format: "litmus-table", version: 1, ...table };
  print(isJson(flags.format) ? jsonLine(json) : printVerdictTable(table));
  if (table.rows.some(({ cells }) => cells.some(({ verdict }) => verdict === "unknown"))) fail("incomplete");
}

/** A test that meets a limit is unknown. Any other fault lies in the model or the options, and ends the table. */
async function cellsOf(tests: Iterable<Source>, flags: GenerateFlags): Promise<VerdictCell[]> {
  const cells: VerdictCell[] = [];
  for await (const { item, outcome } of runPool<Source, CellOutcome>(tests, {
    job: new URL("./job.js", import.meta.url),
    settings: runOptionsFrom(flags),
    jobs: flags.jobs,
    workersOnly: needsWorkersOnly(flags),
  })) {
    const { verdict, fault } = outcome;
    if (fault?.kind === "limit") report(faultIn(item, fault));
    else if (fault !== undefined) throw new LitmusError(fault);
    cells.push({ test: item.name, verdict });
  }
  return cells;
}
