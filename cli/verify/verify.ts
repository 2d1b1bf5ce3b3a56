import { diagnosticOf } from "../../executor/pool/fault.js";
import { runPool } from "../../executor/pool/pool.js";
import { plainError, printable } from "../../litmus/diagnostic.js";
import { machineFor } from "../../litmus/isa/features.js";
import { type Report, renderCounterexample, renderSummary, reportToJson } from "../../mapping/report.js";
import { Summary } from "../../mapping/summary.js";
import { DEFAULT_SOURCE_MODEL, type VerifyOptions } from "../../mapping/verdict.js";
import type { Model } from "../../model/model.js";
import { SHIPPED_MODELS } from "../../model/shipped.js";
import type { VerifyFlags } from "../commands/verify.js";
import { loadModel, runOptionsFrom } from "../engine.js";
import { fail } from "../exit.js";
import { print, report, wantsColour } from "../output.js";
import { ProgressLine } from "../progress.js";
import { untilStopped } from "../signals.js";
import { Casebook } from "./casebook.js";
import { CaseFolder } from "./folder.js";
import { readCTest, type VerifyOutcome, type VerifySettings } from "./job.js";
import { subjectOf, translatorFor } from "./subject.js";
import { type Candidate, checkBounds, inBatches, testsFor } from "./tests.js";

const C_MODELS = ["c20", "rc11"];

export async function verify(paths: readonly string[], flags: VerifyFlags): Promise<void> {
  checkBounds(paths, flags);
  const options = optionsFrom(flags);
  const subject = subjectOf(flags);
  const translator = translatorFor(subject, options.limits);
  const folder = flags.out === undefined ? undefined : new CaseFolder(flags.out);
  const casebook = new Casebook(translator, options);
  const summary = new Summary();
  const families = new Map<string, number>();

  function show(file: Candidate): void {
    try {
      const test = readCTest(file, options.limits);
      const counterexample = file.family === undefined ? casebook.add(test) : casebook.addIfNew(test);
      if (counterexample === undefined) return;
      if (flags.format === "pretty") print(renderCounterexample(counterexample, { colour: wantsColour() }));
      folder?.save(counterexample);
    } catch (error) {
      report(diagnosticOf(error));
    }
  }

  /** Says whether to go on. */
  function take(file: Candidate, outcome: VerifyOutcome): boolean {
    if ("error" in outcome) {
      report(outcome.error);
      summary.add({ name: file.name, kind: "not-checked", reason: "the test could not be run", programs: 0 });
      return true;
    }
    summary.add(outcome);
    if (file.family !== undefined) families.set(file.family, (families.get(file.family) ?? 0) + 1);
    if (outcome.kind !== "failed") return true;
    show(file);
    return file.family === undefined || flags.keepGoing === true;
  }

  const batches = inBatches(testsFor(paths, flags), translator.batchSize);
  const end = await checkAll(batches, { subject, options }, flags, summary, take);
  const whole: Report = {
    subjects: subject.names,
    sourceModel: options.model.name,
    targetModel: options.targetModel.name,
    families: Array.from(families, ([description, tests]) => ({ description, tests })),
    shard: flags.shard,
    summary,
    counterexamples: casebook.shown,
    end,
  };
  print(flags.format === "json" ? `${JSON.stringify(reportToJson(whole))}\n` : printable(renderSummary(whole)));
  if (summary.counts.failed > 0) fail("unexpected");
  if (summary.doubts.length > 0 || end === "interrupted") fail("incomplete");
}

function optionsFrom(flags: VerifyFlags): VerifyOptions & { readonly model: Model; readonly targetModel: Model } {
  const model = loadModel(flags.model ?? DEFAULT_SOURCE_MODEL, flags);
  const targetModel = loadModel(flags.targetModel ?? "arm", flags);
  if (SHIPPED_MODELS.includes(model.name) && !C_MODELS.includes(model.name)) {
    throw plainError(
      `--model is the model for C, ${C_MODELS.join(" or ")}; did you mean --target-model ${model.name}?`,
    );
  }
  if (C_MODELS.includes(targetModel.name)) {
    throw plainError(`--target-model is the model for AArch64; did you mean --model ${targetModel.name}?`);
  }
  const options = { ...runOptionsFrom({ ...flags, model: undefined }), model, targetModel };
  // A bad --arch is refused once, and not for each test.
  machineFor(options);
  return options;
}

async function checkAll(
  batches: Iterable<readonly Candidate[]>,
  settings: VerifySettings,
  { jobs }: VerifyFlags,
  summary: Summary,
  take: (file: Candidate, outcome: VerifyOutcome) => boolean,
): Promise<Report["end"]> {
  const line = new ProgressLine();
  const onProgress = (): void => line.update(() => `${summary.tests} tests checked, ${summary.counts.failed} failed`);
  const job = new URL("./job.js", import.meta.url);
  return untilStopped(async (signal) => {
    try {
      const pool = runPool<readonly Candidate[], VerifyOutcome[]>(batches, { job, settings, jobs, signal, onProgress });
      for await (const { item, outcome } of pool) {
        if (!item.every((file, i) => take(file, outcome[i]))) return "counterexample";
      }
      return signal.aborted ? "interrupted" : "complete";
    } finally {
      line.clear();
    }
  });
}
