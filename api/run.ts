import type { RunOptions as EngineOptions, Watcher } from "../executor/options.js";
import type { Result } from "../executor/result.js";
import { run as runTest } from "../executor/run.js";
import type { Model, Test } from "./read.js";
import { engineOptions, parsedTest } from "./unwrap.js";

export interface RunOptions extends Omit<EngineOptions, "model"> {
  /** A shipped model's name, or a model from `compileModel`. */
  readonly model?: string | Model;
  readonly watcher?: Watcher;
}

export function run(test: Test, options: RunOptions = {}): Result {
  return runTest(parsedTest(test), engineOptions(options), options.watcher);
}
