import { settingsAsJson } from "../../batch/digest.js";
import { FORMAT_NAME, FORMAT_VERSION, type ResultsHeader } from "../../batch/records.js";
import type { Shard } from "../../batch/shard.js";
import { version } from "../version.js";

export function headerOf(command: string, summary: object, shard: Shard): ResultsHeader {
  const settings = settingsAsJson(summary);
  return { format: FORMAT_NAME, version: FORMAT_VERSION, litmus: version(), command, settings, shard };
}
