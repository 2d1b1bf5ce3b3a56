import { LitmusError } from "../litmus/diagnostic.js";
import type { AArch64Test, CTest, Place } from "../litmus/test.js";
import type { MappingTable } from "./table/table.js";

/** A way to compile C tests: mapping tables, or real compilers. */
export interface Translator {
  /** How many tests it would like in one call. */
  readonly batchSize: number;
  /** Shrinking then weakens no order: a compiler may go wrong in another way at another order. */
  readonly keepsOrders?: boolean;
  /** One answer for each test, in order. `observedPlaces(test)` must survive; the condition means nothing here. */
  translate(tests: readonly CTest[]): Translation[];
}

/** Every program that the test may become (several, where mappings are mixed), with its operations by `printOperation`; or why it cannot be checked. */
export type Translation =
  { readonly programs: Iterable<CompiledTest>; readonly operations?: readonly string[] } | { readonly reason: string };

/** What `work` gives, or the message of the `LitmusError` that it raises. */
export function orReason<T>(work: () => T): T | { readonly reason: string } {
  try {
    return work();
  } catch (error) {
    if (error instanceof LitmusError) return { reason: error.diagnostic.message };
    throw error;
  }
}

/** A compiled test. `assembleTest`, in assembly.ts, builds its first two fields. */
export interface CompiledTest {
  /** It observes just the places below, and says `Variant=lse2` if it counts on FEAT_LSE2. */
  readonly test: AArch64Test;
  /** For each of the C test's `observedPlaces`, the one place that holds it; two for its low and high 64 bits; or none, if an optimiser did away with it. */
  readonly holders: readonly (readonly Place[])[];
  /** For each thread, its C beside its assembly. */
  listing(): readonly (readonly Passage[])[];
  /** What is at fault, found by asking whether programs with the rows of `reference` in its place go wrong too. */
  blame(reference: MappingTable, goesWrong: (other: CompiledTest) => boolean): Blame;
}

/** A list is empty if nothing can be singled out. */
export interface Blame {
  /** For tables. */
  readonly faults?: readonly FaultyRow[];
  /** For compilers. */
  readonly faultyOperations?: readonly FaultyOperation[];
  /** The library of outline-atomics helpers, if the fault is in that and not in the compiler's code. */
  readonly faultyLibrary?: string;
}

export interface FaultyOperation {
  readonly core: number;
  /** Such as `load seq_cst 32`. */
  readonly operation: string;
  /** The call, in C. */
  readonly c: string;
}

/** Some lines of C and the lines of assembly that they became. It may be a whole thread. */
export interface Passage {
  readonly c: readonly string[];
  readonly assembly: readonly string[];
}

export interface FaultyRow {
  readonly file: string;
  readonly line: number;
  /** What the test used the row for, such as `load seq_cst 32`. */
  readonly operation: string;
  readonly instructions: readonly string[];
}
