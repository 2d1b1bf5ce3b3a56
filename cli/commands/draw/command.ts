import { type Command, Option } from "commander";
import { addEngineOptions, addExamples, commaSeparated } from "../../options.js";
import { type DrawFlags, PICTURE_FORMATS } from "./flags.js";

export function addDraw(program: Command): void {
  const command = program
    .command("draw")
    .description("draw an execution that gives a test's outcome, or the cycle that forbids it")
    .argument("<test>", "a test file, - for standard input, or the name of a bundled example")
    .option(
      "-o, --output <file>",
      "a .svg, .png, .dot or .tex file, a folder, or - (default: the test's name, as .svg)",
    )
    .addOption(
      new Option("-f, --format <format>", "the format, if the file's ending does not say").choices(PICTURE_FORMATS),
    )
    .option("--outcome <condition>", "draw this in place of the test's condition, such as '1:X0=1 /\\ x=2'")
    .option("--all", "write a numbered picture for each final state, and for each cycle that forbids the condition")
    .option("--show <relation>", "also draw this relation or set of the model; may be repeated", commaSeparated)
    .option("--no-caption", "leave out the test's name and the verdict, for a figure with its own caption");
  addEngineOptions(command).action(async (path: string, flags: DrawFlags) => {
    const { drawTest } = await import("./draw.js");
    await drawTest(path, flags);
  });
  addExamples(
    command,
    "litmus draw mp+stlr+ldapur.litmus",
    "litmus draw sb+stlr-ldapurs.litmus --model arm-rcsc --no-caption -o sb.tex",
    "litmus draw mp.litmus --all --show ob -o pictures/",
  );
}
