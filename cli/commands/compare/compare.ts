import { plainError } from "../../../litmus/diagnostic.js";
import { type Both, mapBoth } from "../../../research/compare.js";
import { SearchSpace, searchChoice } from "../../../research/search.js";
import { runCampaign } from "../../campaign/campaign.js";
import { loadModel, runOptionsFrom } from "../../engine.js";
import { findTests, fingerprintOf } from "../../input.js";
import { choiceFrom, familyOptionIn } from "../generate/family.js";
import { createReporter as createSearchReporter } from "./findings.js";
import type { CompareFlags } from "./flags.js";
import type { CompareSettings } from "./job.js";
import { compareLogFiles } from "./logs.js";
import { createReporter } from "./reporter.js";
import type { SearchSettings } from "./slice.js";

export async function compare(paths: readonly string[], flags: CompareFlags): Promise<void> {
  const familyOption = familyOptionIn(flags);
  if (familyOption !== undefined && !flags.search) throw plainError(`${familyOption} needs --search`);
  if (flags.model === undefined && !flags.search && paths.length === 2)
    return compareLogFiles([paths[0], paths[1]], flags);
  if (flags.model?.length !== 2)
    throw plainError("give two models, as in --model arm --model arm-rcsc, or else two logs");
  if (flags.search && paths.length > 0) throw plainError("--search makes its own tests, so name none");
  if (!flags.search && paths.length === 0) throw plainError("name some tests, or add --search to have them generated");
  const names: Both<string> = [flags.model[0], flags.model[1]];
  const engine = { ...flags, model: undefined };
  const options = runOptionsFrom(engine);
  const models = mapBoth(names, (name) => loadModel(name, flags));
  const summary = { ...options, models, expectSame: flags.expectSame };
  if (flags.search) return search({ models, options, choice: searchChoice(choiceFrom(engine)) }, summary, flags);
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

function search(settings: SearchSettings, summary: object, flags: CompareFlags): Promise<void> {
  return runCampaign(
    {
      command: "compare --search",
      job: new URL("./slice.js", import.meta.url),
      settings,
      summary: { ...summary, family: settings.choice },
      items: new SearchSpace(settings.choice).slices(),
      nameOf: ({ size }) => `the tests of ${size} accesses`,
      createReporter: createSearchReporter,
    },
    flags,
  );
}
