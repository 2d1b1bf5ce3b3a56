import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { wholeNumber } from "../cli/options.js";
import { type Case, casesAt, OWN_CASES } from "./cases.js";
import { type Measurement, race } from "./measure.js";

interface Flags {
  readonly each?: boolean;
  readonly only?: string;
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

await new Command("npm run bench --")
  .description("Times whole processes and reads their peak memory. Set HERD7 to herd7's path to run it too.")
  .argument("[path...]", "folders, lists or tests to time, in place of the benchmark's own")
  .option("--each", "time each test by itself")
  .option("--only <text>", "run only the cases with this in their name")
  .option("--runs <n>", "runs of each command, of which the median counts", wholeNumber(1), 3)
  .option("--timeout <seconds>", "give up on a command after this long", wholeNumber(1), 600)
  .action(async (paths: string[], flags: Flags) => {
    const cases = paths.length === 0 ? OWN_CASES : casesAt(paths, flags.each ?? false);
    console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}\n`);
    row("case", "command", "seconds", "ratio to first", "peak MB");
    row("---", "---", "---:", "---:", "---:");
    for (const each of cases.filter(({ name }) => name.includes(flags.only ?? ""))) await runCase(each, flags);
  })
  .parseAsync();
