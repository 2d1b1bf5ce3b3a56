import { existsSync } from "node:fs";
import type { Command } from "commander";
import { plainError } from "../litmus/diagnostic.js";
import { didYouMean } from "../litmus/suggestion.js";
import { note } from "./output.js";
import { isProgram } from "./programs/recognise.js";

const RENAMED = new Map([
  ["-cat", "--model"],
  ["-set-libdir", "--include"],
  ["-version", "--version"],
  ["-help", "--help"],
]);

/** Flags that change how herd7 searches, talks or draws, and no state that it finds. Some take a value. */
const NEEDLESS: readonly (readonly [flags: RegExp, values: number, reason: string])[] = [
  [/^-(optace|statelessrc11)$/, 1, "the search always prunes, and finds every state"],
  [/^-speedcheck$/, 1, "every state is listed, unless --verdict-only is given"],
  [/^-c11$/, 0, "a C test runs under rc11 unless --model says otherwise"],
  [/^-(machsize|archcheck)$/, 1, "sizes are found from the test, and --arch limits the instructions"],
  [/^-[vq]$/, 0, "--format chooses what is printed"],
  [/^-(debug|exit|hexa)$/, 1, "every test is run, and numbers are printed in decimal"],
  [
    /^-(graph|mono|squished|(do|un|n)?show[a-z]*|dot(com|mode|header)|font(name|size)|edge(attr|merge)|[xy]?scale|splines|pad)$/,
    1,
    "litmus draw makes the pictures",
  ],
];

const POINTERS: readonly (readonly [flags: RegExp, pointer: string])[] = [
  [/^-libdir$/, "the shipped models are built in, and -I FOLDER finds other cat files"],
  [/^-(through|throughflag|skipchecks?|strictskip)$/, "use litmus explain, or pass an edited model to --model"],
  [/^-(names|oknames|nonames|excl)$/, "name the tests to run in a list, and pass @LIST"],
  [/^-conds$/, "use litmus explain --outcome CONDITION"],
  [/^-(candidates|outcomereads)$/, "choose what is printed with --format pretty, herd or json"],
  [/^-(o|gv|evince|preview|view|web|tikz)$/, "use litmus draw TEST -o FILE"],
];

/** Rewrites a command line in herd7's manner, with no subcommand or with its one-dash flags, into ours. */
export function translateArguments(given: readonly string[], program: Command): string[] {
  const words =
    given.length > 0 && impliesRun(given[0], program) ? [isProgram(given[0]) ? "check" : "run", ...given] : [...given];
  const options = program.commands.find((command) => command.name() === words[0])?.options ?? [];
  const optionNamed = (flag: string): (typeof options)[number] | undefined =>
    options.find(({ short, long }) => flag === short || flag === long);
  const translated: string[] = [];
  for (let i = 0; i < words.length; i++) {
    if (words[i] === "--") return [...translated, ...words.slice(i)];
    if (words[i] === "-variant") {
      translated.push(...translateVariants(words[++i]));
      continue;
    }
    const needless = NEEDLESS.find(([flags]) => flags.test(words[i]));
    if (needless !== undefined && !optionNamed(words[i]) && !optionNamed(`-${words[i]}`)) {
      const [, values, reason] = needless;
      note(`litmus: herd7's ${words.slice(i, i + values + 1).join(" ")} is not needed, and is ignored: ${reason}`);
      i += values;
      continue;
    }
    const word = translateFlag(words[i], (flag) => optionNamed(flag) !== undefined);
    translated.push(word);
    if (optionNamed(word)?.required && i + 1 < words.length) translated.push(words[++i]);
  }
  return translated;
}

function impliesRun(first: string, program: Command): boolean {
  const commands = ["help", ...program.commands.map((command) => command.name())];
  if (commands.includes(first) || /^(-h|-V|--?help|--?version)$/.test(first)) return false;
  const isMisspeltCommand = /^[a-z]{3,}$/.test(first) && !existsSync(first) && didYouMean(first, commands) !== "";
  return !isMisspeltCommand;
}

function translateFlag(word: string, isOurs: (flag: string) => boolean): string {
  if (!/^-[a-z]/.test(word) || isOurs(word)) return word;
  const renamed = RENAMED.get(word) ?? (isOurs(`-${word}`) ? `-${word}` : undefined);
  if (renamed !== undefined) return renamed;
  const pointer = POINTERS.find(([flags]) => flags.test(word))?.[1];
  if (pointer !== undefined) throw plainError(`${word} is herd7's option, not this command's; ${pointer}`);
  if (!/^-[a-z][a-z-]{2,}$/.test(word)) return word;
  throw plainError(`unknown option '${word}'; --help lists ours, and docs/herd7.md says what became of herd7's`);
}

function translateVariants(list: string | undefined): string[] {
  if (list === undefined) throw plainError("-variant needs a name, such as mixed or neon");
  return list.split(",").flatMap((variant) => {
    const name = variant.trim().toLowerCase();
    if (name === "lse2") return ["--feature", name];
    return ["--variant", name === "constrainedunpredictable" ? "cu" : name];
  });
}
