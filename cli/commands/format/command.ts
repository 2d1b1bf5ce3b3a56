import { type Command, Option } from "commander";
import { addExamples, commaSeparated, limitOption } from "../../options.js";
import type { FormatFlags } from "./flags.js";

export function addFormat(program: Command): void {
  const command = program
    .command("format")
    .description("put a test's code, typed or pasted, into aligned columns that herd7 reads")
    .argument("<path...>", "test files, folders, @lists, or - for standard input")
    .option("-w, --write", "change the files, in place of printing them")
    .addOption(new Option("--check", "list the files that would change, and exit with 1 if any").conflicts("write"))
    .option("--arch <march>", "the architecture, which settles the path that outline atomics take")
    .option("--feature <name>", "switch a feature on or off, such as nolse; may be repeated", commaSeparated)
    .addOption(limitOption())
    .action(async (paths: string[], flags: FormatFlags) => {
      const { format } = await import("./format.js");
      await format(paths, flags);
    });
  addExamples(command, "litmus format mp+stlr+ldapur.litmus", "litmus format --write my-tests");
}
