import { plainError } from "../../litmus/diagnostic.js";
import type { Shard } from "../shard.js";
import type { Header } from "./records.js";

/**
 * Presents a campaign's outcomes, whether they are fresh, resumed or merged, and so knows nothing but the outcomes
 * and the settings. It returns the text for standard output, which is dropped when the format is JSON, and itself
 * calls `report`, `note` and `fail`.
 */
export interface Reporter<Outcome> {
  add(outcome: Outcome): string;
  /** Whether the outcomes so far answer the question, so that the other items are not needed. */
  isSettled?(): boolean;
  /** True if its text under `--format json` is a document of its own, to be printed in place of the records. */
  readonly hasOwnJson?: boolean;
  /** Unless `complete`, the run was interrupted, and some items have no outcome. */
  finish(complete: boolean): string;
}

/** `settings` is the campaign's `summary`, as it reads back from JSON. */
type CreateReporter = (format: string, settings: never, shard: Shard) => Reporter<never>;

/** For each kind of campaign, the module that presents it. */
const REPORTERS = new Map<string, () => Promise<{ createReporter: CreateReporter }>>([
  ["run", () => import("../commands/run/reporter.js")],
  ["verify", () => import("../commands/verify/reporter.js")],
  ["compare", () => import("../commands/compare/reporter.js")],
  ["compare --search", () => import("../commands/compare/findings.js")],
]);

export async function loadReporter({ command, settings, shard }: Header, format: string): Promise<Reporter<object>> {
  const module = await REPORTERS.get(command)?.();
  if (module === undefined) throw plainError(`this litmus cannot show the results of ${command}`);
  return module.createReporter(format, settings as never, shard);
}
