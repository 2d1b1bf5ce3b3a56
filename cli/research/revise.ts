import type { Source } from "../../litmus/diagnostic.js";
import { DEFAULT_LIMITS } from "../../litmus/limits.js";
import { parse, parseProposition } from "../../litmus/parse.js";
import type { Test } from "../../litmus/test.js";
import { applyEdits } from "../../research/edit.js";
import { parseCosts } from "../../research/ordering/costs.js";
import type { Assurance, Revision } from "../../research/ordering/trials.js";
import { repair } from "../../research/repair.js";
import { repairsToJson, weakeningsToJson } from "../../research/text/json.js";
import { renderRepairs, renderWeakenings } from "../../research/text/revisions.js";
import { weaken } from "../../research/weaken.js";
import type { RepairFlags } from "../commands/repair.js";
import { runOptionsFrom } from "../engine.js";
import { fail } from "../exit.js";
import { readSource, writeFileAtomically } from "../files.js";
import { oneSource } from "../input.js";
import { note, print, warn } from "../output.js";
import type { RevisionFlags } from "./options.js";

export function weakenTest(path: string, flags: RevisionFlags): void {
  const options = runOptionsFrom(flags);
  const { source, test } = load(path, flags);
  const answer = weaken(test, { ...options, max: flags.max });
  print(flags.format === "json" ? jsonLine(weakeningsToJson(answer, source)) : renderWeakenings(answer, source));
  finish(answer, answer.weakenings.at(0), source, flags);
}

export function repairTest(path: string, flags: RepairFlags): void {
  const options = runOptionsFrom(flags);
  const { all, max, limit: limits } = flags;
  const costs =
    flags.costs === undefined
      ? undefined
      : parseCosts(readSource(flags.costs, limits), { ...DEFAULT_LIMITS, ...limits });
  const { source, test } = load(path, flags);
  const outcome =
    flags.outcome === undefined ? undefined : parseProposition(flags.outcome, test, { name: "--outcome", limits });
  const answer = repair(test, { ...options, outcome, costs, all, max });
  print(flags.format === "json" ? jsonLine(repairsToJson(answer, source)) : renderRepairs(answer, source));
  finish(answer, answer.repairs.at(0), source, flags);
}

/** The source is kept as it was saved, so that edits keep its line endings. */
function load(path: string, { limit: limits }: RevisionFlags): { source: Source; test: Test } {
  const source = oneSource(path, limits);
  const test = parse(source.text, { name: source.name, limits });
  test.warnings?.forEach(warn);
  return { source, test };
}

function jsonLine(value: object): string {
  return `${JSON.stringify(value)}\n`;
}

function finish(
  { incomplete }: Assurance,
  first: Revision | undefined,
  source: Source,
  { output }: RevisionFlags,
): void {
  if (incomplete.length > 0) fail("incomplete");
  if (output === undefined) return;
  if (first === undefined) note(`litmus: there is no change to apply, so ${output} was not written`);
  else writeFileAtomically(output, applyEdits(source.text, first.edits));
}
