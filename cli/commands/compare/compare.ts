import { plainError } from "../../../litmus/diagnostic.js";
import { type Both, mapBoth } from "../../../research/compare.js";
import { SearchSpace, type Slice, searchChoice } from "../../../research/search.js";
import { differingClauses } from "../../../research/steering/clauses.js";
import { DEFAULT_STEERED, type SteeredSlice, steeredSlices } from "../../../research/steering/search.js";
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
  const searchOption = flags.steered === undefined ? familyOption : "--steered";
  if (searchOption !== undefined && !flags.search) throw plainError(`${searchOption} needs --search`);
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
  if (flags.search) {
    const steered = flags.steered ?? (familyOption === undefined ? DEFAULT_STEERED : 0);
    return search({ models, options, choice: searchChoice(choiceFrom(engine)), steered }, summary, flags);
  }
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
  const { models, options, choice, steered } = settings;
  const space = new SearchSpace(choice);
  function* slices(): Generator<Slice | SteeredSlice> {
    yield* space.slices();
    yield* steeredSlices(models, choice, options, steered);
  }
  const clauses = differingClauses(models).map(({ name }) => name);
  return runCampaign(
    {
      command: "compare --search",
      job: new URL("./slice.js", import.meta.url),
      settings,
      summary: { ...summary, family: choice, steered, clauses },
      items: slices(),
      nameOf: (slice) => ("round" in slice ? "the steered tests" : `the tests of ${slice.size} accesses`),
      createReporter: createSearchReporter,
    },
    flags,
  );
}
