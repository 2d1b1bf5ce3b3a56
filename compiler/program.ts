import { extname } from "node:path";
import { errorAt, LitmusError, plainError, type Source, unlessRefused } from "../litmus/diagnostic.js";
import { readAssembly } from "./assembly/reader.js";
import { compileToAssembly } from "./command.js";
import { type Compiler, openCompiler } from "./compiler.js";
import type { ObjectFile } from "./object.js";

/** In the order that they are tried. A native compiler serves on an AArch64 machine, and refuses its trial on any other. */
const CANDIDATES = [
  "aarch64-linux-gnu-gcc",
  ...["", "-21", "-20", "-19", "-18", "-17", "-16"]
    .map((version) => `clang${version}`)
    .flatMap((clang) => [clang, `${clang} --target=aarch64-linux-gnu`]),
  "cc",
];

const HOW_TO_INSTALL =
  "on Debian or Ubuntu, install g++-aarch64-linux-gnu; on a Mac with Apple silicon, run xcode-select --install; or name one with --cc";

/** The first installed compiler for AArch64, at the level of optimisation that programs are shipped with. */
export function findCompiler(): Compiler {
  for (const candidate of CANDIDATES) {
    const compiler = unlessRefused(() => openCompiler(`${candidate} -O2`));
    if (compiler !== undefined) return compiler;
  }
  throw plainError(`no C compiler for AArch64 was found: ${HOW_TO_INSTALL}`);
}

export function isAssembly(path: string): boolean {
  return extname(path) === ".s";
}

/**
 * Compiles a file where it lies, so that its includes are found, in the language that its ending says. `flags`, such as
 * `-D` and `-I`, follow the compiler's own.
 */
export function compileFile({ words, isApple }: Compiler, file: Source, flags: readonly string[] = []): ObjectFile {
  if (isAssembly(file.name)) return readAssembly(file);
  const path = /^[-@]/.test(file.name) ? `./${file.name}` : file.name;
  const hasLines = words.some((word) => /^-g(?:[1-3]|gdb\d?|dwarf.*|line-tables-only)?$/.test(word));
  // What needs only the preprocessor comes through it on standard output.
  const mode = extname(path) === ".S" ? ["-E"] : hasLines ? [] : ["-g1"];
  // In Apple's own syntax for vectors, clang prints UDOT with no operands.
  const syntax = isApple && !words.join().includes("neon-syntax") ? ["-mllvm", "-aarch64-neon-syntax=generic"] : [];
  const outcome = compileToAssembly([...words, ...mode, ...syntax, ...flags], [path]);
  if ("failure" in outcome)
    throw complaintIn(outcome.messages, file, path) ?? plainError(`${file.name}: ${outcome.failure}`);
  return readAssembly({ name: `the assembly of ${file.name}`, text: outcome.assembly });
}

/** The compiler's first error, where it gives one a place. */
function complaintIn(messages: string, file: Source, path: string): LitmusError | undefined {
  const [, name, line, column, message] = /^(.+?):(\d+):(\d+): (?:fatal )?error: (.*)/m.exec(messages) ?? [];
  if (message === undefined) return undefined;
  const position = { line: Number(line), column: Number(column) };
  return name === path
    ? errorAt(file, position, message)
    : new LitmusError({ kind: "input", message, file: name, ...position });
}
