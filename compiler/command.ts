import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { getSystemErrorMap } from "node:util";
import { split } from "shlex";
import { type LitmusError, plainError } from "../litmus/diagnostic.js";

/** How one run of a compiler ended. */
export type Outcome =
  | { readonly assembly: string }
  | {
      /** In one line. */
      readonly failure: string;
      /** All that it said. */
      readonly messages: string;
      /** It was stopped from outside, or never started, so its input is not to blame. */
      readonly wasStopped: boolean;
    };

const TIMEOUT_SECONDS = 300;
const MOST_OUTPUT = 1 << 28;

export function unusable(command: string, cause: string): LitmusError {
  return plainError(`cannot use the compiler "${command}": ${cause}`);
}

/** Splits a command as a shell would, but expands nothing. */
export function wordsOf(command: string): string[] {
  let words: string[];
  try {
    words = split(command);
  } catch {
    throw unusable(command, "it ends inside a quotation or after a backslash");
  }
  if (!words[0]) throw unusable(command, "it names no program");
  return words;
}

/** No shell runs, and the assembly comes through a pipe, so that there is no file to leave behind. `inputs` may have `-` for `text`. */
export function compileToAssembly(
  [program, ...flags]: readonly string[],
  inputs: readonly string[],
  text = "",
): Outcome {
  const limits = { timeout: 1000 * TIMEOUT_SECONDS, killSignal: "SIGKILL", maxBuffer: MOST_OUTPUT } as const;
  const result = spawnSync(program, [...flags, "-S", "-o", "-", ...inputs], {
    input: text,
    encoding: "utf8",
    ...limits,
  });
  const failure = failureOf(program, result);
  if (failure === undefined) return { assembly: result.stdout };
  const wasStopped = (result.error !== undefined && result.status === null) || result.signal === "SIGINT";
  return { failure, messages: result.stderr ?? "", wasStopped };
}

function failureOf(program: string, result: SpawnSyncReturns<string>): string | undefined {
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
