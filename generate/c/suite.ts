import { type Operation, printOperation } from "../../litmus/c/operation.js";
import type { Source } from "../../litmus/diagnostic.js";
import { cycleFamilies, type SuiteBounds } from "./families.js";
import { atomicityTests } from "./guarantees/atomicity.js";
import { actionOf, type Call, callsOf } from "./guarantees/call.js";
import { fenceTests, orderingTests, pairTests } from "./guarantees/ordering.js";
import { constantTest, progressTests } from "./guarantees/progress.js";
import { valueTests } from "./guarantees/values.js";
import { writeTest } from "./outline.js";

/** What the generator is told of the mapping or the compiler that its tests are for. */
export interface SuiteScope {
  readonly operations: readonly Operation[];
  /** The tests of these come first: they are where a fault is likeliest. */
  isSuspect(operation: Operation): boolean;
  /** The instructions that it becomes, but for their width and their arithmetic. */
  shapeOf(operation: Operation): string;
  /** Equal for operations that make the same accesses and barriers. */
  accessesOf(operation: Operation): string;
  /** Whether a weak compare-exchange may be compiled otherwise than a strong one. */
  readonly hasWeakForms: boolean;
  /** Whether the machine can load 128 bits atomically without storing. */
  readonly loadsWideConstants: boolean;
}

export interface GeneratedCTest extends Source {
  /** The description of its family. */
  readonly family: string;
}

/** The instruction, or a helper that has it. */
const CAS = /(?:\b|_)cas/i;

/** What `verify` checks when no test is named. docs/mappings.md describes each family. */
export function* generatedTests(scope: SuiteScope, bounds: SuiteBounds): Generator<GeneratedCTest> {
  yield* guaranteeTests(scope, "suspects");
  yield* guaranteeTests(scope, "others");
  for (const { description, outlines } of cycleFamilies(bounds)) {
    for (const outline of outlines()) yield { ...writeTest(outline), family: description };
  }
}

/** The tests of what each operation must guarantee. */
export function* guaranteeTests(scope: SuiteScope, of: "suspects" | "others"): Generator<GeneratedCTest> {
  const isSuspect = ({ operation }: Call): boolean => scope.isSuspect(operation);
  const isDue = (...calls: readonly Call[]): boolean => calls.some(isSuspect) === (of === "suspects");
  // Of the calls with one shape, the first is searched, and a suspect comes before any other.
  const all = scope.operations
    .flatMap(callsOf)
    .filter(({ comparison }) => scope.hasWeakForms || !comparison?.weak)
    .sort((a, b) => Number(isSuspect(b)) - Number(isSuspect(a)));
  const accesses = all.filter(({ operation }) => operation.name !== "fence");
  const usual = firstOfEach(accesses, ({ operation, comparison }) => [printOperation(operation), comparison?.weak]);
  const shapeOf = (call: Call): unknown[] => {
    const { operation, comparison } = call;
    return [scope.shapeOf(operation), kindOf(call), operation.order, operation.unused, comparison];
  };
  function* family(
    description: string,
    calls: readonly Call[],
    tests: (call: Call) => Iterable<Source>,
  ): Generator<GeneratedCTest> {
    for (const call of calls) if (isDue(call)) for (const test of tests(call)) yield { ...test, family: description };
  }

  yield* family("values: boundary and random operands, and the bytes beside", usual, valueTests);
  const racers = firstOfEach(usual, (call) => [shapeOf(call), call.operation.width]);
  yield* family("atomicity: each operation against a racing access", racers, atomicityTests);
  const ordering = "ordering: each guarantee of each order, with fences on either side";
  const fences = all.filter(({ operation }) => operation.name === "fence");
  yield* family(ordering, fences, ({ operation }) => fenceTests(operation.order));
  yield* family(ordering, firstOfEach(accesses, shapeOf), (call) =>
    orderingTests(call, !call.comparison && call.operation.name !== "load" && CAS.test(scope.shapeOf(call.operation))),
  );
  for (const [writer, reader] of sequentialPairs(usual, scope)) {
    if (!isDue(writer, reader)) continue;
    for (const test of pairTests(writer, reader))
      yield { ...test, family: "ordering: each seq_cst write before each seq_cst read" };
  }
  yield* family("progress: waiting and retrying, and loads of const objects", usual, function* (call) {
    yield* progressTests(call);
    const { name, width } = call.operation;
    if (name === "load" && (width < 128 || scope.loadsWideConstants)) yield constantTest(call);
  });
}

/** Calls of one kind have the same tests. */
function kindOf(call: Call): string {
  const action = actionOf(call);
  const { name, width } = call.operation;
  const family = action === "load" || action === "store" || action === "compare" ? action : name.split("_")[0];
  return `${family} ${width === 128}`;
}

function* sequentialPairs(calls: readonly Call[], scope: SuiteScope): Generator<readonly [writer: Call, reader: Call]> {
  const sequential = calls.filter(({ operation, comparison }) => operation.order === "seq_cst" && !comparison?.weak);
  const distinct = firstOfEach(sequential, (call) => [scope.accessesOf(call.operation), kindOf(call)]);
  for (const writer of distinct.filter(({ operation }) => operation.name !== "load")) {
    // A store and a reduction release, and need no help from what comes before them.
    for (const reader of distinct) if (!reader.operation.name.startsWith("store")) yield [writer, reader];
  }
}

function firstOfEach(calls: readonly Call[], keyOf: (call: Call) => readonly unknown[]): Call[] {
  const firsts = new Map<string, Call>();
  for (const call of calls) {
    const key = JSON.stringify(keyOf(call));
    if (!firsts.has(key)) firsts.set(key, call);
  }
  return [...firsts.values()];
}
