import { rememberingLast } from "../cache.js";
import { FEATURE_FACTS, FEATURES, type Machine } from "./features.js";
import type { Instruction } from "./instruction.js";
import { printInstruction, spellingOf } from "./print.js";

/** No instruction needs FEAT_LSE2, so the usual machine costs no look-up. */
const runsEverything = rememberingLast((features: Machine["features"]): boolean =>
  FEATURES.every((feature) => feature === "lse2" || features.has(feature)),
);

/** The words of the error, naming the feature, if the machine lacks one that the instruction needs. */
export function whyUnavailable(instruction: Instruction, { arch, features }: Machine): string | undefined {
  if (runsEverything(features)) return undefined;
  const { feature, slots } = spellingOf(instruction).form;
  const missing = [feature, ...slots.map(({ needs }) => needs)].find(
    (each) => each !== undefined && !features.has(each),
  );
  if (missing === undefined) return undefined;
  const need = `${printInstruction(instruction)} needs ${FEATURE_FACTS[missing].title} (${missing})`;
  if (arch === undefined) return `${need}, which --feature has switched off`;
  return `${need}, which ${arch} lacks; add +${missing} to --arch`;
}
