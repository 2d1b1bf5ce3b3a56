import { type Command, InvalidArgumentError, Option } from "commander";
import type { Shard } from "../../batch/shard.js";
import type { Limits } from "../../litmus/limits.js";
import { formatOption, jobsOption } from "../options.js";

/** What `addCampaignOptions` gives an action. */
export interface CampaignFlags {
  readonly format: string;
  readonly jobs?: number;
  readonly shard?: Shard;
  readonly results?: string;
  readonly resume?: boolean;
  readonly limit?: Partial<Limits>;
}

/** Adds `--format` too: `pretty`, the command's other text formats, `json` and `jsonl`. */
export function addCampaignOptions(command: Command, ...textFormats: readonly string[]): Command {
  return command
    .addOption(formatOption("pretty", ...textFormats, "json", "jsonl"))
    .addOption(jobsOption())
    .addOption(shardOption())
    .option("--results <file>", "also keep each result in this file as it comes, for --resume and litmus merge")
    .option("--resume", "go on from what the --results file already holds");
}

export function shardOption(): Option {
  return new Option("--shard <k/n>", "do only the k-th of n equal parts of the work").argParser(parseShard);
}

function parseShard(text: string): Shard {
  const [, part, of] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).map(Number);
  if (part >= 1 && part <= of) return { part, of };
  throw new InvalidArgumentError("Write K/N with K from 1 to N, such as 3/8.");
}

export function isJson(format: string): format is "json" | "jsonl" {
  return format === "json" || format === "jsonl";
}

/** Whether outcomes will be stored, and so must be JSON. */
export function isRecorded({ format, results }: CampaignFlags): boolean {
  return isJson(format) || results !== undefined;
}
