import type { RunOptions, Watcher } from "../executor/options.js";
import type { FinalValue, Result, State } from "../executor/result.js";
import { run } from "../executor/run.js";
import { isSigned } from "../litmus/c/types.js";
import { LitmusError, plainError } from "../litmus/diagnostic.js";
import { observedPlaces, placeKey, placesOf } from "../litmus/places.js";
import type { CTest } from "../litmus/test.js";
import type { Model } from "../model/model.js";
import { shippedModel } from "../model/shipped.js";
import { describeShortfalls } from "../viz/text/words.js";
import { constantsOf, findStore } from "./constants.js";
import { withAtomicStars } from "./races.js";
import type { CompiledTest, Translation, Translator } from "./translator.js";

export const DEFAULT_SOURCE_MODEL = "c20";

/** Plain data. `model` is the C model, by default `c20`. */
export interface VerifyOptions extends Omit<RunOptions, "verdictOnly"> {
  /** By default `arm`. */
  readonly targetModel?: Model;
}

/** What a compiled program does that its source does not. */
export type Symptom =
  | {
      readonly symptom: "outcome";
      /** For the `observedPlaces` of the C test. One that the compiled test does not hold has none. */
      readonly values: readonly (FinalValue | undefined)[];
      /** For those of the compiled test. */
      readonly compiledValues: readonly FinalValue[];
    }
  | { readonly symptom: "hang" | "const-store"; readonly description: string };

export type FailedTest = Symptom & {
  readonly kind: "failed";
  readonly test: CTest;
  readonly program: CompiledTest;
};

interface Doubt {
  readonly kind: "incomplete" | "not-checked";
  readonly reason: string;
}

/** Only `passed` says that no compiled program does anything that the source does not. */
export type MappingVerdict = { readonly programs: number } & (
  | FailedTest
  | Doubt
  | { readonly kind: "passed" }
  | {
      readonly kind: "racy";
      /** There would be no race if `*x` were atomic where x points to an atomic type, as it is in C. */
      readonly onlyByStar: boolean;
    }
);

/** Checks each test against all that it compiles to. Every state counts: a condition or a filter only names places. */
export function verifyTests(
  tests: readonly CTest[],
  translator: Translator,
  options: VerifyOptions = {},
  watcher?: Watcher,
): MappingVerdict[] {
  const unconditional = tests.map(withoutCondition);
  const translations = translator.translate(unconditional);
  return unconditional.map((test, i) => judge(test, translations[i], options, watcher));
}

/** The test as `judge` and a translator take it: it observes what it named, and asks nothing. */
export function withoutCondition(test: CTest): CTest {
  const filtered = test.filter === undefined ? [] : placesOf(test.filter);
  const locations = observedPlaces({ ...test, locations: [...test.locations, ...filtered] });
  const condition = { quantifier: "exists", proposition: { kind: "constant", holds: true } } as const;
  return { ...test, locations, condition, filter: undefined };
}

export function sourceOptions({
  model = shippedModel(DEFAULT_SOURCE_MODEL),
  unroll,
  timeout,
  limits,
}: VerifyOptions): RunOptions {
  return { model, unroll, timeout, limits };
}

export function targetOptions(options: VerifyOptions): RunOptions {
  return { ...options, model: options.targetModel };
}

