/**
 * Presents a campaign's outcomes, whether they are fresh, resumed or merged, and so knows nothing but the outcomes
 * and the settings. It returns the text for standard output, which is dropped when the format is JSON, and itself
 * calls `report`, `note` and `fail`.
 */
export interface Reporter<Outcome> {
  add(outcome: Outcome): string;
  /** Unless `complete`, the run was interrupted, and some items have no outcome. */
  finish(complete: boolean): string;
}

/** `settings` is the campaign's `summary`, as it reads back from JSON. */
export type CreateReporter = (format: string, settings: never) => Reporter<never>;

/** For each kind of campaign, the module that presents it. */
const REPORTERS = new Map<string, () => Promise<{ createReporter: CreateReporter }>>([
  ["run", () => import("../run/reporter.js")],
]);

export async function loadReporter(
  command: string,
  format: string,
  settings: unknown,
): Promise<Reporter<object> | undefined> {
  const module = await REPORTERS.get(command)?.();
  return module?.createReporter(format, settings as never);
}
