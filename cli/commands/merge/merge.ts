import { checkParts, mergeRecords } from "../../../batch/merge.js";
import { WHOLE } from "../../../batch/shard.js";
import { LitmusError, plainError } from "../../../litmus/diagnostic.js";
import { createPresenter } from "../../campaign/presenter.js";
import { report } from "../../output.js";
import { loadReporter } from "./reporters.js";

/** Checks every part before it prints anything, so that a flawed campaign never passes for a whole one. */
export async function mergeParts(paths: readonly string[], format: string): Promise<void> {
  const { parts, faults } = checkParts(paths);
  for (const fault of faults) report(fault);
  if (faults.length > 0) return;

  const [{ header }] = parts;
  if (format === "herd" && header.command !== "run") throw plainError("only the results of run have a herd format");
  try {
    const presenter = createPresenter({ ...header, shard: WHOLE }, format, await loadReporter(header.command));
    presenter.end(mergeRecords(parts, presenter));
  } catch (error) {
    // Only a command's reporter knows the shape of its settings and records.
    throw error instanceof LitmusError ? error : parts[0].error("this part, or another, is damaged");
  }
}
