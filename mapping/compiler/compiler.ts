import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { getSystemErrorMap } from "node:util";
import { split } from "shlex";
import { type LitmusError, plainError, unlessRefused } from "../../litmus/diagnostic.js";
import { machineFor } from "../../litmus/isa/features.js";
import { NAME } from "./operations.js";
import { MARK, markOn, type Routine, readUnit } from "./unit.js";

/** Plain data. */
export interface Compiler {
  /** As the user wrote it. */
  readonly command: string;
  readonly words: readonly string[];
  /** How it signs its assembly. A campaign is not resumed or merged across a change of this. */
  readonly version: string;
  /** Whether the machine that it compiles for has FEAT_LSE2. */
  readonly lse2: boolean;
  readonly hasMinMax: boolean;
}

/** A function's assembly, or why there is none. */
export type Compilation = Routine | { readonly reason: string };

/** Both ways through a pipe, so that there is no file to leave behind. A test's arithmetic wraps, and its types may pun. */
const ARGUMENTS = ["-w", "-fwrapv", "-fno-strict-aliasing", "-fno-stack-protector", "-S", "-o", "-", "-x", "c", "-"];
const TIMEOUT_SECONDS = 300;
const MOST_OUTPUT = 1 << 28;

const TRIAL = `#if !defined(__AARCH64EL__) || __SIZEOF_POINTER__ != 8
#error it does not compile for little-endian AArch64 with 64-bit pointers (clang needs --target=aarch64-linux-gnu)
#endif
void trial(__int128 *p) { __asm__ volatile("${MARK} 0 %x0" : : "r"((int)__atomic_load_n(p, __ATOMIC_RELAXED))); }
`;

/** Tries the command once, so that one that cannot serve is refused before any test. */
export function openCompiler(command: string): Compiler {
  const refusal = (cause: string): LitmusError => plainError(`cannot use the compiler "${command}": ${cause}`);
  let words: string[];
  try {
    words = split(command);
  } catch {
    throw refusal("it ends inside a quotation or after a backslash");
  }
  if (!words[0]) throw refusal("it names no program");
  const result = start(words, TRIAL);
  const failure = failureOf(words, result);
  if (failure !== undefined) throw refusal(failure);
  const code = readUnit(result.stdout).functions.get("trial");
  if (!code?.some(markOn)) throw refusal("what it writes for -S is not ELF assembly with its comments");
  const [, version = ""] = /\.ident\s+"(.*)"/.exec(result.stdout) ?? [];
  const loadsPair = code.some((line) => /^ldp .*\[x\d+\]$/.test(line));
  return { command, words, version, lse2: archHasLse2(words) ?? loadsPair, hasMinMax: /clang/.test(version) };
}

/** `-march` settles it where it can, so that a compiler that counts on FEAT_LSE2 without the right to is caught. */
function archHasLse2(words: readonly string[]): boolean | undefined {
  const arch = words.findLast((word) => word.startsWith("-march="))?.slice("-march=".length);
  if (arch === undefined) return undefined;
  return unlessRefused(() => machineFor({ arch: arch.split("+")[0] }).features.has("lse2"));
}

/** Compiles the functions in one run. If that fails, each half is tried alone, so that one crash loses one function. */
export function compileAll(compiler: Compiler, texts: readonly string[]): Compilation[] {
  if (texts.length === 0) return [];
  const result = start(compiler.words, texts.map((text, i) => text.replace(NAME, `f${i}`)).join("\n"));
  const failure = failureOf(compiler.words, result);
  if (failure === undefined) {
    const unit = readUnit(result.stdout);
    return texts.map((_, i) => ({ name: `f${i}`, unit }));
  }
  const wasStopped = result.error !== undefined && result.status === null;
  if (texts.length === 1 || wasStopped || result.signal === "SIGINT") return texts.map(() => ({ reason: failure }));
  const half = texts.length >> 1;
  return [...compileAll(compiler, texts.slice(0, half)), ...compileAll(compiler, texts.slice(half))];
}

function start([program, ...rest]: readonly string[], input: string): SpawnSyncReturns<string> {
  const limits = { timeout: 1000 * TIMEOUT_SECONDS, killSignal: "SIGKILL", maxBuffer: MOST_OUTPUT } as const;
  return spawnSync(program, [...rest, ...ARGUMENTS], { input, encoding: "utf8", ...limits });
}

function failureOf([program]: readonly string[], result: SpawnSyncReturns<string>): string | undefined {
  const { status, signal, stderr } = result;
  const error: NodeJS.ErrnoException | undefined = result.error;
  if (error?.code === "ETIMEDOUT") return `${program} did not finish in ${TIMEOUT_SECONDS} seconds`;
  if (error?.code === "ENOBUFS") return `${program} wrote more than ${MOST_OUTPUT} bytes`;
  if (signal !== null) return `${program} was stopped by ${signal}`;
  if (status === null)
    return `cannot start ${program}: ${getSystemErrorMap().get(error?.errno ?? 0)?.[1] ?? error?.message}`;
  if (status === 0) return undefined;
  const [, complaint = stderr.trim().split("\n")[0]] = /error: (?:#error )?(.*)/.exec(stderr) ?? [];
  return `${program} failed${complaint === "" ? ` with exit code ${status}` : `: ${complaint}`}`;
}
