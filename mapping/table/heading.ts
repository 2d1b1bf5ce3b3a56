import {
  OPERATION_NAMES,
  type Operation,
  type OperationName,
  ordersOf,
  reads,
  WIDTHS,
} from "../../litmus/c/operation.js";
import { MEMORY_ORDERS, UPDATES } from "../../litmus/c/syntax.js";
import type { Scanner } from "../../litmus/scanner.js";
import { didYouMean } from "../../litmus/suggestion.js";

const FETCHES = UPDATES.filter((name) => name !== "exchange");

export const HEADING_STARTS: readonly string[] = [...OPERATION_NAMES, "fetch"];

const WORDS = [...HEADING_STARTS, ...MEMORY_ORDERS, "any", "used", "unused"];
const WORD = /[\w-]+/y;

/** Reads a row's heading, such as `load acquire 8-64:`, and gives each operation that it covers. */
export function parseHeading(scanner: Scanner): Operation[] {
  const start = scanner.skip();
  const words = parseWords(scanner);
  const has = (word: string): boolean => words.has(word);
  const names = OPERATION_NAMES.filter((name) => has(name) || (has("fetch") && FETCHES.some((each) => each === name)));
  const widths = WIDTHS.filter((width) => has(String(width)));
  if (names.length === 0) scanner.fail(`this row needs an operation: ${HEADING_STARTS.join(", ")}`, start);
  if (!has("any") && !MEMORY_ORDERS.some(has)) {
    scanner.fail(`this row needs an order: ${MEMORY_ORDERS.join(", ")} or any`, start);
  }
  return names.flatMap((name) => {
    const wrong = MEMORY_ORDERS.find((order) => has(order) && !ordersOf(name).includes(order));
    if (wrong) scanner.fail(`C has no ${name} with the order ${wrong}`, words.get(wrong));
    if ((name === "fence") !== (widths.length === 0)) {
      scanner.fail(name === "fence" ? "a fence has no width" : "this row needs a width, such as 32 or 8-64", start);
    }
    const uses = usesOf(scanner, name, words);
    return ordersOf(name)
      .filter((order) => has("any") || has(order))
      .flatMap((order) =>
        (name === "fence" ? [0] : widths).flatMap((width) => uses.map((unused) => ({ name, order, width, unused }))),
      );
  });
}

function usesOf(scanner: Scanner, name: OperationName, words: ReadonlyMap<string, number>): boolean[] {
  const said = ["used", "unused"].filter((word) => words.has(word));
  if (said.length === 0) return reads(name) ? [false, true] : [false];
  if (!reads(name)) scanner.fail(`a ${name} has no result to be ${said[0]}`, words.get(said[0]));
  return said.map((word) => word === "unused");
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
