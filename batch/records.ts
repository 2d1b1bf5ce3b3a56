import type { Shard } from "./shard.js";

export const FORMAT_NAME = "litmus-results";
export const FORMAT_VERSION = 1;

/** The first line of a results file. */
export interface ResultsHeader {
  readonly format: typeof FORMAT_NAME;
  readonly version: number;
  /** The version of the program that wrote it. */
  readonly litmus: string;
  readonly command: string;
  readonly settings: Readonly<Record<string, unknown>>;
  readonly shard: Shard;
}

/** One item's line. The fields of its outcome follow these. */
export interface ItemRecord {
  /** The item's place in the whole campaign, counting from 0. */
  readonly index: number;
  /** A digest of the item. */
  readonly input: string;
  /** Written after a signal came: it may be partial, and earlier items may have been skipped. */
  readonly interrupted?: true;
}

/**
 * The last line. `total` and `inputs` count and digest the items of all the shards. `settled`: the last record
 * answered the question, as a counterexample does, so the later items were left out.
 */
export type Footer =
  | { readonly end: "complete"; readonly total: number; readonly inputs: string }
  | { readonly end: "settled" | "interrupted" };

/** Takes a campaign's records in order, whether they are fresh, resumed or merged. */
export interface RecordSink {
  add(record: ItemRecord): void;
  /** Whether the records so far answer the question, so that the other items are not needed. */
  isSettled(): boolean;
}

/** How the three kinds of line are written. */
interface Notation {
  header(header: ResultsHeader): string;
  record(record: ItemRecord, isFirst: boolean): string;
  footer(footer: Footer): string;
}

function jsonLine(value: object): string {
  return `${JSON.stringify(value)}\n`;
}

const RESULTS_OPENING = ',"results":[';
const RESULTS_CLOSING = "],";

/** `json` is one document, laid out in the same lines as `jsonl`, so that both stream and one reader serves. */
export const NOTATIONS: Readonly<Record<"json" | "jsonl", Notation>> = {
  jsonl: { header: jsonLine, record: jsonLine, footer: jsonLine },
  json: {
    header: (header) => JSON.stringify(header).slice(0, -1) + RESULTS_OPENING,
    record: (record, isFirst) => `${isFirst ? "" : ","}\n${JSON.stringify(record)}`,
    footer: (footer) => `\n${RESULTS_CLOSING}${jsonLine(footer).slice(1)}`,
  },
};

/** Reads a line of either notation; nothing if it is damaged. */
export function parseLine(line: string): object | undefined {
  let text = line.trim().replace(/,$/, "");
  if (text.endsWith(RESULTS_OPENING)) text = `${text.slice(0, -RESULTS_OPENING.length)}}`;
  if (text.startsWith(RESULTS_CLOSING)) text = `{${text.slice(RESULTS_CLOSING.length)}`;
  try {
    return text.startsWith("{") ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

export function outcomeIn({ index, input, interrupted, ...outcome }: ItemRecord): object {
  return outcome;
}

/** What keeps two headers from being of the same campaign, in words. Shards are not compared. */
export function headerDifference(found: ResultsHeader, wanted: ResultsHeader): string | undefined {
  const fieldsOf = ({ litmus, command, settings }: ResultsHeader): Readonly<Record<string, unknown>> => ({
    "litmus version": litmus,
    command,
    ...settings,
  });
  const [actual, expected] = [fieldsOf(found), fieldsOf(wanted)];
  for (const field of Object.keys({ ...actual, ...expected })) {
    const [is, should] = [actual, expected].map((fields) => JSON.stringify(fields[field]) ?? "unset");
    if (is !== should) return `its ${field} is ${is}, not ${should}`;
  }
  return undefined;
}
