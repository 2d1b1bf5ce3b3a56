import type { Compiler } from "../../compiler/compiler.js";
import { itemsOf } from "../../compiler/object.js";
import { type Call, callsOf } from "../../generate/c/guarantees/call.js";
import { TestWriter, typeOf } from "../../generate/c/guarantees/writer.js";
import type { SuiteScope } from "../../generate/c/suite.js";
import { ALL_OPERATIONS, isMinOrMax, isReduction, type Operation } from "../../litmus/c/operation.js";
import { parse } from "../../litmus/parse.js";
import type { CTest } from "../../litmus/test.js";
import { type CompiledText, compileAll } from "./batch.js";
import { writeThread } from "./source.js";

/** An access that is not to the stack, a barrier, a branch or a call. */
const ORDERS_SOMETHING = /\[(?!sp|x29)|^(?:d[ms]b|isb|clrex|[ct]bn?z|b\.?[a-z]{0,2}) /;
const ATOMIC_OPERATOR = /(ld|st)(?:add|clr|eor|set|[su]m(?:ax|in))/g;

/** What to generate for a mix of compilers. Which operations are alike is learnt by compiling each one by itself. */
export function compilerScope(compilers: readonly Compiler[]): SuiteScope {
  const hasMinMax = compilers.every((compiler) => compiler.hasMinMax);
  const operations = ALL_OPERATIONS.filter(({ name }) => !isReduction(name) && (hasMinMax || !isMinOrMax(name)));
  let shapes: ReadonlyMap<Operation, string> | undefined;
  const shapeOf = (operation: Operation): string => {
    shapes ??= shapesOf(operations, compilers);
    return shapes.get(operation) as string;
  };
  return {
    operations,
    isSuspect: () => false,
    // An optimiser has rules for each operator, such as that `fetch_or` of 0 only reads.
    shapeOf: (operation) => `${operation.name} ${shapeOf(operation)}`,
    accessesOf: (operation) => shapeOf(operation).replace(ATOMIC_OPERATOR, "$1op"),
    hasWeakForms: true,
    loadsWideConstants: compilers.every((compiler) => compiler.lse2),
  };
}

function shapesOf(operations: readonly Operation[], compilers: readonly Compiler[]): Map<Operation, string> {
  const calls = operations.filter(({ name }) => name !== "fence").flatMap(callsOf);
  const texts = calls.map(probeOf);
  const shapes = new Map(operations.map((operation) => [operation, ""]));
  for (const compiler of compilers) {
    for (const [i, compilation] of compileAll(compiler, texts).entries()) {
      const { operation } = calls[i];
      shapes.set(operation, `${shapes.get(operation)}${outlineOf(compilation)}\n`);
    }
  }
  return shapes;
}

function probeOf(call: Call): string {
  const test = new TestWriter();
  test.declareFor("x", call, 0n);
  for (const name of ["v", "e"]) test.declare(name, typeOf(call), 0n);
  test.thread().call(call, "x", { value: "*v", expected: "*e" });
  return writeThread(parse(test.write("probe").text) as CTest, 0).text;
}

/** The instructions that can order anything, with no word of their widths or of any register but the zero register. */
function outlineOf(compilation: CompiledText): string {
  const definition = "reason" in compilation ? undefined : compilation.object.symbols.get(compilation.name);
  const lines = (definition ? itemsOf(definition) : []).flatMap((item) => ("written" in item ? [item.written] : []));
  const words = lines
    .filter((line) => ORDERS_SOMETHING.test(line))
    .map((line) => {
      if (/^(?:d[ms]b|bl? _)/.test(line)) return line.replace(/(?<=[a-z])[1248]_/, "_");
      return line.split(" ")[0].replace(/(?<=^(?:ld|st|sw|ca).+)s?[bh]$/, "") + (/\b[wx]zr\b/.test(line) ? " zr" : "");
    });
  return words.join(";");
}
