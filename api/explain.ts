import type { ExplanationData } from "../viz/explain/data.js";
import { explain as explainTest } from "../viz/explain/explain.js";
import { explanationToJson } from "../viz/explain/json.js";
import { renderExplanation } from "../viz/explain/text.js";
import type { Test } from "./read.js";
import type { RunOptions } from "./run.js";
import { engineOptions, outcomeIn, parsedTest } from "./unwrap.js";

export interface ExplainOptions extends RunOptions {
  /** A proposition to explain in place of the test's condition, such as `1:X0=1`. */
  readonly outcome?: string;
  /** Examine every candidate and list every cycle, however long it takes. */
  readonly exhaustive?: boolean;
}

export interface Explanation extends ExplanationData {
  /** What `litmus explain` prints. */
  readonly text: string;
}

/** Says why the test's condition, or `outcome`, is allowed or forbidden. */
export function explain(test: Test, options: ExplainOptions = {}): Explanation {
  const parsed = parsedTest(test);
  const explanation = explainTest(parsed, { ...engineOptions(options), outcome: outcomeIn(parsed, options) });
  return { ...explanationToJson(explanation), text: renderExplanation(explanation) };
}
