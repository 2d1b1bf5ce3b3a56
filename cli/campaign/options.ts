import type { Command } from "commander";
import { formatOption, jobsOption } from "../options.js";
import { type Shard, shardOption } from "../shard.js";

/** What `addCampaignOptions` gives an action. */
export interface CampaignFlags {
  readonly format: string;
  readonly jobs?: number;
  readonly shard?: Shard;
  readonly results?: string;
  readonly resume?: boolean;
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

export function isJson(format: string): format is "json" | "jsonl" {
  return format === "json" || format === "jsonl";
}

/** Whether outcomes will be stored, and so must be JSON. */
export function isRecorded({ format, results }: CampaignFlags): boolean {
  return isJson(format) || results !== undefined;
}
