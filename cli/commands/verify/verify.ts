import { runCampaign } from "../../campaign/campaign.js";
import { fingerprintOf } from "../../input.js";
import { WHOLE } from "../../shard.js";
import type { VerifyFlags } from "./command.js";
import { CaseFolder } from "./folder.js";
import { createReporter } from "./reporter.js";
import { settingsFrom, summaryOf } from "./settings.js";
import { translatorFor } from "./subject.js";
import { checkBounds, testsFor } from "./tests.js";

export async function verify(paths: readonly string[], flags: VerifyFlags): Promise<void> {
  const { format, jobs, shard = WHOLE, results, resume, out, ...question } = flags;
  checkBounds(paths, flags);
  const settings = settingsFrom(question);
  const summary = summaryOf(question, settings);
  const { batchSize } = translatorFor(settings.subject, settings.options);
  const folder = out === undefined ? undefined : new CaseFolder(out);
  await runCampaign(
    {
      command: "verify",
      job: new URL("./job.js", import.meta.url),
      settings,
      summary,
      items: testsFor(paths, flags),
      batchSize,
      fingerprint: (file) => fingerprintOf(file, flags.limit),
      nameOf: (file) => file.name,
      reporter: createReporter(format, summary, shard, { settings, folder }),
    },
    flags,
  );
}
