import { WHOLE } from "../../../batch/shard.js";
import { runCampaign } from "../../campaign/campaign.js";
import { fingerprintOf } from "../../input.js";
import type { VerifyFlags } from "./flags.js";
import { CounterexampleFolder } from "./folder.js";
import { scopeOf, translatorFor } from "./implementation.js";
import { createReporter } from "./reporter.js";
import { settingsFrom, summaryOf } from "./settings.js";
import { checkBounds, testsFor } from "./tests.js";

export async function verify(paths: readonly string[], flags: VerifyFlags): Promise<void> {
  const { format, jobs, shard = WHOLE, results, resume, out, ...question } = flags;
  checkBounds(paths, flags);
  const settings = settingsFrom(question);
  const summary = summaryOf(question, settings);
  const { batchSize } = translatorFor(settings.implementation, settings.options);
  const folder = out === undefined ? undefined : new CounterexampleFolder(out);
  await runCampaign(
    {
      command: "verify",
      job: new URL("./job.js", import.meta.url),
      settings,
      summary,
      items: testsFor(paths, flags, scopeOf(settings.implementation)),
      batchSize,
      fingerprint: (file) => fingerprintOf(file, flags.limit),
      nameOf: (file) => file.name,
      createReporter: () => createReporter(format, summary, shard, { settings, folder }),
    },
    flags,
  );
}