/** A fault in the C test is thrown. One in a compiled program leaves the test not checked. */
export function judge(
  test: CTest,
  translation: Translation,
  options: VerifyOptions,
  watcher?: Watcher,
): MappingVerdict {
  const runSource = (each: CTest): Result => run(each, sourceOptions(options), watcher);
  const source = runSource(test);
  if (source.verdict === "undefined") {
    const asInC = withAtomicStars(test);
    const again = asInC && runSource(asInC);
    return { kind: "racy", onlyByStar: again?.incomplete.length === 0 && again.verdict !== "undefined", programs: 0 };
  }
  if ("reason" in translation) return { kind: "not-checked", reason: translation.reason, programs: 0 };
  if (source.incomplete.length > 0) {
    return { kind: "incomplete", reason: `in C, ${describeShortfalls(source.incomplete)}`, programs: 0 };
  }
  const whole = new Set(source.states.map(({ values }) => keyOf(values)));
  const allowedIn = ({ holders }: CompiledTest): ReadonlySet<string> =>
    holders.every((places) => places.length > 0)
      ? whole
      : new Set(source.states.map(({ values }) => keyOf(values.map((value, i) => holders[i][0] && value))));
  const constants = constantsOf(test).filter((name) => !findStore(test, [name], sourceOptions(options), watcher));
  let programs = 0;
  let doubt: Doubt | undefined;
  for (const program of translation.programs) {
    programs++;
    try {
      const translate = sourceValuesOf(program, test);
      const allowed = allowedIn(program);
      const isForbidden = ({ values }: State): boolean => !allowed.has(keyOf(translate(values)));
      const compiled = run(program.test, targetOptions(options), watcher);
      const { states, incomplete } = compiled;
      const found = states.find(isForbidden);
      const symptom: Symptom | undefined = found
        ? { symptom: "outcome", values: translate(found.values), compiledValues: found.values }
        : (hangOf(compiled, source) ?? constStoreOf(program, constants, targetOptions(options), watcher));
      if (symptom) return { kind: "failed", test, program, programs, ...symptom };
      if (incomplete.length > 0)
        doubt ??= { kind: "incomplete", reason: `in assembly, ${describeShortfalls(incomplete)}` };
      if (incomplete.includes("interrupted")) break;
    } catch (error) {
      if (!(error instanceof LitmusError)) throw error;
      const { kind, message } = error.diagnostic;
      doubt ??= { kind: kind === "limit" ? "incomplete" : "not-checked", reason: `in assembly, ${message}` };
    }
  }
  return { ...(doubt ?? { kind: "passed" }), programs };
}

/** A thread that can wait for ever in C may do so when compiled. */
function hangOf(compiled: Result, source: Result): Symptom | undefined {
  const hang = compiled.hangs.find(({ core }) => !source.hangs.some((other) => other.core === core));
  if (hang === undefined) return undefined;
  const description = `P${hang.core} can wait for ever at ${hang.instruction}. In C it always ends.`;
  return { symptom: "hang", description };
}

function constStoreOf(
  { test }: CompiledTest,
  constants: readonly string[],
  options: RunOptions,
  watcher?: Watcher,
): Symptom | undefined {
  const store = findStore(test, constants, options, watcher);
  if (store === undefined) return undefined;
  const { core, text, location } = store;
  const description = `P${core} stores to the const object ${location} with ${text}, which faults if that lies in read-only memory. The C program only loads it.`;
  return { symptom: "const-store", description };
}

function keyOf(values: readonly (FinalValue | undefined)[]): string {
  return values.join(" ");
}

/** Turns a final state of the compiled test into one of the C test. */
function sourceValuesOf(
  { test, holders }: CompiledTest,
  source: CTest,
): (values: readonly FinalValue[]) => (FinalValue | undefined)[] {
  const keys = observedPlaces(test).map(placeKey);
  const indices = holders.map((places) => places.map((place) => keys.indexOf(placeKey(place))));
  const signed = observedPlaces(source).map(
    (place) =>
      place.kind === "register" &&
      source.cores[place.core].locals.some(({ name, type }) => name === place.name && isSigned(type)),
  );
  return (values) =>
    indices.map(([low, high], i) => {
      if (high === undefined) return values[low];
      const [lowBits, highBits] = [values[low], values[high]];
      if (typeof lowBits !== "bigint" || typeof highBits !== "bigint") {
        throw plainError("half of a 128-bit local looks like an address", "unsupported");
      }
      const bits = (highBits << 64n) | lowBits;
      return signed[i] ? BigInt.asIntN(128, bits) : bits;
    });
}
