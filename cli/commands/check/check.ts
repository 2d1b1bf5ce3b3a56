import { guardMemory } from "../../../batch/pool/guard.js";
import type { Progress } from "../../../executor/options.js";
import { reportOn } from "../../../program/findings.js";
import { checkProgram } from "../../../program/verdict.js";
import { counted } from "../../../viz/text/words.js";
import { openProgram } from "../../programs/open.js";
import { presenterFor } from "../../programs/presenter.js";
import { ProgressLine } from "../../progress.js";
import type { CheckFlags } from "./flags.js";

export async function checkFiles(files: readonly string[], flags: CheckFlags): Promise<void> {
  const { program, options } = openProgram(files, flags);
  const present = presenterFor(flags);
  const progress = new ProgressLine();
  const watcher = (now: Progress): boolean => {
    progress.update(() => counted(now.executions, "execution"));
    return guardMemory(now);
  };
  const report = reportOn(program, checkProgram(program.image, options, watcher), options, watcher);
  progress.clear();
  await present(report);
}
