import type { FinalValue } from "../executor/result.js";
import { parse } from "../litmus/parse.js";
import { observedPlaces } from "../litmus/places.js";
import { printTest } from "../litmus/print.js";
import type { Literal, Test } from "../litmus/test.js";
import { explain } from "../viz/explain/explain.js";
import type { Explanation } from "../viz/explain/explanation.js";
import { NOWHERE } from "./assembly.js";
import { READ_ONLY_MAPPING, REFERENCE_MAPPING } from "./blame.js";
import { shrink } from "./shrink.js";
import { shippedMapping } from "./table/parse.js";
import type { Blame, Passage, Translator } from "./translator.js";
import { type FailedTest, judge, sourceOptions, targetOptions, type VerifyOptions } from "./verdict.js";

/** One side of a counterexample. With an explanation, its test has the outcome as its condition. */
interface Side {
  readonly test: Test;
  readonly explanation?: Explanation;
}

/** A shrunk test, and something that its compiled program does and C forbids. */
export interface Counterexample extends Blame {
  /** The name of the test that it was shrunk from, which it keeps. */
  readonly name: string;
  readonly symptom: FailedTest["symptom"];
  /** For any symptom but an outcome, which has explanations instead. */
  readonly description?: string;
  readonly listing: readonly (readonly Passage[])[];
  readonly source: Side;
  readonly compiled: Side;
}

export function examine(failure: FailedTest, translator: Translator, options: VerifyOptions = {}): Counterexample {
  const smallest = shrink(failure, translator, options);
  const { test, program, symptom } = smallest;
  const goesWrong = (other: FailedTest["program"]): boolean => {
    const verdict = judge(test, { programs: [other] }, options);
    return verdict.kind === "failed" && verdict.symptom === symptom;
  };
  const reference = shippedMapping(symptom === "const-store" ? READ_ONLY_MAPPING : REFERENCE_MAPPING);
  const common = {
    name: test.name,
    symptom,
    listing: program.listing(),
    ...program.blame(reference, goesWrong),
  };
  if (smallest.symptom !== "outcome") {
    return { ...common, description: smallest.description, source: { test }, compiled: { test: program.test } };
  }
  const source = explain(askingFor(test, smallest.values, options), sourceOptions(options));
  const compiled = explain(askingFor(program.test, smallest.compiledValues, options), targetOptions(options));
  return {
    ...common,
    source: { test: source.test, explanation: source },
    compiled: { test: compiled.test, explanation: compiled },
  };
}

/** The test with one final state as its condition, read from its own text so that positions point into that. */
function askingFor(test: Test, values: readonly (FinalValue | undefined)[], { limits }: VerifyOptions): Test {
  const operands = observedPlaces(test).flatMap((place, i) => {
    const value = values[i];
    return value === undefined ? [] : ({ kind: "equals", place, value: literalOf(value), position: NOWHERE } as const);
  });
  const condition = { quantifier: "exists", proposition: { kind: "and", operands } } as const;
  return parse(printTest({ ...test, locations: [], condition }), { name: test.name, limits });
}

function literalOf(value: FinalValue): Literal {
  if (typeof value === "bigint") return { kind: "integer", value };
  if (typeof value !== "string") return { kind: "list", items: value.map(literalOf) };
  const [name, offset = "0"] = value.split(/(?=[+-])/);
  return { kind: "address", name, offset: Number(offset) };
}
