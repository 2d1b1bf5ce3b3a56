import { type Command, InvalidArgumentError, Option } from "commander";
import { DEFAULT_UNROLL, VARIANTS } from "../executor/options.js";
import { DEFAULT_LIMITS, type Limits } from "../litmus/limits.js";
import { didYouMean } from "../litmus/suggestion.js";
import { TAG_VARIANTS, tagVariantNamed } from "../litmus/variants.js";

/** What `addEngineOptions` gives an action. `runOptionsFrom`, in engine.ts, makes `RunOptions` of it. */
export interface EngineFlags {
  readonly model?: string;
  readonly include?: readonly string[];
  readonly unroll?: number;
  readonly timeout?: number;
  readonly arch?: string;
  readonly feature?: readonly string[];
  readonly endian?: "little" | "big";
  readonly variant?: readonly string[];
  readonly limit?: Partial<Limits>;
}

/** A command that gives `--model` a meaning of its own passes `{ model: false }` and declares it itself. */
export function addEngineOptions(command: Command, { model = true } = {}): Command {
  if (model)
    command.option(
      "-m, --model <name|file>",
      "a shipped model or a .cat file (default: arm; with tags, arm-mte; for C, rc11)",
    );
  return command
    .option("-I, --include <folder>", "look here too for cat files; may be repeated", repeated)
    .option(
      "--unroll <n>",
      `cut loops after this many extra turns (default: none if all end, else ${DEFAULT_UNROLL})`,
      wholeNumber(0),
    )
    .option("--timeout <seconds>", "stop each test after this long, and mark it incomplete", seconds)
    .option("--arch <march>", "the architecture as a compiler spells it, such as armv8.2-a+rcpc")
    .option("--feature <name>", "switch on a feature, such as lse2; may be repeated", commaSeparated)
    .addOption(
      new Option("--endian <order>", "the order of the bytes of data (default: little)").choices(["little", "big"]),
    )
    .option(
      "--variant <name>",
      `allow more than herd7, as Arm does: ${VARIANTS.join(", ")}; check tags: ${TAG_VARIANTS.join(", ")}; or set one that the model tests for; may be repeated`,
      variants,
    )
    .addOption(limitOption());
}

/** Any name may be one that a model tests for, which `runOptionsFrom` checks. */
function variants(text: string, earlier: readonly string[] = []): readonly string[] {
  return [...earlier, ...commaSeparated(text).map((name) => tagVariantNamed(name) ?? name.toLowerCase())];
}

export function limitOption(): Option {
  return new Option("--limit <name=n>", `change a limit: ${Object.keys(DEFAULT_LIMITS).join(", ")}`).argParser(limit);
}

export interface RevisionFlags extends EngineFlags {
  readonly format: "pretty" | "json";
  readonly max?: number;
  readonly output?: string;
}

/** What `weaken` and `repair` share. */
export function addRevisionOptions(command: Command, answer: string): Command {
  command
    .argument("<files...>", "a test file, - for standard input, or a bundled example; or a C or C++ program's files")
    .option("--max <n>", `list this many ${answer}s at most (default: 10)`, wholeNumber(1))
    .option("-o, --output <file>", `write the test with the first ${answer} applied; - for standard output`)
    .addOption(formatOption("pretty", "json"));
  return addEngineOptions(command);
}

const MOST_JOBS = 1024;

/** Gives `jobs?: number`. */
export function jobsOption(): Option {
  return new Option("-j, --jobs <n>", "threads to use (default: one for each core)").argParser(
    wholeNumber(1, MOST_JOBS),
  );
}

/** Gives `format`, which is by default the first. */
export function formatOption(...formats: readonly string[]): Option {
  return new Option("-f, --format <format>", "how to print results").choices(formats).default(formats[0]);
}

/** Ends a command's help with command lines to try. */
export function addExamples(command: Command, ...lines: readonly string[]): Command {
  const heading = lines.length === 1 ? "Example" : "Examples";
  return command.addHelpText("after", `\n${heading}:\n${lines.map((line) => `  ${line}`).join("\n")}`);
}

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (/^\d+$/.test(text) && value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`It must be a whole number, ${range}.`);
  };
}

/** The parser of an option that may be given many times. */
export function repeated(text: string, earlier: readonly string[] = []): readonly string[] {
  return [...earlier, text];
}

/** The same, where one use may also give a list. */
export function commaSeparated(text: string, earlier: readonly string[] = []): readonly string[] {
  return [...earlier, ...text.split(",").map((item) => item.trim())];
}

export function seconds(text: string): number {
  const value = Number(text);
  if (Number.isFinite(value) && value > 0) return value;
  throw new InvalidArgumentError("It must be a number of seconds above zero.");
}

function limit(text: string, earlier: Partial<Limits> = {}): Partial<Limits> {
  const [, name, value] = /^([^=]*)=(.*)$/.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Write NAME=N, such as events=5000.");
  const names = Object.keys(DEFAULT_LIMITS);
  if (!names.includes(name)) {
    throw new InvalidArgumentError(`The limits are ${names.join(", ")}${didYouMean(name, names) || "."}`);
  }
  return { ...earlier, [name]: wholeNumber(1)(value) };
}

/** A raised limit may let one test fill the heap at a stroke, which only a worker survives. */
export function needsWorkersOnly({ limit }: Pick<EngineFlags, "limit">): boolean {
  return limit !== undefined;
}
