import type { Source } from "../../litmus/diagnostic.js";
import { DEFAULT_LIMITS } from "../../litmus/limits.js";
import { applyEdits } from "../../research/edit.js";
import { parseCosts } from "../../research/ordering/costs.js";
import type { Assurance, Revision } from "../../research/ordering/trials.js";
import { repair } from "../../research/repair.js";
import { repairsToJson, weakeningsToJson } from "../../research/text/json.js";
import { renderRepairs, renderWeakenings } from "../../research/text/revisions.js";
import { weaken } from "../../research/weaken.js";
import type { RepairFlags } from "../commands/repair/command.js";
import { runOptionsFrom } from "../engine.js";
import { fail } from "../exit.js";
import { readSource, writeFileAtomically } from "../files.js";
import { oneTest } from "../input.js";
import { jsonLine, note, print } from "../output.js";
import type { RevisionFlags } from "./options.js";

export function weakenTest(path: string, flags: RevisionFlags): void {
  const options = runOptionsFrom(flags);
  const { source, test } = oneTest(path, flags);
  const answer = weaken(test, { ...options, max: flags.max });
  const text = flags.format === "json" ? jsonLine(weakeningsToJson(answer, source)) : renderWeakenings(answer, source);
  finish(text, answer, answer.weakenings.at(0), source, flags);
}

export function repairTest(path: string, flags: RepairFlags): void {
  const options = runOptionsFrom(flags);
  const { all, max, limit: limits } = flags;
  const costs =
    flags.costs === undefined
      ? undefined
      : parseCosts(readSource(flags.costs, limits), { ...DEFAULT_LIMITS, ...limits });
  const { source, test, outcome } = oneTest(path, flags);
  const answer = repair(test, { ...options, outcome, costs, all, max });
  const text = flags.format === "json" ? jsonLine(repairsToJson(answer, source)) : renderRepairs(answer, source);
  finish(text, answer, answer.repairs.at(0), source, flags);
}

/** With `-o -` the changed test has standard output to itself, so that it can be piped to another command. */
function finish(
  text: string,
  { incomplete }: Assurance,
  first: Revision | undefined,
  source: Source,
  { output }: RevisionFlags,
): void {
  if (output === "-") note(text.trimEnd());
  else print(text);
  if (incomplete.length > 0) fail("incomplete");
  if (output === undefined) return;
  if (first === undefined) note("litmus: there is no change to apply, so no test was written");
  else if (output === "-") print(applyEdits(source.text, first.edits));
  else writeFileAtomically(output, applyEdits(source.text, first.edits));
}
