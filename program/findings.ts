import type { Watcher } from "../executor/options.js";
import type { Model } from "../model/model.js";
import { SHIPPED_MODELS, shippedModel } from "../model/shipped.js";
import { debugInformationOf } from "./debugging.js";
import type { Program } from "./program.js";
import type { ProgramReport } from "./report.js";
import { StoryScene } from "./story/scene.js";
import { tell } from "./story/story.js";
import { type CheckOptions, checkProgram, type ProgramVerdict } from "./verdict.js";

/** For each run that only says more about a fault that has been found. */
const SECONDS_FOR_DETAIL = 2;

export function isShipped(model: Model): boolean {
  return SHIPPED_MODELS.includes(model.name) && model === shippedModel(model.name);
}

/** Adds to a verdict all that is said with it. For a fault, that takes further searches and the debug information. */
export function reportOn(
  program: Program,
  { counterexample, ...result }: ProgramVerdict,
  options: CheckOptions,
  watcher?: Watcher,
): ProgramReport {
  const { model = shippedModel("arm") } = options;
  const frame = { ...result, files: program.files, compiler: program.compiler, assumesArmLike: !isShipped(model) };
  if (!counterexample) return frame;
  const checkUnder = (name: string): ProgramVerdict =>
    checkProgram(program.image, { ...options, model: shippedModel(name), timeout: SECONDS_FOR_DETAIL }, watcher);
  const sc = model === shippedModel("arm") ? checkUnder("sc") : undefined;
  const under = sc && {
    sc: sc.verdict,
    "arm-rcsc": sc.verdict === "safe" ? checkUnder("arm-rcsc").verdict : undefined,
  };
  // An interleaving is easier to follow, and Arm allows it too.
  const told = (sc?.verdict === result.verdict && sc.counterexample) || counterexample;
  const scene = new StoryScene(program, told, model, debugInformationOf(program));
  return { ...frame, under, fault: { scene, story: tell(scene, told.message) } };
}
