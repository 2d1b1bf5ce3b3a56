import {
  isMinOrMax,
  OPERATION_NAMES,
  type Operation,
  type OperationName,
  operationsNamed,
  ordersOf,
  reads,
  WIDTHS,
} from "../../litmus/c/operation.js";
import { FETCHES, MEMORY_ORDERS } from "../../litmus/c/syntax.js";
import type { Scanner } from "../../litmus/scanner.js";
import { didYouMean } from "../../litmus/suggestion.js";

/** Words that name several operations. */
const GROUPS: Readonly<Record<string, readonly string[]>> = {
  fetch: FETCHES,
  reduction: FETCHES.map((name) => name.replace("fetch", "store")),
};

export const HEADING_STARTS: readonly string[] = [...OPERATION_NAMES, ...Object.keys(GROUPS)];

const USES = ["used", "unused"];
const SIGNS = ["signed", "unsigned"];
const WORDS = [...HEADING_STARTS, ...MEMORY_ORDERS, "any", ...USES, ...SIGNS];
const WORD = /[\w-]+/y;

/** Reads a row's heading, such as `load acquire 8-64:`, and gives each operation that it covers. */
export function parseHeading(scanner: Scanner): Operation[] {
  const start = scanner.skip();
  const words = parseWords(scanner);
  const has = (word: string): boolean => words.has(word);
  const grouped = Object.entries(GROUPS).flatMap(([word, members]) => (has(word) ? members : []));
  const names = OPERATION_NAMES.filter((name) => has(name) || grouped.includes(name));
  if (names.length === 0) scanner.fail(`this row needs an operation: ${HEADING_STARTS.join(", ")}`, start);
  if (!has("any") && !MEMORY_ORDERS.some(has)) {
    scanner.fail(`this row needs an order: ${MEMORY_ORDERS.join(", ")} or any`, start);
  }
  for (const name of names) checkWords(scanner, name, words, start);
  return names
    .flatMap(operationsNamed)
    .filter(
      ({ order, width, unused, signed }) =>
        (has("any") || has(order)) &&
        (width === 0 || has(String(width))) &&
        (!USES.some(has) || has(unused ? "unused" : "used")) &&
        (!SIGNS.some(has) || has(signed ? "signed" : "unsigned")),
    );
}

function checkWords(scanner: Scanner, name: OperationName, words: ReadonlyMap<string, number>, start: number): void {
  const has = (word: string): boolean => words.has(word);
  const wrong = MEMORY_ORDERS.find((order) => has(order) && !ordersOf(name).includes(order));
  if (wrong) scanner.fail(`C has no ${name} with the order ${wrong}`, words.get(wrong));
  if ((name === "fence") === WIDTHS.map(String).some(has)) {
    scanner.fail(name === "fence" ? "a fence has no width" : "this row needs a width, such as 32 or 8-64", start);
  }
  const [use, sign] = [USES.find(has), SIGNS.find(has)];
  if (use && !reads(name)) scanner.fail(`a ${name} has no result to be ${use}`, words.get(use));
  if (sign && !isMinOrMax(name))
    scanner.fail(`only a minimum or a maximum is ${sign}, and ${name} is neither`, words.get(sign));
}

/** Each word with its offset. A range of widths gives each width. */
function parseWords(scanner: Scanner): Map<string, number> {
  const words = new Map<string, number>();
  const lineEnd = scanner.endOfLine();
  for (let end = scanner.offset; !scanner.accept(":"); end = scanner.offset) {
    const start = scanner.skip();
    if (start >= lineEnd) scanner.fail('expected ":" after the heading of the row', end);
    if (scanner.accept(",")) continue;
    const word = scanner.match(WORD) ?? scanner.expected('an operation, an order, a width or ":"');
    for (const each of /^\d/.test(word) ? widthsIn(scanner, word, start) : [word]) words.set(each, start);
    if (!/^\d/.test(word) && !WORDS.includes(word)) {
      scanner.fail(`${word} is not an operation, an order or a width${didYouMean(word, WORDS)}`, start);
    }
  }
  return words;
}

function widthsIn(scanner: Scanner, word: string, start: number): string[] {
  const known = WIDTHS.map(String);
  const [first, last = first, extra] = word.split("-").map((end) => known.indexOf(end));
  if (first < 0 || last < first || extra !== undefined) {
    scanner.fail(`a width is one of ${known.join(", ")}, or a range such as 8-64`, start);
  }
  return known.slice(first, last + 1);
}
