import type { Diagnostic } from "../litmus/diagnostic.js";

/** How a command can fall short, from the least to the most serious. The most serious one sets the exit code. */
const EXIT_CODES = { incomplete: 3, unexpected: 1, "bad-input": 2 } as const;

type Failure = keyof typeof EXIT_CODES;

const SERIOUSNESS: readonly unknown[] = Object.values(EXIT_CODES);

/** Sets the exit code and lets the command go on. */
export function fail(failure: Failure): void {
  const code = EXIT_CODES[failure];
  if (SERIOUSNESS.indexOf(code) > SERIOUSNESS.indexOf(process.exitCode)) process.exitCode = code;
}

export function failureOf({ kind }: Diagnostic): Failure {
  return kind === "limit" ? "incomplete" : "bad-input";
}
