import { DEFAULT_BOUNDS } from "../../../generate/c/families.js";
import { generatedTests, type SuiteScope } from "../../../generate/c/suite.js";
import { plainError } from "../../../litmus/diagnostic.js";
import { findTests, type TestFile } from "../../input.js";
import type { VerifyFlags } from "./flags.js";

export interface Candidate extends TestFile {
  /** For a generated test, the description of its family. */
  readonly family?: string;
}

/** The named tests, or else the generated ones. */
export function testsFor(paths: readonly string[], flags: VerifyFlags, scope: SuiteScope): Iterable<Candidate> {
  const { threads = DEFAULT_BOUNDS.threads, accesses = DEFAULT_BOUNDS.accesses } = flags;
  return paths.length > 0 ? findTests(paths, flags.limit) : generatedTests(scope, { threads, accesses });
}

export function checkBounds(paths: readonly string[], { threads, accesses }: VerifyFlags): void {
  if (paths.length > 0 && (threads ?? accesses) !== undefined) {
    throw plainError("--threads and --accesses bound the generated tests, and none are generated when tests are named");
  }
}
