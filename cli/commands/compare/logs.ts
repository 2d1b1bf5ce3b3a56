import { headerFault } from "../../../batch/part.js";
import { parseLine, type ResultsHeader } from "../../../batch/records.js";
import { errorAt, LitmusError, plainError, type Source } from "../../../litmus/diagnostic.js";
import { type Both, mapBoth } from "../../../research/compare.js";
import { compareLogs } from "../../../research/logs/compare.js";
import { entryOf, type LogEntry, parseLog } from "../../../research/logs/log.js";
import { renderLogComparison } from "../../../research/text/logs.js";
import { type ResultJson, resultFromJson } from "../../../viz/text/json.js";
import { isJson } from "../../campaign/options.js";
import { fail } from "../../exit.js";
import { readSource } from "../../files.js";
import { jsonLine, note, print } from "../../output.js";
import type { CompareFlags } from "./flags.js";

/** A log holds thousands of results, so the limit for one test is no guide. */
const LARGEST_LOG = 250_000_000;
const FOR_MODELS = ["shard", "results", "resume", "unroll", "timeout", "arch", "feature", "variant", "endian"] as const;

export function compareLogFiles(paths: Both<string>, flags: CompareFlags): void {
  const misplaced = FOR_MODELS.find((flag) => flags[flag] !== undefined);
  if (misplaced !== undefined) throw plainError(`--${misplaced} is for comparing models; two logs are only read`);
  const sources = mapBoth(paths, (path) => readSource(path, { size: LARGEST_LOG, ...flags.limit }));
  const comparison = compareLogs(
    mapBoth(sources, (source) => (source.text.startsWith("{") ? storedEntries(source) : parseLog(source))),
  );
  const logs = mapBoth(sources, (source) => source.name);
  const json = { format: "litmus-log-comparison", version: 1, logs, ...comparison };
  print(isJson(flags.format) ? jsonLine(json) : renderLogComparison(comparison, logs));
  const statuses = new Set(comparison.tests.map((test) => test.status));
  const differ = statuses.has("different") || comparison.unmatched.some((names) => names.length > 0);
  if (statuses.has("forbidden") || (flags.expectSame && differ)) fail("unexpected");
  if (statuses.has("undecided")) fail("incomplete");
  if (statuses.size === 0) throw plainError("the logs have no test's name in common");
}

/** From `litmus run` with `--format json`, `--format jsonl` or `--results`. */
function storedEntries(source: Source): LogEntry[] {
  const [first, ...rest] = source.text.trimEnd().split("\n");
  const header = parseLine(first) as Partial<ResultsHeader> | undefined;
  const fault =
    headerFault(header) ?? (header?.command === "run" ? undefined : "does not hold the results of litmus run");
  if (fault !== undefined) throw new LitmusError({ kind: "input", file: source.name, message: fault });
  const records = rest.map(parseLine) as ({ result?: ResultJson; end?: string } | undefined)[];
  if (records.at(-1)?.end !== "complete") {
    note(`litmus: ${source.name} is cut off, so some tests may be missing from it`);
    fail("incomplete");
  }
  return records.flatMap((record, i) => {
    const damaged = (): LitmusError => errorAt(source, { line: i + 2, column: 1 }, "this line is damaged");
    if (record === undefined && i < records.length - 1) throw damaged();
    try {
      return record?.result === undefined ? [] : [entryOf(resultFromJson(record.result))];
    } catch {
      throw damaged();
    }
  });
}
