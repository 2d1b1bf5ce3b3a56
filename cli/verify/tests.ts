import { plainError } from "../../litmus/diagnostic.js";
import { DEFAULT_BOUNDS, testFamilies } from "../../mapping/generated/families.js";
import { writeTest } from "../../mapping/generated/outline.js";
import type { VerifyFlags } from "../commands/verify.js";
import { findTests, type TestFile } from "../input.js";
import { inShard, WHOLE } from "../shard.js";

export interface Candidate extends TestFile {
  /** For a generated test, the description of its family. */
  readonly family?: string;
}

/** This shard's share of the named tests, or else of the generated ones. */
export function* testsFor(paths: readonly string[], flags: VerifyFlags): Generator<Candidate> {
  const { shard = WHOLE, threads = DEFAULT_BOUNDS.threads, accesses = DEFAULT_BOUNDS.accesses } = flags;
  let index = 0;
  for (const file of findTests(paths, flags.limit)) if (inShard(shard, index++)) yield file;
  if (paths.length > 0) return;
  for (const { description, outlines } of testFamilies({ threads, accesses })) {
    for (const outline of outlines()) if (inShard(shard, index++)) yield { ...writeTest(outline), family: description };
  }
}

export function checkBounds(paths: readonly string[], { threads, accesses }: VerifyFlags): void {
  if (paths.length > 0 && (threads ?? accesses) !== undefined) {
    throw plainError("--threads and --accesses bound the generated tests, and none are generated when tests are named");
  }
}

export function* inBatches<T>(items: Iterable<T>, size: number): Generator<T[]> {
  let batch: T[] = [];
  for (const item of items) {
    if (batch.push(item) < size) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}
