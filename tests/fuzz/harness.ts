// A longer run: FUZZ_RUNS=100000 FUZZ_SEED=7 npx vitest run tests/fuzz
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatDiagnostic, LitmusError } from "../../litmus/diagnostic.js";
import { mutationsOf } from "./mutation.js";

const numRuns = Number(process.env.FUZZ_RUNS ?? 200);
const seed = Number(process.env.FUZZ_SEED ?? 1);

/** `use` accepts each of the samples. */
export type Target = [name: string, samples: string[], use: (text: string) => unknown];

export function fuzz(targets: Target[]) {
  const timeout = 60_000 + numRuns * 100;
  test.each(targets)("mutated %s raise only our own diagnostics", { timeout }, async (_, samples, use) => {
    for (const sample of samples) await use(sample);
    const outcomes = new Set<string>();
    const survives = async (text: string) => {
      try {
        await use(text);
        outcomes.add("accepted");
      } catch (error) {
        if (!(error instanceof LitmusError)) throw error;
        expect(formatDiagnostic(error.diagnostic)).not.toMatch(/\bNaN\b|\[object /);
        outcomes.add("refused");
      }
    };
    await fc.assert(fc.asyncProperty(mutationsOf(samples), survives), { numRuns, seed });
    expect(outcomes).toEqual(new Set(["accepted", "refused"]));
  });
}
