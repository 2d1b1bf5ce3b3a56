// The whole public API; docs/api.md describes it. Tests and models are opaque here, so that their insides can change.
import type { RunOptions as EngineOptions, Watcher } from "./executor/options.js";
import type { Result, Verdict } from "./executor/result.js";
import { run as runTest } from "./executor/run.js";
import type { Source } from "./litmus/diagnostic.js";
import type { Limits } from "./litmus/limits.js";
import { parseProposition, parse as parseTest } from "./litmus/parse.js";
import type { Test as ParsedTest } from "./litmus/test.js";
import { type CompileOptions, compileModel as compileCat } from "./model/cat/compile.js";
import type { Model as CompiledModel } from "./model/model.js";
import { shippedModel } from "./model/shipped.js";
import { explain as explainTest } from "./viz/explain/explain.js";
import { renderExplanation } from "./viz/explain/text.js";

export type { FinalValue, Result, Shortfall, State, Verdict } from "./executor/result.js";
export { type Diagnostic, LitmusError } from "./litmus/diagnostic.js";

export type Test = Pick<ParsedTest, "name" | "language" | "warnings">;

export type Model = Pick<CompiledModel, "name" | "title">;

export interface ReadOptions {
  /** The file name that errors give. */
  readonly name?: string;
  readonly limits?: Partial<Limits>;
}

export interface RunOptions extends Omit<EngineOptions, "model" | "overlooksBufferedTurns"> {
  /** A shipped model's name, or a model from `compileModel`. */
  readonly model?: string | Model;
  readonly watcher?: Watcher;
}

export function parse(text: string, options: ReadOptions = {}): Test {
  return parseTest(text, options);
}

export function compileModel(text: string, options: ReadOptions & Pick<CompileOptions, "resolveInclude"> = {}): Model {
  const source: Source = { name: options.name ?? "<model>", text };
  return compileCat(source, options);
}

export function run(test: Test, options: RunOptions = {}): Result {
  return runTest(test as ParsedTest, engineOptions(options), options.watcher);
}

/** Says why the test's condition, or `outcome` in the same syntax, is allowed or forbidden. */
export function explain(
  test: Test,
  options: RunOptions & { readonly outcome?: string } = {},
): { readonly verdict: Verdict; readonly text: string } {
  const parsed = test as ParsedTest;
  const outcome = options.outcome === undefined ? undefined : parseProposition(options.outcome, parsed);
  const explanation = explainTest(parsed, { ...engineOptions(options), outcome });
  return { verdict: explanation.verdict, text: renderExplanation(explanation) };
}

function engineOptions(options: RunOptions): EngineOptions {
  const { model } = options;
  return { ...options, model: typeof model === "string" ? shippedModel(model) : (model as CompiledModel | undefined) };
}
