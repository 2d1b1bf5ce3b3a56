import { plainError } from "../../litmus/diagnostic.js";
import { note } from "../output.js";
import { inShard, WHOLE } from "../shard.js";
import { untilStopped } from "../signals.js";
import { version } from "../version.js";
import { canonicalText, digestOf, newHash, settingsAsJson, shortDigest } from "./digest.js";
import { Journal } from "./journal.js";
import { type CampaignFlags, isRecorded } from "./options.js";
import type { PartReader } from "./part.js";
import { createPresenter, type Presenter } from "./presenter.js";
import { FORMAT_NAME, FORMAT_VERSION, type Footer, type Header } from "./records.js";
import { loadReporter, type Reporter } from "./reporter.js";
import { type Numbered, recordsOf, type Work } from "./work.js";

/** A job over many items, which can be sharded, stored, resumed and merged. */
interface Campaign<Item> extends Work<Item> {
  /** Its key in reporter.ts, which says how outcomes are shown. */
  readonly command: string;
  /** All that changes the answers or the report, for the header and the reporter. Models and maps are digested. */
  readonly summary: object;
  /** Of all the shards, in an order that is the same on every machine. */
  readonly items: Iterable<Item>;
  /** In place of the one that a merge would use. */
  readonly reporter?: Reporter<never>;
  /** A text that changes when the item does; by default, all its data. For a `TestFile`, use `fingerprintOf`. */
  fingerprint?(item: Item): string;
}

export async function runCampaign<Item>(campaign: Campaign<Item>, flags: CampaignFlags): Promise<void> {
  const { format, results, resume = false, shard = WHOLE } = flags;
  if (resume && results === undefined) throw plainError("--resume needs --results FILE");
  if (results === "-") throw plainError("--results needs a file; --format jsonl prints the same on standard output");
  const header: Header = {
    format: FORMAT_NAME,
    version: FORMAT_VERSION,
    litmus: version(),
    command: campaign.command,
    settings: settingsAsJson(campaign.summary),
    shard,
  };
  const journal = results === undefined ? undefined : new Journal(results, header, resume);
  const presenter = createPresenter(
    header,
    format,
    (campaign.reporter as Reporter<object>) ?? (await loadReporter(header, format)),
  );

  const inputs = isRecorded(flags) ? newHash() : undefined;
  let total = 0;
  function* ownItems(): Generator<Numbered<Item>> {
    for (const item of campaign.items) {
      const index = total++;
      const input = inputs ? digestOf(campaign.fingerprint?.(item) ?? canonicalText(item)) : "";
      inputs?.update(input);
      if (inShard(shard, index)) yield { item, index, input };
    }
  }

  const items = ownItems();
  if (journal?.earlier !== undefined) replay(journal.earlier, items, campaign, presenter);
  const end = await untilStopped(async (signal): Promise<Footer["end"]> => {
    if (presenter.isSettled()) return "settled";
    for await (const record of recordsOf(items, campaign, flags.jobs, signal)) {
      journal?.add(record);
      presenter.add(record);
      if (presenter.isSettled() && !signal.aborted) return "settled";
    }
    return signal.aborted ? "interrupted" : "complete";
  });
  const footer: Footer = end === "complete" ? { end, total, inputs: inputs ? shortDigest(inputs) : "" } : { end };
  journal?.end(footer);
  presenter.end(footer);
  if (end === "interrupted") {
    note(`litmus: interrupted, so the results are incomplete${journal ? "; --resume goes on from here" : ""}`);
  }
}

/** Shows the stored records in place of running their items. */
function replay<Item>(
  earlier: PartReader,
  items: Iterator<Numbered<Item>>,
  campaign: Campaign<Item>,
  presenter: Presenter,
): void {
  for (let record = earlier.next(); record !== undefined; record = earlier.next()) {
    const next = items.next();
    if (next.done) throw earlier.error("cannot be resumed by this run: it holds more results than there are tests");
    if (next.value.input !== record.input) {
      const name = campaign.nameOf(next.value.item);
      throw earlier.error(
        `cannot be resumed by this run: ${name} is not the test that line ${earlier.soundLines} is of`,
      );
    }
    presenter.add(record);
  }
}
