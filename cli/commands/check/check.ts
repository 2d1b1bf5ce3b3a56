import { guardMemory } from "../../../batch/pool/guard.js";
import { readAssembly } from "../../../compiler/assembly/reader.js";
import { openCompiler } from "../../../compiler/compiler.js";
import { compileFile, findCompiler, isAssembly } from "../../../compiler/program.js";
import type { Progress } from "../../../executor/options.js";
import { SHIPPED_MODELS, shippedModel } from "../../../model/shipped.js";
import { loadProgram } from "../../../program/load.js";
import { type ProgramReport, renderReport, reportToJson } from "../../../program/report.js";
import { checkProgram, type ProgramVerdict } from "../../../program/verdict.js";
import { counted } from "../../../viz/text/words.js";
import { runOptionsFrom } from "../../engine.js";
import { fail } from "../../exit.js";
import { readSource } from "../../files.js";
import { jsonLine, print } from "../../output.js";
import { ProgressLine } from "../../progress.js";
import type { CheckFlags } from "./flags.js";

/** For each run that only says more about a fault that has been found. */
const SECONDS_FOR_DETAIL = 2;

export function checkFiles(files: readonly string[], flags: CheckFlags): void {
  const { model, unroll, timeout, limits } = runOptionsFrom(flags);
  const sources = files.map((file) => readSource(file, limits));
  const compiler =
    flags.cc !== undefined ? openCompiler(flags.cc) : files.every(isAssembly) ? undefined : findCompiler();
  const passed = [
    ...(flags.define ?? []).map((macro) => `-D${macro}`),
    ...(flags.include ?? []).map((folder) => `-I${folder}`),
  ];
  const image = loadProgram(
    sources.map((source) => (compiler ? compileFile(compiler, source, passed) : readAssembly(source))),
  );
  const options = { model, unroll, timeout, limits, hasLse2: compiler?.lse2 ?? false };
  const progress = new ProgressLine();
  const watcher = (now: Progress): boolean => {
    progress.update(() => counted(now.executions, "execution"));
    return guardMemory(now);
  };
  const result = checkProgram(image, options, watcher);
  const verdictUnder = (name: string): ProgramVerdict["verdict"] =>
    checkProgram(image, { ...options, model: shippedModel(name), timeout: SECONDS_FOR_DETAIL }, watcher).verdict;
  const sc = result.counterexample && model === undefined ? verdictUnder("sc") : undefined;
  const under = sc && { sc, "arm-rcsc": sc === "safe" ? verdictUnder("arm-rcsc") : undefined };
  progress.clear();
  const assumesArmLike = flags.model !== undefined && !SHIPPED_MODELS.includes(flags.model);
  const report: ProgramReport = { ...result, files, compiler: compiler?.command, under, assumesArmLike };
  print(flags.format === "json" ? jsonLine(reportToJson(report)) : renderReport(report));
  if (result.verdict !== "safe") fail(result.verdict === "unknown" ? "incomplete" : "unexpected");
}
