import { isatty } from "node:tty";
import { errorCode, fileError, writeAll } from "../batch/system.js";
import { type Diagnostic, formatDiagnostic, printable } from "../litmus/diagnostic.js";
import { fail, failureOf } from "./exit.js";

const STDOUT = 1;
const STDERR = 2;
const BUFFER_CHARACTERS = 1 << 16;
const ERASE_LINE = "\r\x1b[K";

const toTerminal = isatty(STDOUT);
let buffered = "";
let statusShown = false;

/** Writes results to standard output. It adds no newline. Results are buffered until the event loop next turns. */
export function print(text: string): void {
  if (buffered === "") setImmediate(flush);
  buffered += text;
  if (toTerminal || buffered.length >= BUFFER_CHARACTERS) flush();
}

export function jsonLine(value: object): string {
  return `${JSON.stringify(value)}\n`;
}

/** Ends the process if standard output cannot be written: quietly, if that is because its reader has left. */
export function flush(): void {
  if (buffered === "") return;
  const text = buffered;
  buffered = "";
  if (toTerminal) showStatus("");
  try {
    writeAll(STDOUT, text);
  } catch (error) {
    if (errorCode(error) !== "EPIPE") report(fileError("standard output", "write", error).diagnostic);
    process.exit();
  }
}

/** Writes a line to standard error. */
export function note(message: string): void {
  flush();
  showStatus("");
  writeToStderr(`${printable(message)}\n`);
}

/** Shows a fault and sets the exit code. The command goes on. */
export function report(diagnostic: Diagnostic): void {
  fail(failureOf(diagnostic));
  note(diagnostic.file === undefined ? `litmus: ${formatDiagnostic(diagnostic)}` : formatDiagnostic(diagnostic));
}

/** Shows a doubt about the input. It does not change the exit code. */
export function warn(diagnostic: Diagnostic): void {
  note(formatDiagnostic({ ...diagnostic, message: `warning: ${diagnostic.message}` }));
}

export function hasStatusLine(): boolean {
  return isatty(STDERR) && process.env.TERM !== "dumb";
}

/** Replaces the last line of the terminal; the empty text erases it. */
export function showStatus(text: string): void {
  if (text === "" && !statusShown) return;
  statusShown = text !== "";
  writeToStderr(ERASE_LINE + printable(text).slice(0, (process.stderr.columns || 80) - 1));
}

function writeToStderr(text: string): void {
  try {
    writeAll(STDERR, text);
  } catch {
    // There is nowhere left to say so, and the exit code still tells.
  }
}

/** Whether standard output may carry colour. */
export function wantsColour(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== "0";
  return toTerminal && TERM !== "dumb";
}
