/** A text that the user wrote, under the name by which they know it. */
export interface Source {
  readonly name: string;
  readonly text: string;
}

/** Lines and columns count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** `input`: it is wrong. `unsupported`: it needs what we leave out. `limit`: it is past a stated limit. */
export type DiagnosticKind = "input" | "unsupported" | "limit";

/** Plain data, so that it can cross from a worker and be written as JSON. */
export interface Diagnostic {
  readonly kind: DiagnosticKind;
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly sourceLine?: string;
}

/** The only error that bad input may raise. */
export class LitmusError extends Error {
  override readonly name = "LitmusError";
  readonly diagnostic: Diagnostic;

  constructor(diagnostic: Diagnostic) {
    super(headline(diagnostic));
    this.diagnostic = diagnostic;
  }
}

/** A message quotes what the user wrote, which may be as long as the file. */
const ENDLESS_WORD = /(?<!\S)(\S{200})\S+/g;

export function errorAt(
  source: Source,
  { line, column }: Position,
  message: string,
  kind: DiagnosticKind = "input",
): LitmusError {
  const sourceLine = source.text.split(/\r\n?|\n/, line)[line - 1] ?? "";
  return new LitmusError({
    kind,
    message: message.replace(ENDLESS_WORD, "$1…"),
    file: source.name,
    line,
    column,
    sourceLine,
  });
}

/** For a fault that no line of a file is to blame for, such as a bad option. */
export function plainError(message: string, kind: DiagnosticKind = "input"): LitmusError {
  return new LitmusError({ kind, message });
}

/** What `work` gives, or nothing if it raises a `LitmusError`. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof LitmusError) return undefined;
    throw error;
  }
}

function headline({ file, line, column, message }: Diagnostic): string {
  const where = [file, line, column].filter((part) => part !== undefined).join(":");
  return where === "" ? message : `${where}: ${message}`;
}

const SHOWN_COLUMNS = 160;

/** The headline, then the source line with a caret under the column. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { sourceLine, column } = diagnostic;
  if (sourceLine === undefined || column === undefined) return printable(headline(diagnostic));
  const start = column > SHOWN_COLUMNS ? column - SHOWN_COLUMNS / 2 : 0;
  const shown = printable(sourceLine.slice(start, start + SHOWN_COLUMNS));
  return `${printable(headline(diagnostic))}\n  ${shown}\n  ${" ".repeat(Math.max(0, column - 1 - start))}^`;
}

/** Keeps a user's control characters from steering the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, " ");
}
