import { parse, parseProposition } from "../litmus/parse.js";
import { explain } from "../viz/explain/explain.js";
import { explanationToJson } from "../viz/explain/json.js";
import { renderExplanation } from "../viz/explain/text.js";
import type { ExplainFlags } from "./commands/explain.js";
import { runOptionsFrom } from "./engine.js";
import { fail } from "./exit.js";
import { oneSource } from "./input.js";
import { print, wantsColour, warn } from "./output.js";

export function explainTest(path: string, flags: ExplainFlags): void {
  const options = runOptionsFrom(flags);
  const { limits } = options;
  const { name, text } = oneSource(path, limits);
  const test = parse(text, { name, limits });
  test.warnings?.forEach(warn);
  const outcome =
    flags.outcome === undefined ? undefined : parseProposition(flags.outcome, test, { name: "--outcome", limits });
  const explanation = explain(test, { ...options, outcome, exhaustive: flags.exhaustive });
  if (flags.format === "json") print(`${JSON.stringify(explanationToJson(explanation))}\n`);
  else print(renderExplanation(explanation, { colour: wantsColour() }));
  if (explanation.incomplete.length > 0) fail("incomplete");
}
