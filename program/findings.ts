import type { Watcher } from "../executor/options.js";
import { SHIPPED_MODELS, shippedModel } from "../model/shipped.js";
import type { Program } from "./program.js";
import type { ProgramReport } from "./report.js";
import { type CheckOptions, checkProgram, type ProgramVerdict } from "./verdict.js";

/** For each run that only says more about a fault that has been found. */
const SECONDS_FOR_DETAIL = 2;

/** Adds to a verdict all that is said with it. For a fault, that takes further searches. */
export function reportOn(
  { files, compiler, image }: Program,
  result: ProgramVerdict,
  options: CheckOptions,
  watcher?: Watcher,
): ProgramReport {
  const { model = shippedModel("arm") } = options;
  const verdictUnder = (name: string): ProgramVerdict["verdict"] =>
    checkProgram(image, { ...options, model: shippedModel(name), timeout: SECONDS_FOR_DETAIL }, watcher).verdict;
  const assumesArmLike = !SHIPPED_MODELS.includes(model.name) || model !== shippedModel(model.name);
  const sc = result.counterexample && model.name === "arm" && !assumesArmLike ? verdictUnder("sc") : undefined;
  const under = sc && { sc, "arm-rcsc": sc === "safe" ? verdictUnder("arm-rcsc") : undefined };
  return { ...result, files, compiler, under, assumesArmLike };
}
