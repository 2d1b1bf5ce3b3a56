import { unlessRefused } from "../litmus/diagnostic.js";
import { machineFor } from "../litmus/isa/features.js";
import { readAssembly } from "./assembly/reader.js";
import { compileToAssembly, unusable, wordsOf } from "./command.js";
import { itemsOf, type ObjectFile } from "./object.js";

/** A compiler for AArch64 with its flags, and what one trial showed of it. Plain data. */
export interface Compiler {
  /** As the user wrote it. */
  readonly command: string;
  readonly words: readonly string[];
  /** A campaign is not resumed or merged across a change of this. */
  readonly version: string;
  readonly isClang: boolean;
  /** Whether it compiles for one of Apple's systems, whose calling convention is not the others'. */
  readonly isApple: boolean;
  /** Whether the machine that it compiles for has FEAT_LSE2. */
  readonly lse2: boolean;
  /** Whether it calls outline-atomics helpers, whose code comes from a library. */
  readonly callsHelpers: boolean;
  /** Whether it has `__atomic_fetch_min` and `__atomic_fetch_max`. */
  readonly hasMinMax: boolean;
}

/** Each fact comes back as a comment. Apple's assembly has no `.ident` to give the version. */
const TRIAL = `#if !defined(__AARCH64EL__) || __SIZEOF_POINTER__ != 8
#error it does not compile for little-endian AArch64 with 64-bit pointers (clang needs --target=aarch64-linux-gnu)
#endif
int trial(__int128 *p, int *q) {
  __asm__ volatile("// litmus version " __VERSION__);
#ifdef __clang__
  __asm__ volatile("// litmus clang");
#endif
#ifdef __APPLE__
  __asm__ volatile("// litmus apple");
#endif
#ifdef __has_builtin
#if __has_builtin(__atomic_fetch_min)
  __asm__ volatile("// litmus min");
#endif
#endif
  return (int)__atomic_load_n(p, __ATOMIC_RELAXED) + __atomic_exchange_n(q, 1, __ATOMIC_RELAXED);
}
`;

/** Tries the command once, so that one that cannot serve is refused before any work. */
export function openCompiler(command: string): Compiler {
  const words = wordsOf(command);
  // The trial is in C, for which clang refuses a standard of C++.
  const outcome = compileToAssembly(
    [...words.filter((word) => !/^--?std=\w+\+\+/.test(word)), "-w"],
    ["-x", "c", "-"],
    TRIAL,
  );
  if ("failure" in outcome) throw unusable(command, outcome.failure);
  const object = unlessRefused(() => readAssembly({ name: "trial", text: outcome.assembly }));
  const trial = object?.symbols.get("trial");
  const items = trial ? itemsOf(trial) : [];
  const facts = items.flatMap((item) => (item.kind === "comment" ? (/^litmus (.*)/.exec(item.text)?.[1] ?? []) : []));
  if (object === undefined || facts.length === 0) {
    throw unusable(command, "what it writes for -S is not ELF assembly, or Apple's, with its comments");
  }
  const has = (pattern: RegExp): boolean => items.some((item) => "written" in item && pattern.test(item.written));
  const isApple = facts.includes("apple");
  return {
    command,
    words,
    version: object.producer ?? facts[0].replace("version ", ""),
    isClang: facts.includes("clang"),
    isApple,
    lse2: hasLse2(words, object, isApple, has(/^ldp .*\[x\d+\]$/)),
    callsHelpers: has(/__aarch64_swp/),
    hasMinMax: facts.includes("min"),
  };
}

/**
 * Where `-march` alone names the machine it settles the matter, so that a compiler that counts on FEAT_LSE2 without the
 * right to is caught. What a processor has, named by `-mcpu` or by Apple's target, only the compiler knows: GCC says it
 * in `.arch`, and clang shows it by loading 128 bits with LDP.
 */
function hasLse2(words: readonly string[], object: ObjectFile, isApple: boolean, loadsPair: boolean): boolean {
  const arch = object.arch ?? words.findLast((word) => word.startsWith("-march="))?.slice("-march=".length);
  const byArch = unlessRefused(() => arch && machineFor({ arch: arch.split("+")[0] }).features.has("lse2"));
  if (typeof byArch !== "boolean") return loadsPair;
  return byArch || (loadsPair && (isApple || words.some((word) => word.startsWith("-mcpu="))));
}
