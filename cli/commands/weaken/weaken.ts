import { guardMemory } from "../../../batch/pool/guard.js";
import { weakeningsToJson } from "../../../research/text/json.js";
import { renderWeakenings } from "../../../research/text/revisions.js";
import { weaken } from "../../../research/weaken.js";
import { runOptionsFrom } from "../../engine.js";
import { oneTest } from "../../input.js";
import type { RevisionFlags } from "../../options.js";
import { jsonLine } from "../../output.js";
import { presentRevisions } from "../../revision.js";

export function weakenTest(path: string, flags: RevisionFlags): void {
  const options = runOptionsFrom(flags);
  const { source, test } = oneTest(path, flags);
  const answer = weaken(test, { ...options, max: flags.max }, guardMemory);
  const text = flags.format === "json" ? jsonLine(weakeningsToJson(answer, source)) : renderWeakenings(answer, source);
  presentRevisions(text, answer, answer.weakenings.at(0), source, flags);
}
