import type { Result } from "../../../executor/result.js";
import type { Diagnostic } from "../../../litmus/diagnostic.js";
import type { Kind } from "../../../litmus/kinds.js";
import { renderHerd } from "../../../viz/text/herd.js";
import type { ResultJson } from "../../../viz/text/json.js";
import { observationOf } from "../../../viz/text/observation.js";
import { renderPretty } from "../../../viz/text/pretty.js";
import { wantsColour } from "../../output.js";

/** How a result stands to the kinds file. `met` is null when the search stopped too soon to tell. */
export interface Expectation {
  readonly kind: Kind;
  readonly met: boolean | null;
}

interface Answered {
  readonly file: string;
  readonly expected?: Expectation;
  readonly warnings?: readonly Diagnostic[];
}

/** What is stored of a test. */
interface Stored extends Answered {
  readonly result: ResultJson;
}

/** When nothing is stored, the thread that ran a test renders it too, since text is far cheaper to send. */
interface Rendered extends Answered {
  readonly result: Pick<Result, "name" | "verdict" | "incomplete">;
  readonly text: string;
}

export type RunOutcome = Stored | Rendered | { readonly file: string; readonly error: Diagnostic };

export type TextStyle = "herd" | "plain" | "colour";

export function textStyle(format: string): TextStyle {
  if (format === "herd") return "herd";
  return wantsColour() ? "colour" : "plain";
}

export function render(result: Result, style: TextStyle, hasCondition = true): string {
  return style === "herd" ? renderHerd(result) : renderPretty(result, { colour: style === "colour", hasCondition });
}

export function expectationOf(result: Result, kind: Kind): Expectation {
  if (result.verdict === "undefined") return { kind, met: false };
  const { someTrue, someFalse } = observationOf(result);
  const found = kind === "Require" ? someFalse : someTrue;
  return { kind, met: found === undefined ? null : found === (kind === "Allow") };
}
