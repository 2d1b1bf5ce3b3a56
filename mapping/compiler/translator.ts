import type { RunOptions } from "../../executor/options.js";
import { printStatement } from "../../litmus/c/print.js";
import { machineFor } from "../../litmus/isa/features.js";
import { DEFAULT_LIMITS, pastLimit } from "../../litmus/limits.js";
import type { HelperPath } from "../../litmus/outline-atomics.js";
import type { CTest } from "../../litmus/test.js";
import { assembleTest, type ThreadCode } from "../assembly.js";
import { combinations, countCombinations } from "../combinations.js";
import { refuse } from "../lowering/assembler.js";
import { orReason, type Program, type Translation, type Translator } from "../translator.js";
import type { Compiler } from "./compiler.js";
import { type ThreadSource, writeThread } from "./source.js";
import type { CompiledThread } from "./thread.js";
import { markOn } from "./unit.js";
import { Workshop } from "./workshop.js";

/** Starting a compiler costs as much as checking some dozens of tests. */
const BATCH_SIZE = 250;

/** One way to write a test's threads, and all that each of them may become on one path through the helpers. */
interface Build {
  readonly sources: readonly ThreadSource[];
  readonly versions: readonly (readonly CompiledThread[])[];
}

/** With several compilers, each whole thread comes from each of them, and then each atomic operation does. */
export function compilerTranslator(compilers: readonly Compiler[], options: RunOptions = {}): Translator {
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const lse2 = compilers.some((compiler) => compiler.lse2);
  const paths: HelperPath[] = machineFor(options).features.has("lse") ? ["lse", "exclusive"] : ["exclusive"];
  const styles = compilers.length > 1 ? [{ wrapped: false }, { wrapped: true }] : [{ wrapped: false }];
  const workshop = new Workshop(compilers);

  function admit(count: number): void {
    if (count > limits.paths) refuse(pastLimit(limits, "paths", "ways to mix the compilers"));
  }

  function build(sources: readonly ThreadSource[], path: HelperPath): Build {
    const versions = sources.map((source) => workshop.versionsOf(source, path, admit));
    admit(countCombinations(versions));
    return { sources, versions };
  }

  function translate(tests: readonly CTest[]): Translation[] {
    const written = tests.map((test) =>
      orReason(() => styles.map((style) => test.cores.map((_, core) => writeThread(test, core, style)))),
    );
    workshop.compile(written.flatMap((ways) => ("reason" in ways ? [] : ways.flat())));
    return written.map((ways, i) => {
      if ("reason" in ways) return ways;
      const builds = orReason(() => ways.flatMap((sources) => paths.map((path) => build(sources, path))));
      return "reason" in builds
        ? builds
        : {
            programs: programsOf(tests[i], builds, lse2),
            operations: [...new Set(ways[0].flatMap((source) => source.operations))],
          };
    });
  }

  return { batchSize: BATCH_SIZE, keepsOrders: true, translate };
}

function* programsOf(test: CTest, builds: readonly Build[], lse2: boolean): Generator<Program> {
  const seen = new Set<string>();
  for (const { sources, versions } of builds) {
    for (const threads of combinations(versions)) {
      const identity = threads.map((thread) => thread.identity).join("|");
      if (seen.has(identity)) continue;
      seen.add(identity);
      const codes = threads.map((thread, core) => codeOf(thread, sources[core]));
      const listing: Program["listing"] = () =>
        threads.map((thread, core) => [
          { c: test.cores[core].body.flatMap(printStatement), assembly: listingOf(thread, sources[core]) },
        ]);
      yield { ...assembleTest(test, codes, { lse2 }), listing };
    }
  }
}

function codeOf({ code, inputs, outputs }: CompiledThread, source: ThreadSource): ThreadCode {
  const { marked } = source;
  return {
    code,
    inputs: new Map(inputs.map((register, i) => [register, source.inputs[i]])),
    outputs: new Map(marked.map((local) => [local, outputs.filter((_, i) => marked[i] === local)])),
  };
}

/** Each mark says which local it is for, and under which name the outcome shows it. */
function listingOf({ listing, outputs }: CompiledThread, { marked }: ThreadSource): string[] {
  return listing.map((line) => {
    const mark = markOn(line);
    if (mark === undefined) return line;
    const { index, register } = mark;
    const alias = outputs[index] === register.toUpperCase() ? "" : `, shown as ${outputs[index]}`;
    return `// ${valueName(marked, index)} is in ${register}${alias}`;
  });
}

function valueName(marked: readonly string[], index: number): string {
  const local = marked[index];
  if (marked[index + 1] === local) return `the low half of ${local}`;
  return marked[index - 1] === local ? `the high half of ${local}` : local;
}
