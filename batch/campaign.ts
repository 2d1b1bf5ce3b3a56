import { canonicalText, digestOf, newHash, shortDigest } from "./digest.js";
import type { Journal } from "./journal.js";
import type { PartReader } from "./part.js";
import type { Footer, RecordSink } from "./records.js";
import { inShard, type Shard } from "./shard.js";
import { type Numbered, recordsOf, type Work, type WorkOptions } from "./work.js";

/** A job over many items, which can be sharded, stored, resumed and merged. */
export interface Campaign<Item> extends Work<Item> {
  /** Of all the shards, in an order that is the same on every machine. */
  readonly items: Iterable<Item>;
  /** A text that changes when the item does; by default, all its data. For a `TestFile`, use `fingerprintOf`. */
  fingerprint?(item: Item): string;
}

interface ShardOptions extends WorkOptions {
  readonly shard: Shard;
  readonly journal?: Journal;
  /** Whether the records are kept, and so need digests of their items. */
  readonly isRecorded: boolean;
}

/** Gives the sink one shard's records in order: first those that the journal already holds, then new ones. */
export async function runShard<Item>(
  campaign: Campaign<Item>,
  sink: RecordSink,
  options: ShardOptions,
): Promise<Footer> {
  const { shard, journal, signal } = options;
  const inputs = options.isRecorded ? newHash() : undefined;
  let total = 0;
  function* ownItems(): Generator<Numbered<Item>> {
    for (const item of campaign.items) {
      const index = total++;
      const input = inputs ? digestOf(campaign.fingerprint?.(item) ?? canonicalText(item)) : "";
      inputs?.update(input);
      if (inShard(shard, index)) yield { item, index, input };
    }
  }

  async function runItems(items: Iterable<Numbered<Item>>): Promise<Footer> {
    if (sink.isSettled()) return { end: "settled" };
    for await (const record of recordsOf(items, campaign, options)) {
      journal?.add(record);
      sink.add(record);
      if (sink.isSettled() && !signal.aborted) return { end: "settled" };
    }
    if (signal.aborted) return { end: "interrupted" };
    return { end: "complete", total, inputs: inputs ? shortDigest(inputs) : "" };
  }

  const items = ownItems();
  if (journal?.earlier !== undefined) replay(journal.earlier, items, campaign, sink);
  const footer = await runItems(items);
  journal?.end(footer);
  return footer;
}

/** Passes on the stored records in place of running their items. */
function replay<Item>(
  earlier: PartReader,
  items: Iterator<Numbered<Item>>,
  campaign: Campaign<Item>,
  sink: RecordSink,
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
    sink.add(record);
  }
}
