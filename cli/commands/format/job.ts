import type { Job } from "../../../batch/pool/job.js";
import type { Diagnostic } from "../../../litmus/diagnostic.js";
import { formatTest } from "../../../litmus/format.js";
import type { ParseOptions } from "../../../litmus/parse.js";
import { sourceOf, type TestFile, testIn } from "../../input.js";

export interface Formatted {
  readonly text: string;
  readonly isChanged: boolean;
  readonly warnings?: readonly Diagnostic[];
}

export type FormatOutcome = Formatted | { readonly fault: Diagnostic };

export function createJob(options: ParseOptions): Job<TestFile, FormatOutcome> {
  return {
    run(file) {
      const source = sourceOf(file, options.limits);
      const text = formatTest(source.text, { ...options, name: source.name });
      return { text, isChanged: text !== source.text, warnings: testIn(source, options).warnings };
    },
    failed: (_, fault) => ({ fault }),
  };
}
