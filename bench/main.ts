import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { wholeNumber } from "../cli/options.js";
import { casesAt, OWN_CASES } from "./cases.js";
import type { Case } from "./contenders.js";
import { type Measurement, race } from "./measure.js";
import { programsIn } from "./programs.js";

interface Flags {
  readonly each?: boolean;
  readonly genmc?: string;
  readonly only?: string;
  readonly variant?: string;
  readonly runs: number;
  readonly timeout: number;
}

function row(...cells: readonly string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

function printCase(name: string, measurements: readonly Measurement[]): void {
  for (const [i, { label, seconds, megabytes, caveat }] of measurements.entries()) {
    const ratio = `${(seconds / measurements[0].seconds).toFixed(2)}×`;
    const command = caveat === undefined ? label : `${label} (${caveat})`;
    row(i === 0 ? name : "", command, seconds.toFixed(3), ratio, megabytes?.toFixed(0) ?? "");
  }
}

async function runCase({ name, prepare }: Case, { runs, timeout }: Flags): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "litmus-bench-"));
  try {
    printCase(name, await race(prepare(folder), runs, timeout));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function casesOf(path: string, { each = false, genmc, variant }: Flags): Case[] {
  return path.endsWith(".tsv") ? programsIn(path, genmc?.split(" ") ?? []) : casesAt([path], each, variant);
}

await new Command("npm run bench --")
  .description(
    "Times whole processes and reads their peak memory. HERD7, HERDTOOLS, GENMC and BASELINE name the peers.",
  )
  .argument("[path...]", "folders, lists, tests or .tsv tables of programs to time, in place of the benchmark's own")
  .option("--each", "time each test by itself")
  .option("--variant <names>", "run those tests with these variants, such as memtag,sync")
  .option("--genmc <flags>", "more flags for GenMC")
  .option("--only <text>", "run only the cases with this in their name")
  .option("--runs <n>", "runs of each command, of which the median counts", wholeNumber(1), 3)
  .option("--timeout <seconds>", "give up on a command after this long", wholeNumber(1), 600)
  .action(async (paths: string[], flags: Flags) => {
    const cases = paths.length === 0 ? OWN_CASES : paths.flatMap((path) => casesOf(path, flags));
    console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}\n`);
    row("case", "command", "seconds", "ratio to first", "peak MB");
    row("---", "---", "---:", "---:", "---:");
    for (const each of cases.filter(({ name }) => name.includes(flags.only ?? ""))) await runCase(each, flags);
  })
  .parseAsync();
