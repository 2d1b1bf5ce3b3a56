import { modelFor } from "../executor/run.js";
import { checkDrawOptions, type DrawOptions, illustrate, nothingToDraw } from "../viz/draw/draw.js";
import type { Picture } from "../viz/draw/picture.js";
import { explain } from "../viz/explain/explain.js";
import type { Model, Test } from "./read.js";
import { engineOptions, outcomeIn, parsedTest } from "./unwrap.js";

type Options = Omit<DrawOptions, "model" | "outcome"> & { readonly model?: string | Model; readonly outcome?: string };

/** The one that `litmus draw` would write. */
export function pictureOf(test: Test, options: Options): Picture {
  const parsed = parsedTest(test);
  const engine = { ...engineOptions(options), outcome: outcomeIn(parsed, options) };
  checkDrawOptions(parsed, modelFor(parsed, engine), engine);
  const explanation = explain(parsed, engine);
  const [picture] = illustrate(explanation, engine);
  if (picture === undefined) throw nothingToDraw(explanation);
  return picture;
}
