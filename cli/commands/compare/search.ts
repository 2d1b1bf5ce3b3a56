import { PartReader } from "../../../batch/part.js";
import { tuneForManyItems } from "../../../batch/pool/tuning.js";
import { inspect } from "../../../batch/system.js";
import { plainError, unlessRefused } from "../../../litmus/diagnostic.js";
import { languageOf } from "../../../model/language.js";
import type { Model } from "../../../model/model.js";
import type { Both } from "../../../research/compare.js";
import { describeBound, type FamilySlice, SearchSpace, searchChoice } from "../../../research/search.js";
import { differingClauses } from "../../../research/steering/clauses.js";
import { DEFAULT_STEERED, type SteeredSlice, steeredSlices } from "../../../research/steering/search.js";
import { describeSteered } from "../../../research/text/findings.js";
import { SUCCESSION_HEADING, shortestNames, successionRow } from "../../../research/text/succession.js";
import { runCampaign } from "../../campaign/campaign.js";
import type { CreateReporter } from "../../campaign/reporter.js";
import { loadModel, runOptionsFrom } from "../../engine.js";
import { print } from "../../output.js";
import { choiceFrom, familyOptionIn } from "../generate/family.js";
import { createReporter, reporterOf } from "./findings.js";
import type { CompareFlags } from "./flags.js";
import type { SearchSettings } from "./slice.js";

export async function search(names: readonly string[], flags: CompareFlags): Promise<void> {
  const engine = { ...flags, model: undefined };
  const models = names.map((name) => loadModel(name, flags));
  const options = runOptionsFrom(engine, models);
  const isUnsteered = resumesUnsteered(flags);
  const steered = flags.steered ?? (familyOptionIn(flags) === undefined && !isUnsteered ? DEFAULT_STEERED : 0);
  const choice = searchChoice(choiceFrom(engine));
  const space = new SearchSpace(choice);
  const forC = models.find((model) => languageOf(model) === "C");
  if (forC !== undefined) throw plainError(`--search makes AArch64 tests, and the model ${forC.name} is for C tests`);
  // The pool sees only a few slices, but each is many small tests.
  tuneForManyItems();

  function searchPair(pair: Both<Model>, createReporter: CreateReporter): Promise<void> {
    function* slices(): Generator<FamilySlice | SteeredSlice> {
      yield* space.slices();
      yield* steeredSlices(clauses.length === 0 ? 0 : steered);
    }
    const clauses = differingClauses(pair).map(({ name }) => name);
    return runCampaign(
      {
        command: "compare --search",
        job: new URL("./slice.js", import.meta.url),
        settings: { models: pair, options, choice, steered } satisfies SearchSettings,
        summary: {
          ...options,
          models: pair,
          expectSame: flags.expectSame,
          family: choice,
          ...(!isUnsteered && { steered, clauses }),
        },
        items: slices(),
        nameOf: (slice) => ("round" in slice ? "the steered tests" : `the tests of ${slice.size} accesses`),
        createReporter,
      },
      flags,
    );
  }

  if (!flags.table) return searchPair([models[0], models[1]], createReporter);
  if (flags.shard !== undefined || flags.results !== undefined || flags.format !== "pretty")
    throw plainError(
      "--table prints Markdown from one run: for --shard, --results or JSON, compare two models at a time",
    );
  const labels = shortestNames(names);
  print(SUCCESSION_HEADING);
  let isInterrupted = false;
  for (let i = 1; i < models.length && !isInterrupted; i++) {
    await searchPair([models[i - 1], models[i]], () =>
      reporterOf(flags.expectSame, (findings, complete) => {
        isInterrupted = !complete;
        return successionRow(findings, [labels[i - 1], labels[i]], complete);
      }),
    );
  }
  const bound = [...describeBound(choice), ...(steered > 0 ? [describeSteered(steered, "up to ")] : [])];
  print(`\nThe bound of each search:\n\n${bound.map((line) => `- ${line}\n`).join("")}`);
}

/** A file that version 0.1.0 began is finished as that would have, with the family alone. */
function resumesUnsteered({ resume, results, steered }: CompareFlags): boolean {
  if (!resume || results === undefined || steered !== undefined || !inspect(results)?.isFile()) return false;
  const part = unlessRefused(() => new PartReader(results));
  part?.close();
  return part !== undefined && !("steered" in part.header.settings);
}
