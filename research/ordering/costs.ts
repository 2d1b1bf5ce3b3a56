import type { Source } from "../../litmus/diagnostic.js";
import { DEFAULT_LIMITS, type Limits } from "../../litmus/limits.js";
import { Scanner } from "../../litmus/scanner.js";
import { didYouMean } from "../../litmus/suggestion.js";
import { normaliseText } from "../../litmus/text.js";

/** The price of what a repair puts in. They rank how much each forbids, and are not the cycles of any processor. */
export const DEFAULT_COSTS = {
  "load-acquire-pc": 2,
  "load-acquire": 3,
  "store-release": 3,
  "atomic-acquire": 3,
  "atomic-release": 3,
  "atomic-acquire-release": 5,
  "barrier-loads": 4,
  "barrier-stores": 5,
  "barrier-full": 8,
  address: 1,
};

export type CostName = keyof typeof DEFAULT_COSTS;

/** A price of `Infinity` rules a change out. */
export type Costs = Readonly<Record<CostName, number>>;

const VERSION = 1n;
const HIGHEST_COST = 1_000_000n;
const NAME = /[A-Za-z][\w-]*/y;

/** Reads `costs 1`, then pairs of a name and a price or `never`. A name that is left out keeps its default. */
export function parseCosts({ name, text }: Source, limits: Limits = DEFAULT_LIMITS): Costs {
  const scanner: Scanner = new Scanner({ name, text: normaliseText(text) }, ["hash"], limits);
  if (!scanner.accept("costs")) scanner.expected(`"costs ${VERSION}" at the start of a cost table`);
  const versionAt = scanner.skip();
  const version = scanner.integer() ?? scanner.expected("the table's version");
  if (version !== VERSION) {
    scanner.fail(`this table is of version ${version}, and only ${VERSION} can be read`, versionAt, "unsupported");
  }
  const given: Partial<Record<CostName, number>> = {};
  while (!scanner.atEnd()) {
    const start = scanner.skip();
    const entry = scanner.match(NAME) ?? scanner.expected("the name of a cost");
    if (!isCostName(entry)) scanner.fail(`no cost is named ${entry}${hint(entry)}`, start);
    if (entry in given) scanner.fail(`${entry} is given twice`, start);
    given[entry] = parsePrice(scanner, entry);
  }
  return { ...DEFAULT_COSTS, ...given };
}

function isCostName(name: string): name is CostName {
  return Object.hasOwn(DEFAULT_COSTS, name);
}

function hint(entry: string): string {
  const names = Object.keys(DEFAULT_COSTS);
  return didYouMean(entry, names) || `; the names are ${names.join(", ")}`;
}

function parsePrice(scanner: Scanner, entry: string): number {
  if (scanner.accept("never")) return Infinity;
  const start = scanner.skip();
  const price = scanner.integer();
  if (price === undefined || price < 1n || price > HIGHEST_COST || scanner.sees(".")) {
    scanner.fail(`the cost of ${entry} must be a whole number from 1 to ${HIGHEST_COST}, or never`, start);
  }
  return Number(price);
}
