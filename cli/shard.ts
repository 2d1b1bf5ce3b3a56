import { InvalidArgumentError, Option } from "commander";

/** Part `part` of `of`, counting from 1. Items are dealt out in turn, so the parts differ in size by one at most. */
export interface Shard {
  readonly part: number;
  readonly of: number;
}

export const WHOLE: Shard = { part: 1, of: 1 };

/** Gives `shard?: Shard`. */
export function shardOption(): Option {
  return new Option("--shard <k/n>", "do only the k-th of n equal parts of the work").argParser(parseShard);
}

function parseShard(text: string): Shard {
  const [, part, of] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).map(Number);
  if (part >= 1 && part <= of) return { part, of };
  throw new InvalidArgumentError("Write K/N with K from 1 to N, such as 3/8.");
}

/** Whether the item at this place in the whole work, counting from 0, falls to this shard. */
export function inShard({ part, of }: Shard, index: number): boolean {
  return index % of === part - 1;
}
