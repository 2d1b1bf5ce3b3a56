import type { Compiler } from "../../compiler/compiler.js";
import type { Helpers } from "../../compiler/linking/support.js";
import type { RunOptions } from "../../executor/options.js";
import { isMinOrMax, printOperation } from "../../litmus/c/operation.js";
import { printExpression } from "../../litmus/c/print.js";
import { machineFor } from "../../litmus/isa/features.js";
import { DEFAULT_LIMITS, type Limits, pastLimit } from "../../litmus/limits.js";
import { DEFAULT_HELPER_LIBRARY, type HelperLibrary, type HelperPath } from "../../litmus/outline-atomics.js";
import type { CTest, Literal } from "../../litmus/test.js";
import { assembleTest, type ThreadCode } from "../assembly.js";
import { culprits } from "../blame.js";
import { combinations, countCombinations } from "../combinations.js";
import { refuse } from "../lowering/assembler.js";
import type { MappingTable } from "../table/table.js";
import { type Blame, type CompiledTest, orReason, type Translation, type Translator } from "../translator.js";
import { Compilations } from "./compilations.js";
import { link, withResultsInArray } from "./linker.js";
import { passagesOf } from "./listing.js";
import { inlineRow, isReplaceable } from "./reference.js";
import { type Style, type ThreadSource, type Use, writeThread } from "./source.js";
import { memoryOf, type StaticMemory, type StaticSource, threadName, writeOverStatics } from "./statics.js";
import { type CompiledThread, threadOf } from "./thread.js";

/** Starting a compiler costs as much as checking some dozens of tests. */
const BATCH_SIZE = 250;

export interface CompilerOptions extends RunOptions {
  readonly helpers?: HelperLibrary;
  /** Has the compiler say which statement each instruction is for. */
  readonly withLines?: boolean;
}

/** The ways in which a test is written in C. */
interface Sources {
  readonly test: CTest;
  /** With pointers for parameters: as whole threads, and for several compilers with each operation in a wrapper. */
  readonly overPointers: readonly (readonly ThreadSource[])[];
  readonly overStatics: StaticSource;
}

/** One way to write a test's threads, and all that each of them may become on one path through the helpers. */
interface Build {
  readonly sources: readonly ThreadSource[];
  readonly versions: readonly (readonly CompiledThread[])[];
  readonly memory?: StaticMemory;
}

/** With several compilers, each whole thread comes from each of them, and then each atomic operation does. */
export function compilerTranslator(compilers: readonly Compiler[], options: CompilerOptions = {}): Translator {
  return new CompilerTranslator(compilers, options);
}

class CompilerTranslator implements Translator {
  readonly batchSize = BATCH_SIZE;
  readonly keepsOrders = true;
  private readonly compilers: readonly Compiler[];
  private readonly compilations: Compilations;
  private readonly limits: Limits;
  private readonly library: HelperLibrary;
  private readonly paths: readonly HelperPath[];

  constructor(compilers: readonly Compiler[], options: CompilerOptions) {
    this.compilers = compilers;
    this.compilations = new Compilations(compilers, options.withLines === true);
    this.limits = { ...DEFAULT_LIMITS, ...options.limits };
    this.library = options.helpers ?? DEFAULT_HELPER_LIBRARY;
    this.paths = machineFor(options).features.has("lse") ? ["lse", "exclusive"] : ["exclusive"];
  }

  translate(tests: readonly CTest[], library = this.library, replacing?: Style["replacing"]): Translation[] {
    const written = tests.map((test) => orReason(() => this.write(test, replacing)));
    this.compilations.compile(written.flatMap((sources) => ("reason" in sources ? [] : textsOf(sources))));
    return written.map((sources) => {
      if ("reason" in sources) return sources;
      const builds = orReason(() => this.paths.flatMap((path) => this.build(sources, { library, path })));
      if ("reason" in builds) return builds;
      const operations = sources.overPointers[0].flatMap(({ uses }) =>
        uses.map((use) => printOperation(use.operation)),
      );
      return { programs: this.programsOf(sources, builds), operations: [...new Set(operations)] };
    });
  }

  private write(test: CTest, replacing: Style["replacing"]): Sources {
    const styles = this.compilers.length > 1 ? [false, true] : [false];
    const overPointers = styles.map((wrapped) =>
      test.cores.map((_, core) => writeThread(test, core, { wrapped, replacing })),
    );
    const compares = overPointers[0].some(({ uses }) => uses.some(({ operation }) => isMinOrMax(operation.name)));
    if (compares && !this.compilers.every(({ hasMinMax }) => hasMinMax)) {
      refuse("the compiler has no __atomic_fetch_min or __atomic_fetch_max");
    }
    return { test, overPointers, overStatics: writeOverStatics(test, { replacing }) };
  }

