import { type PoolProgress, runPool } from "../../executor/pool/pool.js";
import { plainError } from "../../litmus/diagnostic.js";
import { fail } from "../exit.js";
import { note } from "../output.js";
import { ProgressLine } from "../progress.js";
import { inShard, WHOLE } from "../shard.js";
import { version } from "../version.js";
import { canonicalText, digestOf, newHash, settingsAsJson, shortDigest } from "./digest.js";
import { Journal } from "./journal.js";
import { type CampaignFlags, isRecorded } from "./options.js";
import type { PartReader } from "./part.js";
import { createPresenter, type Presenter } from "./presenter.js";
import { FORMAT_NAME, FORMAT_VERSION, type Footer, type Header, type ItemRecord } from "./records.js";

/** A job over many items, which can be sharded, stored, resumed and merged. */
export interface Campaign<Item> {
  /** Its key in reporter.ts, which says how outcomes are shown. */
  readonly command: string;
  /** A job module (executor/pool/job.ts) whose outcomes are JSON objects with no `index`, `input` or `interrupted`. */
  readonly job: URL;
  /** What `createJob` gets. */
  readonly settings: unknown;
  /** All that changes the answers or the report, for the header and the reporter. Models and maps are digested. */
  readonly summary: object;
  /** Of all the shards, in an order that is the same on every machine. */
  readonly items: Iterable<Item>;
  /** A text that changes when the item does; by default, all its data. For a `TestFile`, use `fingerprintOf`. */
  fingerprint?(item: Item): string;
  /** For the progress line. */
  nameOf(item: Item): string;
}

interface Numbered<Item> {
  readonly item: Item;
  readonly index: number;
  readonly input: string;
}

export async function runCampaign<Item>(campaign: Campaign<Item>, flags: CampaignFlags): Promise<void> {
  const { format, results, resume = false, shard = WHOLE } = flags;
  if (resume && results === undefined) throw plainError("--resume needs --results FILE");
  const header: Header = {
    format: FORMAT_NAME,
    version: FORMAT_VERSION,
    litmus: version(),
    command: campaign.command,
    settings: settingsAsJson(campaign.summary),
    shard,
  };
  const journal = results === undefined ? undefined : new Journal(results, header, resume);
  const presenter = await createPresenter(header, format);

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
  const complete = await work(items, campaign, flags, (record) => {
    journal?.add(record);
    presenter.add(record);
  });
  const digest = inputs ? shortDigest(inputs) : "";
  const footer: Footer = complete ? { end: "complete", total, inputs: digest } : { end: "interrupted" };
  journal?.end(footer);
  presenter.end(footer);
  if (!complete) {
    fail("incomplete");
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

const STOP_SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** Whether it got to the end before any signal came. */
async function work<Item>(
  items: Iterable<Numbered<Item>>,
  campaign: Campaign<Item>,
  { jobs }: CampaignFlags,
  emit: (record: ItemRecord) => void,
): Promise<boolean> {
  const controller = new AbortController();
  const { signal } = controller;
  const abort = (): void => controller.abort();
  const line = new ProgressLine();
  const onProgress = (progress: PoolProgress<Item>): void => line.update(() => describe(progress, campaign));
  const options = { job: campaign.job, settings: campaign.settings, jobs, signal, onProgress };
  const underWay = new Map<number, Numbered<Item>>();
  function* bareItems(): Generator<Item> {
    let position = 0;
    for (const numbered of items) {
      underWay.set(position++, numbered);
      yield numbered.item;
    }
  }
  for (const name of STOP_SIGNALS) process.on(name, abort);
  try {
    for await (const { position, outcome } of runPool<Item, object>(bareItems(), options)) {
      const { index, input } = underWay.get(position) as Numbered<Item>;
      underWay.delete(position);
      emit(signal.aborted ? { index, input, interrupted: true, ...outcome } : { index, input, ...outcome });
    }
  } finally {
    for (const name of STOP_SIGNALS) process.off(name, abort);
    line.clear();
  }
  return !signal.aborted;
}

function describe<Item>({ finished, total, long }: PoolProgress<Item>, campaign: Campaign<Item>): string {
  const done = total === undefined ? `${finished} done` : `${finished} of ${total} done`;
  return long === undefined ? done : `${done}; ${long.executions} executions so far in ${campaign.nameOf(long.item)}`;
}
