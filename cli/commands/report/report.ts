import { accessSync, constants } from "node:fs";
import { dirname } from "node:path";
import { gzipSync } from "node:zlib";
import { fileError, inspect } from "../../../batch/system.js";
import type { RunOptions } from "../../../executor/options.js";
import { plainError, printable } from "../../../litmus/diagnostic.js";
import type { ReportEntry } from "../../../viz/report/entry.js";
import { reportPage } from "../../../viz/report/page.js";
import { counted, describeShortfalls } from "../../../viz/text/words.js";
import { runCampaign } from "../../campaign/campaign.js";
import type { Reporter } from "../../campaign/reporter.js";
import { runOptionsFrom } from "../../engine.js";
import { fail } from "../../exit.js";
import { writeFileAtomically } from "../../files.js";
import { findTests } from "../../input.js";
import { note, print, report, warn } from "../../output.js";
import { version } from "../../version.js";
import type { ReportFlags } from "./flags.js";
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

function describeSettings({ unroll, timeout, arch, features, variants, endian }: RunOptions): string {
  const given = Object.entries({ unroll, timeout, arch, feature: features, variant: variants, endian }).filter(
    ([, value]) => value !== undefined,
  );
  const flags = given.map(([name, value]) => `--${name} ${value}`).join(" ");
  return `Run by litmus ${version()}${flags && ` with ${flags}`}.`;
}

/** Gathers the entries, and writes the page at the end. */
function pageWriter({ output, title }: ReportFlags, options: RunOptions): Reporter<ReportOutcome> {
  const entries: ReportEntry[] = [];
  return {
    add({ file, entry, warnings, fault, incomplete }) {
      entries.push(entry);
      warnings?.forEach(warn);
      if (fault !== undefined) report(fault);
      if (incomplete.length > 0) {
        fail("incomplete");
        note(`${file}: incomplete: ${describeShortfalls(incomplete)}`);
      }
      return "";
    },
    finish(complete) {
      const remarks = [describeSettings(options)];
      if (!complete) remarks.push("The run was interrupted, so some tests are missing.");
      const pieces = reportPage({ title, remarks }, entries, (text) => gzipSync(text).toString("base64"));
      if (output === "-") {
        pieces.forEach(print);
        return "";
      }
      writeFileAtomically(output, Buffer.concat(pieces.map((piece) => Buffer.from(piece))));
      return `${printable(output)}: ${counted(entries.length, "test")}\n`;
    },
  };
}

export async function reportOnTests(paths: readonly string[], flags: ReportFlags): Promise<void> {
  const options = runOptionsFrom(flags);
  checkDestination(flags.output);
  await runCampaign(
    {
      command: "report",
      job: new URL("./job.js", import.meta.url),
      settings: options,
      summary: {},
      items: findTests(paths, options.limits),
      nameOf: (file) => file.name,
      createReporter: () => pageWriter(flags, options),
    },
    { format: "pretty", jobs: flags.jobs, limit: flags.limit },
  );
}
