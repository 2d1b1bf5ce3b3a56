import { type Campaign, runShard } from "../../batch/campaign.js";
import { Journal } from "../../batch/journal.js";
import { WHOLE } from "../../batch/shard.js";
import { plainError } from "../../litmus/diagnostic.js";
import { needsWorkersOnly } from "../options.js";
import { note } from "../output.js";
import { ProgressLine } from "../progress.js";
import { untilSignalled } from "../signals.js";
import { headerOf } from "./header.js";
import { type CampaignFlags, isRecorded } from "./options.js";
import { createPresenter } from "./presenter.js";
import type { CreateReporter } from "./reporter.js";

interface CommandCampaign<Item> extends Campaign<Item> {
  /** For the header. `litmus merge` finds the reporter by it: see commands/merge/reporters.ts. */
  readonly command: string;
  /** All that changes the answers or the report, for the header and the reporter. Models and maps are digested. */
  readonly summary: object;
  readonly createReporter: CreateReporter;
}

/** Runs a batch as every command does: with a progress line, until it ends or Ctrl-C is pressed. */
export async function runCampaign<Item>(campaign: CommandCampaign<Item>, flags: CampaignFlags): Promise<void> {
  const { format, jobs, results, resume = false, shard = WHOLE } = flags;
  if (resume && results === undefined) throw plainError("--resume needs --results FILE");
  if (results === "-") throw plainError("--results needs a file; --format jsonl prints the same on standard output");
  const header = headerOf(campaign.command, campaign.summary, shard);
  const journal = results === undefined ? undefined : new Journal(results, header, resume);
  const presenter = createPresenter(header, format, campaign.createReporter);
  const line = new ProgressLine();
  const onProgress = (describe: () => string): void => line.update(describe);
  const footer = await untilSignalled((signal) =>
    runShard(campaign, presenter, {
      shard,
      journal,
      isRecorded: isRecorded(flags),
      jobs,
      workersOnly: needsWorkersOnly(flags),
      signal,
      onProgress,
    }),
  ).finally(() => line.clear());
  presenter.end(footer);
  if (footer.end === "interrupted") {
    note(`litmus: interrupted, so the results are incomplete${journal ? "; --resume goes on from here" : ""}`);
  }
}
