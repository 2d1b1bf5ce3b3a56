import type { Source } from "./diagnostic.js";
import { DEFAULT_LIMITS, type Limits } from "./limits.js";
import { Scanner } from "./scanner.js";
import { didYouMean } from "./suggestion.js";
import { normaliseText } from "./text.js";

/** What is expected of the proposition in a test's condition: true in some state, in none, or in all. */
export type Kind = "Allow" | "Forbid" | "Require";

const SPELLINGS: ReadonlyMap<string, Kind | undefined> = new Map([
  ["allow", "Allow"],
  ["allowed", "Allow"],
  ["forbid", "Forbid"],
  ["forbidden", "Forbid"],
  ["require", "Require"],
  ["required", "Require"],
  ["unknown", undefined],
  ["???", undefined],
  ["---", undefined],
]);
const WORD = /"[^"\n]*"|[^\s"#%]+/y;

/** Reads herd7's kinds file: on each line a test's name and its kind. A test whose kind is unknown is left out. */
export function parseKinds({ name, text }: Source, limits: Limits = DEFAULT_LIMITS): Map<string, Kind> {
  const scanner = new Scanner({ name, text: normaliseText(text) }, ["ml", "slashes", "hash"], limits);
  const kinds = new Map<string, Kind>();
  if (scanner.text.trim() === "") scanner.fail("the file is empty", 0);
  while (!scanner.atEnd()) {
    const position = scanner.position();
    const [test, word, extra] = wordsOfLine(scanner);
    if (extra !== undefined) scanner.fail("expected only a test's name and its kind on this line", extra.offset);
    if (test === undefined) continue;
    if (word === undefined) {
      // herd7 reads a name alone as unknown, but here it is more likely a line whose separator is not a space.
      if (/[,;:=](allow|forbid|require)/i.test(test.text))
        scanner.fail("put a space between the name and the kind", position);
      continue;
    }
    const spelling = word.text.toLowerCase();
    if (!SPELLINGS.has(spelling)) {
      const hint = didYouMean(word.text, ["Allow", "Allowed", "Forbid", "Forbidden", "Require", "Required"]);
      scanner.fail(`"${word.text}" is not Allow, Forbid, Require or Unknown${hint}`, word.offset);
    }
    const kind = SPELLINGS.get(spelling);
    if (kind === undefined) continue;
    const earlier = kinds.get(test.text) ?? kind;
    if (earlier !== kind) scanner.fail(`${test.text} is listed as both ${earlier} and ${kind}`, position);
    kinds.set(test.text, kind);
  }
  return kinds;
}

function wordsOfLine(scanner: Scanner): { text: string; offset: number }[] {
  const end = scanner.endOfLine();
  const words: { text: string; offset: number }[] = [];
  for (let offset = scanner.skip(); offset < end; offset = scanner.skip()) {
    if (scanner.sees("%")) {
      scanner.offset = end;
      break;
    }
    const written = scanner.match(WORD) ?? scanner.fail("this quote is never closed");
    words.push({ text: written[0] === '"' ? written.slice(1, -1) : written, offset });
  }
  return words;
}
