import { runPool } from "../../../batch/pool/pool.js";
import { LitmusError, plainError } from "../../../litmus/diagnostic.js";
import { machineFor } from "../../../litmus/isa/features.js";
import { fail } from "../../exit.js";
import { writeFileAtomically } from "../../files.js";
import { faultIn, findTests, type TestFile } from "../../input.js";
import { needsWorkersOnly } from "../../options.js";
import { print, report, warn } from "../../output.js";
import type { FormatFlags } from "./flags.js";
import type { FormatOutcome, Formatted } from "./job.js";

export async function format(paths: readonly string[], flags: FormatFlags): Promise<void> {
  const { write, check, arch, feature, limit } = flags;
  const settings = { arch, features: feature, limits: limit };
  machineFor(settings);
  let gap = "";

  function deliver(file: TestFile, { text, isChanged, warnings }: Formatted): void {
    warnings?.forEach(warn);
    if (!write && !check) {
      print(gap + text);
      gap = "\n";
    } else if (write && file.text !== undefined) {
      throw plainError("--write needs a file on disk");
    } else if (write && isChanged) {
      writeFileAtomically(file.name, text);
    } else if (isChanged) {
      print(`${file.name}\n`);
      fail("unexpected");
    }
  }

  const pool = { job: new URL("./job.js", import.meta.url), settings, workersOnly: needsWorkersOnly(flags) };
  for await (const { item, outcome } of runPool<TestFile, FormatOutcome>(findTests(paths, limit), pool)) {
    try {
      if ("fault" in outcome) report(faultIn(item, outcome.fault));
      else deliver(item, outcome);
    } catch (error) {
      if (!(error instanceof LitmusError)) throw error;
      report(faultIn(item, error.diagnostic));
    }
  }
}
