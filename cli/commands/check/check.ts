import { guardMemory } from "../../../batch/pool/guard.js";
import { exploreWithHelpers } from "../../../batch/pool/helpers.js";
import { type Shard, WHOLE } from "../../../batch/shard.js";
import type { Progress } from "../../../executor/options.js";
import { reportOn } from "../../../program/findings.js";
import { joinVerdicts, type PartialVerdict, type ProgramVerdict } from "../../../program/verdict.js";
import { counted } from "../../../viz/text/words.js";
import { openProgram } from "../../programs/open.js";
import { presenterFor } from "../../programs/presenter.js";
import { ProgressLine } from "../../progress.js";
import type { CheckFlags } from "./flags.js";
import { createJob } from "./job.js";

export async function checkFiles(files: readonly string[], flags: CheckFlags): Promise<void> {
  const { jobs, results, shard = WHOLE } = flags;
  const { program, options } = openProgram(files, flags);
  const present = presenterFor(flags);
  const keep =
    results === undefined ? undefined : (await import("./parts.js")).keeperOf(results, program, options, shard);
  const progress = new ProgressLine();
  const watcher = (now: Progress): boolean => {
    progress.update(() => counted(now.executions, "execution"));
    return guardMemory(now);
  };
  const settings = { options, shard };
  const module = new URL("./job.js", import.meta.url);
  const parts = await exploreWithHelpers(program.image, { job: createJob(settings), module, settings, jobs, watcher });
  const part = joinVerdicts(parts);
  const report = reportOn(program, verdictOf(part, shard), options, watcher);
  progress.clear();
  keep?.(part, report);
  await present(report);
}

/** That one shard has no fault does not make the program safe. */
function verdictOf({ isWhole, ...verdict }: PartialVerdict, { part, of }: Shard): ProgramVerdict {
  if (isWhole || of === 1 || verdict.verdict !== "safe") return verdict;
  const limit = `this is only part ${part} of ${of}, and litmus merge joins the parts`;
  return { ...verdict, verdict: "unknown", incomplete: ["limit"], limit };
}
