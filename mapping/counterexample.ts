import type { FinalValue } from "../executor/result.js";
import { parse } from "../litmus/parse.js";
import { observedPlaces } from "../litmus/places.js";
import { printTest } from "../litmus/print.js";
import type { Literal, Test } from "../litmus/test.js";
import { explain } from "../viz/explain/explain.js";
import type { Explanation } from "../viz/explain/explanation.js";
import { NOWHERE } from "./assembly.js";
import { shrink } from "./shrink.js";
import type { FaultyRow, Passage, Translator } from "./translator.js";
import { type Failure, judge, sourceOptions, targetOptions, type VerifyOptions } from "./verdict.js";

/** A shrunk test, and an outcome of its compiled program that C forbids. */
export interface Counterexample {
  /** The name of the test that it was shrunk from, which it keeps. */
  readonly name: string;
  readonly listing: readonly (readonly Passage[])[];
  /** Absent for a real compiler, and empty if no row is to blame. */
  readonly faults?: readonly FaultyRow[];
  /** Why C forbids the outcome. Its `test` is the C test, with the outcome as its condition. */
  readonly source: Explanation;
  /** Why the machine allows it. Its `test` is the compiled one, likewise. */
  readonly compiled: Explanation;
}

export function examine(failure: Failure, translator: Translator, options: VerifyOptions = {}): Counterexample {
  const { test, program, values, compiledValues, unroll } = shrink(failure, translator, options);
  const goesWrong = (other: Failure["program"]): boolean =>
    judge(test, { programs: [other] }, options).kind === "failed";
  return {
    name: test.name,
    listing: program.listing(),
    faults: program.blame?.(goesWrong),
    source: explain(askingFor(test, values, options), sourceOptions(options)),
    compiled: explain(askingFor(program.test, compiledValues, options), {
      ...targetOptions(options),
      unroll,
    }),
  };
}

/** The test with one final state as its condition, read from its own text so that positions point into that. */
function askingFor(test: Test, values: readonly FinalValue[], { limits }: VerifyOptions): Test {
  const operands = observedPlaces(test).map(
    (place, i) => ({ kind: "equals", place, value: literalOf(values[i]), position: NOWHERE }) as const,
  );
  const condition = { quantifier: "exists", proposition: { kind: "and", operands } } as const;
  return parse(printTest({ ...test, locations: [], condition }), { name: test.name, limits });
}

function literalOf(value: FinalValue): Literal {
  if (typeof value === "bigint") return { kind: "integer", value };
  if (typeof value !== "string") return { kind: "list", items: value.map(literalOf) };
  const [name, offset = "0"] = value.split(/(?=[+-])/);
  return { kind: "address", name, offset: Number(offset) };
}
