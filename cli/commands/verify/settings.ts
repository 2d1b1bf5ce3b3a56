import { canonicalText, digestOf } from "../../../batch/digest.js";
import { plainError } from "../../../litmus/diagnostic.js";
import { extentOf, type PossibleCoverage } from "../../../mapping/coverage.js";
import { DEFAULT_SOURCE_MODEL, type VerifyOptions } from "../../../mapping/verdict.js";
import { languageOf } from "../../../model/language.js";
import type { Model } from "../../../model/model.js";
import { loadModel, runOptionsFrom } from "../../engine.js";
import type { Question } from "./flags.js";
import { implementationOf, scopeOf } from "./implementation.js";
import type { VerifySettings } from "./job.js";

interface Settings extends VerifySettings {
  readonly options: VerifyOptions & { readonly model: Model; readonly targetModel: Model };
}

/** What a results file says of the run that made it. */
export interface VerifySummary extends Question {
  readonly subjects: readonly string[];
  readonly sourceModelName: string;
  readonly targetModelName: string;
  readonly assumedHelpers?: string;
  /** Of the mappings and the models. */
  readonly digest: string;
  /** Absent from the results of the first release. */
  readonly extent?: PossibleCoverage;
}

export function settingsFrom(flags: Question): Settings {
  const options = optionsFrom(flags);
  return { implementation: implementationOf(flags), options };
}

export function summaryOf(
  flags: Question,
  { implementation, options: { model, targetModel } }: Settings,
): VerifySummary {
  const digest = digestOf(canonicalText([implementation, model.axioms, targetModel.axioms]));
  return {
    ...flags,
    subjects: implementation.names,
    sourceModelName: model.name,
    targetModelName: targetModel.name,
    assumedHelpers: implementation.helpers,
    digest,
    extent: extentOf(scopeOf(implementation), implementation.tables),
  };
}

function optionsFrom(flags: Question): Settings["options"] {
  const model = loadModel(flags.model ?? DEFAULT_SOURCE_MODEL, flags);
  const targetModel = loadModel(flags.targetModel ?? "arm", flags);
  if (languageOf(model) === "AArch64") {
    throw plainError(`--model is the model for C, such as c20 or rc11; did you mean --target-model ${model.name}?`);
  }
  if (languageOf(targetModel) === "C") {
    throw plainError(`--target-model is the model for AArch64; did you mean --model ${targetModel.name}?`);
  }
  if (flags.endian === "big") throw plainError("verify checks little-endian code only", "unsupported");
  return { ...runOptionsFrom({ ...flags, model: undefined }, [model, targetModel]), model, targetModel };
}
