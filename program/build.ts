import { readAssembly } from "../compiler/assembly/reader.js";
import { openCompiler } from "../compiler/compiler.js";
import type { ObjectFile } from "../compiler/object.js";
import { compileFile, findCompiler, isAssembly } from "../compiler/program.js";
import type { Source } from "../litmus/diagnostic.js";
import { loadProgram } from "./load.js";
import type { Program } from "./program.js";

export interface BuildOptions {
  /** The compiler and its flags. By default the first for AArch64 that is found, with `-O2`. */
  readonly cc?: string;
  /** Macros, each `NAME` or `NAME=VALUE`. */
  readonly define?: readonly string[];
  /** Folders of headers. */
  readonly include?: readonly string[];
}

/** Compiles each file that is not assembly, and links them all. Unlike the rest of this folder, it needs Node. */
export function buildProgram(sources: readonly Source[], { cc, define = [], include = [] }: BuildOptions): Program {
  const files = sources.map(({ name }) => name);
  const compiler = cc !== undefined ? openCompiler(cc) : files.every(isAssembly) ? undefined : findCompiler();
  const flags = [...define.map((macro) => `-D${macro}`), ...include.map((folder) => `-I${folder}`)];
  const compile = (...more: string[]): ObjectFile[] =>
    sources.map((source) => (compiler ? compileFile(compiler, source, [...flags, ...more]) : readAssembly(source)));
  const objects = compile();
  const { command, lse2: hasLse2 = false } = compiler ?? {};
  const described = compiler && ((): ObjectFile[] => compile("-g2"));
  return { files, compiler: command, hasLse2, objects, image: loadProgram(objects), described };
}
