// From what a program gives the API to what the engine takes.
import type { RunOptions as EngineOptions } from "../executor/options.js";
import { plainError } from "../litmus/diagnostic.js";
import { parseProposition } from "../litmus/parse.js";
import type { Test as ParsedTest, Proposition } from "../litmus/test.js";
import type { Model as CompiledModel } from "../model/model.js";
import { shippedModel } from "../model/shipped.js";
import type { Model, Test } from "./read.js";

export function parsedTest(test: Test): ParsedTest {
  if ((test as Partial<ParsedTest> | undefined)?.cores !== undefined) return test as ParsedTest;
  throw plainError("a test is needed here, as parse() gives it");
}

export function compiledModel(model: string | Model): CompiledModel {
  if (typeof model === "string") return shippedModel(model);
  if ((model as Partial<CompiledModel> | undefined)?.axioms !== undefined) return model as CompiledModel;
  throw plainError("a model is needed here: a shipped one's name, or what compileModel() gives");
}

export function engineOptions<Options extends { readonly model?: string | Model }>(
  options: Options,
): Omit<Options, "model"> & Pick<EngineOptions, "model"> {
  return { ...options, model: options.model === undefined ? undefined : compiledModel(options.model) };
}

export function outcomeIn(
  test: ParsedTest,
  { outcome, limits }: { readonly outcome?: string } & Pick<EngineOptions, "limits">,
): Proposition | undefined {
  return outcome === undefined ? undefined : parseProposition(outcome, test, { limits });
}

/** Refuses each given number that is not whole and in the range. */
export function checkCounts(counts: Readonly<Record<string, number | undefined>>, least = 1, most = Infinity): void {
  for (const [name, count] of Object.entries(counts)) {
    if (count === undefined || (Math.floor(count) === count && count >= least && count <= most)) continue;
    throw plainError(
      `${name} must be a whole number, ${most === Infinity ? `${least} or more` : `from ${least} to ${most}`}`,
    );
  }
}
