import type { Shard } from "../../batch/shard.js";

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
export type CreateReporter = (format: string, settings: never, shard: Shard) => Reporter<never>;
