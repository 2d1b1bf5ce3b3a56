import { accessSync, constants } from "node:fs";
import { dirname } from "node:path";
import { gzipSync } from "node:zlib";
import { type PoolProgress, runPool } from "../../../batch/pool/pool.js";
import type { RunOptions } from "../../../executor/options.js";
import { plainError, printable } from "../../../litmus/diagnostic.js";
import type { Entry } from "../../../viz/report/entry.js";
import { reportPage } from "../../../viz/report/page.js";
import { counted, describeShortfalls } from "../../../viz/text/words.js";
import { runOptionsFrom } from "../../engine.js";
import { fail } from "../../exit.js";
import { inspect, writeFileAtomically } from "../../files.js";
import { findTests, type TestFile } from "../../input.js";
import { note, print, report, warn } from "../../output.js";
import { ProgressLine } from "../../progress.js";
import { untilStopped } from "../../signals.js";
import { fileError } from "../../system.js";
import { version } from "../../version.js";
import type { ReportFlags } from "./command.js";
import type { ReportOutcome } from "./job.js";

/** Finds out before the work, not after it. */
function checkDestination(path: string): void {
  if (path === "-") return;
  if (/\.(litmus|cat)$/i.test(path)) throw plainError(`-o names the page to write, and ${path} looks like an input`);
  const existing = inspect(path);
  if (existing?.isDirectory()) throw fileError(path, "write", { code: "EISDIR" });
  try {
    accessSync(existing === undefined ? dirname(path) : path, constants.W_OK);
  } catch (error) {
    throw fileError(path, "write", error);
  }
}

function describeSettings({ unroll, timeout, arch, features }: RunOptions): string {
  const given = Object.entries({ unroll, timeout, arch, feature: features }).filter(([, value]) => value !== undefined);
  const flags = given.map(([name, value]) => `--${name} ${value}`).join(" ");
  return `Run by litmus ${version()}${flags && ` with ${flags}`}.`;
}

async function collect(
  files: Iterable<TestFile>,
  settings: RunOptions,
  jobs: number | undefined,
  signal: AbortSignal,
): Promise<Entry[]> {
  const line = new ProgressLine();
  const onProgress = ({ finished, total }: PoolProgress<TestFile>): void =>
    line.update(() => `${finished}${total === undefined ? "" : ` of ${total}`} done`);
  const pool = { job: new URL("./job.js", import.meta.url), settings, jobs, signal, onProgress };
  const entries: Entry[] = [];
  for await (const { item, outcome } of runPool<TestFile, ReportOutcome>(files, pool)) {
    entries.push(outcome.entry);
    outcome.warnings?.forEach(warn);
    if (outcome.fault !== undefined) report(outcome.fault);
    if (outcome.incomplete.length === 0) continue;
    fail("incomplete");
    note(`${item.name}: incomplete: ${describeShortfalls(outcome.incomplete)}`);
  }
  line.clear();
  return entries;
}

export async function reportOnTests(paths: readonly string[], flags: ReportFlags): Promise<void> {
  const { output, title, jobs } = flags;
  const options = runOptionsFrom(flags);
  checkDestination(output);
  // Standard input is read before Ctrl-C is caught, so that it still ends the wait for a terminal.
  const files = findTests(paths, options.limits);
  const { entries, aborted } = await untilStopped(async (signal) => {
    const entries = await collect(files, options, jobs, signal);
    return { entries, aborted: signal.aborted };
  });

  const remarks = [describeSettings(options)];
  if (aborted) {
    remarks.push("The run was interrupted, so some tests are missing.");
    fail("incomplete");
    note("litmus: interrupted, so the report is incomplete");
  }
  const pieces = reportPage({ title, remarks }, entries, (text) => gzipSync(text).toString("base64"));
  if (output === "-") {
    pieces.forEach(print);
    return;
  }
  writeFileAtomically(output, Buffer.concat(pieces.map((piece) => Buffer.from(piece))));
  print(`${printable(output)}: ${counted(entries.length, "test")}\n`);
}
