import { DEFAULT_BOUNDS, testFamilies } from "../../../generate/c/families.js";
import { writeTest } from "../../../generate/c/outline.js";
import { plainError } from "../../../litmus/diagnostic.js";
import { findTests, type TestFile } from "../../input.js";
import type { VerifyFlags } from "./flags.js";

export interface Candidate extends TestFile {
  /** For a generated test, the description of its family. */
  readonly family?: string;
}

/** The named tests, or else the generated ones. */
export function testsFor(paths: readonly string[], flags: VerifyFlags): Iterable<Candidate> {
  return paths.length > 0 ? findTests(paths, flags.limit) : generatedTests(flags);
}

function* generatedTests(flags: VerifyFlags): Generator<Candidate> {
  const { threads = DEFAULT_BOUNDS.threads, accesses = DEFAULT_BOUNDS.accesses } = flags;
  for (const { description, outlines } of testFamilies({ threads, accesses })) {
    for (const outline of outlines()) yield { ...writeTest(outline), family: description };
  }
}

export function checkBounds(paths: readonly string[], { threads, accesses }: VerifyFlags): void {
  if (paths.length > 0 && (threads ?? accesses) !== undefined) {
    throw plainError("--threads and --accesses bound the generated tests, and none are generated when tests are named");
  }
}
