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
import type { Program, Translation, Translator } from "./translator.js";

export const DEFAULT_SOURCE_MODEL = "c20";

/** Plain data. `model` is the C model, by default `c20`. */
export interface VerifyOptions extends Omit<RunOptions, "verdictOnly"> {
  /** By default `arm`. */
  readonly targetModel?: Model;
}

/** A final state of a compiled program that its source does not have. */
export interface Failure {
  readonly kind: "failed";
  readonly test: CTest;
  readonly program: Program;
  /** For the `observedPlaces` of the C test. */
  readonly values: readonly FinalValue[];
  /** For those of the compiled test. */
  readonly compiledValues: readonly FinalValue[];
  /** The unrolling limit with which the compiled program got there. */
  readonly unroll: number;
}

/** Only `passed` says that every state of every compiled program is one of the source's. */
export type Verdict = { readonly programs: number } & (
  | Failure
  | { readonly kind: "passed" | "racy" }
  | { readonly kind: "incomplete" | "not-checked"; readonly reason: string }
);

/** A retry loop may go round once for each write that gets in its way, and each turn costs dearly, so turns are added one by one. */
const MOST_TURNS = 4;

/** Checks each test against all that it compiles to. Every state counts: a condition or a filter only names places. */
export function verifyTests(
  tests: readonly CTest[],
  translator: Translator,
  options: VerifyOptions = {},
  watcher?: Watcher,
): Verdict[] {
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
  return { ...options, model: options.targetModel, overlooksBufferedTurns: true };
}

/** A fault in the C test is thrown. One in a compiled program leaves the test not checked. */
export function judge(test: CTest, translation: Translation, options: VerifyOptions, watcher?: Watcher): Verdict {
  const source = run(test, sourceOptions(options), watcher);
  if (source.verdict === "undefined") return { kind: "racy", programs: 0 };
  if ("reason" in translation) return { kind: "not-checked", reason: translation.reason, programs: 0 };
  if (source.incomplete.length > 0) {
    return { kind: "incomplete", reason: `in C, ${describeShortfalls(source.incomplete)}`, programs: 0 };
  }
  const allowed = new Set(source.states.map(({ values }) => keyOf(values)));
  let programs = 0;
  let doubt: { readonly kind: "incomplete" | "not-checked"; readonly reason: string } | undefined;
  for (const program of translation.programs) {
    programs++;
    try {
      const translate = sourceValuesOf(program, test);
      const isForbidden = ({ values }: State): boolean => !allowed.has(keyOf(translate(values)));
      const { states, incomplete, unroll } = runCompiled(program, options, isForbidden, watcher);
      const found = states.find(isForbidden);
      if (found)
        return {
          kind: "failed",
          test,
          program,
          values: translate(found.values),
          compiledValues: found.values,
          unroll,
          programs,
        };
      if (incomplete.length > 0)
        doubt ??= { kind: "incomplete", reason: `in assembly, ${describeShortfalls(incomplete)}` };
      else if (states.length === 0 && allowed.size > 0)
        doubt ??= { kind: "not-checked", reason: "the compiled program never ends" };
      if (incomplete.includes("interrupted")) break;
    } catch (error) {
      if (!(error instanceof LitmusError)) throw error;
      const { kind, message } = error.diagnostic;
      doubt ??= { kind: kind === "limit" ? "incomplete" : "not-checked", reason: `in assembly, ${message}` };
    }
  }
  return { ...(doubt ?? { kind: "passed" }), programs };
}

function runCompiled(
  { test }: Program,
  options: VerifyOptions,
  isForbidden: (state: State) => boolean,
  watcher?: Watcher,
): Result & { readonly unroll: number } {
  for (let unroll = options.unroll ?? 0; ; unroll++) {
    const result = run(test, { ...targetOptions(options), unroll }, watcher);
    const isCut = result.incomplete.join() === "unroll" && !result.states.some(isForbidden);
    if (!isCut || unroll >= (options.unroll ?? MOST_TURNS)) return { ...result, unroll };
  }
}

function keyOf(values: readonly FinalValue[]): string {
  return values.join(" ");
}

/** Turns a final state of the compiled test into one of the C test. */
function sourceValuesOf({ test, holders }: Program, source: CTest): (values: readonly FinalValue[]) => FinalValue[] {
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
