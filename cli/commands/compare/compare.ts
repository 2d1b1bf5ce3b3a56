import { plainError } from "../../../litmus/diagnostic.js";
import { type Both, mapBoth } from "../../../research/compare.js";
import { runCampaign } from "../../campaign/campaign.js";
import { loadModel, runOptionsFrom } from "../../engine.js";
import { findTests, fingerprintOf } from "../../input.js";
import { familyOptionIn } from "../generate/family.js";
import type { CompareFlags } from "./flags.js";
import type { CompareSettings } from "./job.js";
import { compareLogFiles } from "./logs.js";
import { createReporter } from "./reporter.js";
import { search } from "./search.js";

export async function compare(paths: readonly string[], flags: CompareFlags): Promise<void> {
  const familyOption = familyOptionIn(flags);
  const searchOption = flags.table ? "--table" : flags.steered === undefined ? familyOption : "--steered";
  if (searchOption !== undefined && !flags.search) throw plainError(`${searchOption} needs --search`);
  if (flags.model === undefined && !flags.search && paths.length === 2)
    return compareLogFiles([paths[0], paths[1]], flags);
  if (flags.model === undefined || (flags.table ? flags.model.length < 2 : flags.model.length !== 2))
    throw plainError("give two models, as in --model arm --model arm-rcsc, or else two logs");
  if (flags.search && paths.length > 0) throw plainError("--search makes its own tests, so name none");
  if (!flags.search && paths.length === 0) throw plainError("name some tests, or add --search to have them generated");
  if (flags.search) return search(flags.model, flags);
  const names: Both<string> = [flags.model[0], flags.model[1]];
  const models = mapBoth(names, (name) => loadModel(name, flags));
  const options = runOptionsFrom({ ...flags, model: undefined }, models);
  const summary = { ...options, models, expectSame: flags.expectSame };
  await runCampaign(
    {
      command: "compare",
      job: new URL("./job.js", import.meta.url),
      settings: { models, options } satisfies CompareSettings,
      summary,
      items: findTests(paths, options.limits),
      fingerprint: (file) => fingerprintOf(file, options.limits),
      nameOf: (file) => file.name,
      createReporter,
    },
    flags,
  );
}