  private build({ overPointers, overStatics }: Sources, helpers: Helpers): Build[] {
    const admit = (count: number): void => {
      if (count > this.limits.paths) refuse(pastLimit(this.limits, "paths", "ways to mix the compilers"));
    };
    const mixed = overPointers.map((sources) => {
      const versions = sources.map((source) => this.compilations.versionsOf(source, helpers, admit));
      admit(countCombinations(versions));
      return { sources, versions };
    });
    const sources = overStatics.threads;
    const wholes = this.compilations.routinesOf(overStatics.text).map((routine) => {
      const threads = sources.map(({ marked }, core) => {
        const linked = link({ ...routine, name: threadName(routine.name, overStatics.functions[core]) }, helpers);
        return threadOf(withResultsInArray(linked, marked.length), 0, marked.length);
      });
      const variables = threads.flatMap((thread) => thread.variables);
      return {
        sources,
        versions: threads.map((thread) => [thread]),
        memory: memoryOf(overStatics, routine, variables),
      };
    });
    return [...mixed, ...wholes];
  }

  private *programsOf(written: Sources, builds: readonly Build[]): Generator<CompiledTest> {
    const { test } = written;
    const lse2 = this.compilers.some((compiler) => compiler.lse2);
    const seen = new Set<string>();
    for (const { sources, versions, memory } of builds) {
      for (const threads of combinations(versions)) {
        const codes = threads.map((thread, core) => codeOf(thread, sources[core], memory));
        const starts = codes.map(({ inputs }) => [...inputs.values()].map((each) => Object.values(each)));
        const identity = [threads.map((thread) => thread.identity), starts, [...(memory?.lost ?? [])]].join("|");
        if (seen.has(identity) && !memory?.extra.length) continue;
        seen.add(identity);
        yield {
          ...assembleTest(test, codes, { lse2, memory }),
          listing: () =>
            threads.map((thread, core) => passagesOf(test.cores[core].body, thread, sources[core], memory?.rename)),
          blame: (reference, goesWrong) => this.blame(written, reference, goesWrong),
        };
      }
    }
  }

  private blame(
    { test, overPointers }: Sources,
    reference: MappingTable,
    goesWrong: (other: CompiledTest) => boolean,
  ): Blame {
    const isRight = ([translation]: Translation[]): boolean =>
      "programs" in translation && ![...translation.programs].some(goesWrong);
    const suspects = overPointers[0].flatMap(({ uses }, core) =>
      uses.filter(isReplaceable).map((use) => ({ ...use, core })),
    );
    const isCured = (replaced: readonly Use[]): boolean => {
      const replacing: Style["replacing"] = (use, operands) =>
        replaced.some(({ node }) => node === use.node) ? inlineRow(reference, use, operands) : undefined;
      return isRight(this.translate([test], this.library, replacing));
    };
    // Where either of two could take the blame, a read-modify-write does: there is more in it to get wrong.
    const isUpdate = ({ node }: Use): number => Number(node.kind === "update" || node.kind === "compare-exchange");
    suspects.sort((a, b) => isUpdate(a) - isUpdate(b));
    const faultyOperations = culprits(suspects, isCured).map(({ core, node, operation }) => {
      return { core, operation: printOperation(operation), c: printExpression(node) };
    });
    const isLibrarys =
      this.library !== DEFAULT_HELPER_LIBRARY && isRight(this.translate([test], DEFAULT_HELPER_LIBRARY));
    return { faultyOperations, faultyLibrary: isLibrarys ? this.library : undefined };
  }
}

function textsOf({ overPointers, overStatics }: Sources): string[] {
  const threads = overPointers
    .flat()
    .flatMap(({ text, wrappers }) => [text, ...wrappers.map((each) => each.definition)]);
  return [...threads, overStatics.text];
}

function codeOf(thread: CompiledThread, { inputs, marked }: ThreadSource, memory?: StaticMemory): ThreadCode {
  const addresses = memory ? thread.variables.map(memory.locationOf) : [];
  const starts = [...inputs, ...addresses.map((name): Literal => ({ kind: "address", name, offset: 0 }))];
  return {
    code: thread.code,
    inputs: new Map(thread.inputs.map((register, i) => [register, starts[i]])),
    outputs: new Map(marked.map((local) => [local, thread.outputs.filter((_, i) => marked[i] === local)])),
  };
}
