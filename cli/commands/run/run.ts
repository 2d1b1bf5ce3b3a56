import { plainError } from "../../../litmus/diagnostic.js";
import type { Kind } from "../../../litmus/kinds.js";
import { DEFAULT_LIMITS } from "../../../litmus/limits.js";
import { runCampaign } from "../../campaign/campaign.js";
import { isRecorded } from "../../campaign/options.js";
import { runOptionsFrom } from "../../engine.js";
import { readSource } from "../../files.js";
import { findTests, fingerprintOf, type TestFile } from "../../input.js";
import type { RunFlags } from "./flags.js";
import type { RunSettings } from "./job.js";
import { textStyle } from "./outcome.js";
import { createReporter } from "./reporter.js";

export function runTests(paths: readonly string[], flags: RunFlags): Promise<void> {
  return runFiles(findTests(paths, flags.limit), flags);
}

export async function runFiles(files: Iterable<TestFile>, flags: RunFlags): Promise<void> {
  const options = { ...runOptionsFrom(flags), verdictOnly: flags.verdictOnly, without: flags.without };
  const kinds = flags.kinds === undefined ? undefined : await readKinds(flags.kinds, flags);
  const settings: RunSettings = { options, kinds, style: isRecorded(flags) ? undefined : textStyle(flags.format) };
  await runCampaign(
    {
      command: "run",
      job: new URL("./job.js", import.meta.url),
      settings,
      summary: { ...options, kinds },
      items: files,
      fingerprint: (file) => fingerprintOf(file, options.limits),
      nameOf: (file) => file.name,
      createReporter,
    },
    flags,
  );
}

async function readKinds(paths: readonly string[], { limit }: RunFlags): Promise<Map<string, Kind>> {
  const { parseKinds } = await import("../../../litmus/kinds.js");
  const kinds = new Map<string, Kind>();
  for (const path of paths) {
    for (const [name, kind] of parseKinds(readSource(path, limit), { ...DEFAULT_LIMITS, ...limit })) {
      const earlier = kinds.get(name) ?? kind;
      if (earlier !== kind) throw plainError(`${path} lists ${name} as ${kind}, and an earlier file as ${earlier}`);
      kinds.set(name, kind);
    }
  }
  return kinds;
}
