import { objectType } from "../litmus/c/operation.js";
import { bitsOf } from "../litmus/c/types.js";
import { accessesIn, substatements } from "../litmus/c/walk.js";
import type { CTest } from "../litmus/test.js";
import { type Counterexample, examine } from "./counterexample.js";
import type { Translator } from "./translator.js";
import { type VerifyOptions, verifyTests } from "./verdict.js";

/** Shrinking takes far longer than finding, and thousands of generated tests may fail for one reason. */
const MOST_EXAMINED = 20;

/** Turns failed tests into counterexamples to show. */
export class CounterexampleSet {
  readonly shown: Counterexample[] = [];
  private readonly translator: Translator;
  private readonly options: VerifyOptions;
  /** The operations of each counterexample that has been examined. */
  private readonly known: (readonly string[])[] = [];

  constructor(translator: Translator, options: VerifyOptions) {
    this.translator = translator;
    this.options = options;
  }

  /** Nothing if the test does not fail again, as when its time runs out. */
  add(test: CTest): Counterexample | undefined {
    const counterexample = this.examine(test);
    if (counterexample) this.shown.push(counterexample);
    return counterexample;
  }

  /** The same, but nothing for a test that seems to repeat an earlier one. */
  addIfNew(test: CTest): Counterexample | undefined {
    const operations = operationsOf(test);
    const repeats = this.known.some((earlier) => earlier.every((operation) => operations.includes(operation)));
    const counterexample = repeats || this.known.length >= MOST_EXAMINED ? undefined : this.examine(test);
    if (counterexample === undefined) return undefined;
    this.known.push(operationsOf(counterexample.source.test as CTest));
    const culprits = culpritsOf(counterexample);
    if (culprits !== "" && this.shown.some((earlier) => culpritsOf(earlier) === culprits)) return undefined;
    this.shown.push(counterexample);
    return counterexample;
  }

  private examine(test: CTest): Counterexample | undefined {
    const [verdict] = verifyTests([test], this.translator, this.options);
    return verdict.kind === "failed" ? examine(verdict, this.translator, this.options) : undefined;
  }
}

function culpritsOf({ faults = [], faultyOperations = [] }: Counterexample): string {
  const rows = faults.map(({ file, line }) => `${file}:${line}`);
  return [...new Set([...rows, ...faultyOperations.map(({ operation }) => operation)])].sort().join();
}

/** Leaves out relaxed loads and stores of up to 64 bits, which only carry the outcome. */
function operationsOf({ cores }: CTest): string[] {
  const body = cores.flatMap((thread) => thread.body);
  const fences = substatements(body).flatMap((node) => (node.kind === "fence" ? `fence ${node.order}` : []));
  const accesses = accessesIn(body).flatMap((access) => {
    const isWide = bitsOf(objectType(access)) === 128;
    if (!isWide && access.order === "relaxed" && (access.kind === "load" || access.kind === "store")) return [];
    return `${access.kind === "update" ? access.update : access.kind} ${access.order}${isWide ? " 128" : ""}`;
  });
  return [...fences, ...accesses];
}
