import { guardMemory } from "../../../batch/pool/guard.js";
import { repair } from "../../../research/repair.js";
import { repairsToJson } from "../../../research/text/json.js";
import { renderRepairs } from "../../../research/text/revisions.js";
import { runOptionsFrom } from "../../engine.js";
import { oneTest } from "../../input.js";
import { jsonLine } from "../../output.js";
import { presentRevisions } from "../../revision.js";
import { costsFrom } from "./costs.js";
import type { RepairFlags } from "./flags.js";

export function repairTest(path: string, flags: RepairFlags): void {
  const options = runOptionsFrom(flags);
  const { all, max } = flags;
  const costs = costsFrom(flags);
  const { source, test, outcome } = oneTest(path, flags);
  const answer = repair(test, { ...options, outcome, costs, all, max }, guardMemory);
  const text = flags.format === "json" ? jsonLine(repairsToJson(answer, source)) : renderRepairs(answer, source);
  presentRevisions(text, answer, answer.repairs.at(0), source, flags);
}
