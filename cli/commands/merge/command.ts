import type { Command } from "commander";
import { addExamples, formatOption } from "../../options.js";

export function addMerge(program: Command): void {
  const command = program
    .command("merge")
    .description("join the shards of a run, check, verify or compare, and print what one run would have")
    .argument("<part...>", "files from --results, --format jsonl or --format json, or folders of them")
    .addOption(formatOption("pretty", "herd", "json", "jsonl"))
    .action(async (paths: string[], { format }: { format: string }) => {
      const { mergeParts } = await import("./merge.js");
      await mergeParts(paths, format);
    });
  addExamples(
    command,
    "litmus run examples --shard 1/2 --results part-1.jsonl",
    "litmus run examples --shard 2/2 --results part-2.jsonl",
    "litmus merge part-1.jsonl part-2.jsonl",
  );
}
