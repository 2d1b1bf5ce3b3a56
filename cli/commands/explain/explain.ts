import { guardMemory } from "../../../batch/pool/guard.js";
import { explain } from "../../../viz/explain/explain.js";
import { explanationToJson } from "../../../viz/explain/json.js";
import { renderExplanation } from "../../../viz/explain/text.js";
import { runOptionsFrom } from "../../engine.js";
import { fail } from "../../exit.js";
import { oneTest } from "../../input.js";
import { jsonLine, print, wantsColour } from "../../output.js";
import type { ExplainFlags } from "./flags.js";

export function explainTest(path: string, flags: ExplainFlags): void {
  const options = runOptionsFrom(flags);
  const { test, outcome } = oneTest(path, flags);
  const explanation = explain(test, { ...options, outcome, exhaustive: flags.exhaustive, watcher: guardMemory });
  if (flags.format === "json") print(jsonLine(explanationToJson(explanation)));
  else print(renderExplanation(explanation, { colour: wantsColour() }));
  if (explanation.incomplete.length > 0) fail("incomplete");
}
