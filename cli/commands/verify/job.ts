import { diagnosticOf } from "../../../batch/pool/fault.js";
import type { Job } from "../../../batch/pool/job.js";
import { type Diagnostic, errorAt, type Source } from "../../../litmus/diagnostic.js";
import type { Limits } from "../../../litmus/limits.js";
import { parse } from "../../../litmus/parse.js";
import type { CTest } from "../../../litmus/test.js";
import { type Finding, findingOf } from "../../../mapping/summary.js";
import { judge, type VerifyOptions, withoutCondition } from "../../../mapping/verdict.js";
import { faultIn, sourceOf, type TestFile } from "../../input.js";
import { type Implementation, translatorFor } from "./implementation.js";
import type { Candidate } from "./tests.js";

export interface VerifySettings {
  readonly implementation: Implementation;
  readonly options: VerifyOptions;
}

/** What is wrong with the test itself. */
interface Fault {
  readonly name: string;
  readonly error: Diagnostic;
}

interface Origin {
  readonly family?: string;
  /** Only for a test that failed. */
  readonly source?: Source;
  readonly warnings?: readonly Diagnostic[];
}

export type VerifyOutcome = (Finding & Origin) | Fault;

export function readCTest(file: TestFile, limits?: Partial<Limits>): CTest {
  const source = sourceOf(file, limits);
  const test = parse(source.text, { name: source.name, limits });
  if (test.language === "C") return withoutCondition(test);
  throw errorAt(source, { line: 1, column: 1 }, "verify takes C tests, and this one is in AArch64 assembly");
}

function faultOf(file: TestFile, error: Diagnostic): Fault {
  return { name: file.name, error: faultIn(file, error) };
}

function attempt<T>(file: TestFile, work: () => T): T | Fault {
  try {
    return work();
  } catch (error) {
    return faultOf(file, diagnosticOf(error));
  }
}

/** An item is as many tests as the translator likes to compile at once. */
export function createJob({ implementation, options }: VerifySettings): Job<readonly Candidate[], VerifyOutcome[]> {
  const translator = translatorFor(implementation, options);
  return {
    run(files, watcher) {
      const read = files.map((file) => attempt(file, () => readCTest(file, options.limits)));
      const translations = translator.translate(read.filter((test): test is CTest => !("error" in test)));
      let next = 0;
      return read.map((test, i) => {
        if ("error" in test) return test;
        const translation = translations[next++];
        return attempt(files[i], () => {
          const finding = findingOf(test.name, judge(test, translation, options, watcher), translation);
          const source = finding.kind === "failed" ? test.source : undefined;
          return { ...finding, family: files[i].family, source, warnings: test.warnings };
        });
      });
    },
    failed: (files, error) => files.map((file) => faultOf(file, error)),
  };
}
