import { type Command, InvalidArgumentError, Option } from "commander";
import { addEngineOptions, addExamples, commaSeparated } from "../../options.js";
import { type DrawFlags, PICTURE_FORMATS } from "./flags.js";

function coreOrder(text: string): number[] {
  const names = text.split(/[\s,]+/).filter(Boolean);
  if (names.length > 0 && names.every((name) => /^P?\d{1,6}$/i.test(name)))
    return names.map((name) => Number(name.replace(/P/i, "")));
  throw new InvalidArgumentError("List the cores' numbers, such as 0,2,1,3.");
}

export function addDraw(program: Command): void {
  const command = program
    .command("draw")
    .description("draw an execution that gives a test's outcome, or the cycle that forbids it")
    .argument("<test>", "a test file, - for standard input, or the name of a bundled example")
    .option(
      "-o, --output <file>",
      "a .svg, .pdf, .png, .dot or .tex file, a folder, or - (default: the test's name, as .svg)",
    )
    .addOption(
      new Option("-f, --format <format>", "the format, if the file's ending does not say").choices(PICTURE_FORMATS),
    )
    .option("--outcome <condition>", "draw this in place of the test's condition, such as '1:X0=1 /\\ x=2'")
    .option("--all", "write a numbered picture for each final state, and for each cycle that forbids the condition")
    .option("--show <relation>", "also draw this relation or set of the model; may be repeated", commaSeparated)
    .option("--hide <relation>", "do not draw this relation, such as co; may be repeated", commaSeparated)
    .option("--all-edges", "draw every edge at full strength, even in a long execution")
    .option("--cores <order>", "the cores from left to right, such as 0,2,1,3", coreOrder)
    .option("--no-caption", "leave out the test's name and the verdict, for a figure with its own caption");
  addEngineOptions(command).action(async (path: string, flags: DrawFlags) => {
    const { drawTest } = await import("./draw.js");
    await drawTest(path, flags);
  });
  addExamples(
    command,
    "litmus draw mp+stlr+ldapur.litmus",
    "litmus draw sb+stlr-ldapurs.litmus --model arm-rcsc --no-caption -o sb.pdf",
    "litmus draw mp.litmus --all --show ob -o pictures/",
  );
}
