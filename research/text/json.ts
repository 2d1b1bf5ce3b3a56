import type { Source } from "../../litmus/diagnostic.js";
import { valueToJson } from "../../viz/text/json.js";
import type { Change, Revision } from "../ordering/trials.js";
import type { Repairs } from "../repair.js";
import type { Refusal, Weakenings } from "../weaken.js";
import { diffOf } from "./revisions.js";

/** These list the fields one by one, because they are stored formats. */
export function repairsToJson(answer: Repairs, source: Source): object {
  const { name, model, outcome, status, removedHangs, remainingHangs, more, incomplete, assumesMonotone } = answer;
  const repairs = answer.repairs.map((repair) => ({ cost: repair.cost, ...revisionToJson(repair, source) }));
  return {
    format: "litmus-repairs",
    version: 1,
    name,
    model,
    outcome,
    status,
    ...(removedHangs.length + remainingHangs.length > 0 && { removedHangs, remainingHangs }),
    repairs,
    more,
    incomplete,
    assumesMonotone,
  };
}

export function weakeningsToJson(answer: Weakenings, source: Source): object {
  const { name, model, places, more, incomplete, assumesMonotone } = answer;
  const weakenings = answer.weakenings.map((weakening) => ({
    ...revisionToJson(weakening, source),
    refused: weakening.refused.map(refusalToJson),
  }));
  const refused = answer.refused.map(refusalToJson);
  return {
    format: "litmus-weakenings",
    version: 1,
    name,
    model,
    places,
    weakenings,
    more,
    refused,
    incomplete,
    assumesMonotone,
  };
}

function revisionToJson(revision: Revision, source: Source): object {
  return { changes: revision.changes.map(changeToJson), edits: revision.edits, diff: diffOf(source, revision) };
}

function changeToJson({ core, position: { line, column }, kind, instruction, code, alternative }: Change): object {
  return { core, line, column, kind, instruction, code, alternative };
}

function refusalToJson({ change, adds }: Refusal): object {
  return {
    change: changeToJson(change),
    adds: adds.kind === "state" ? { ...adds, values: adds.values.map(valueToJson) } : adds,
  };
}
