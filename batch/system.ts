import { readSync, type Stats, statSync, writeSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { LitmusError } from "../litmus/diagnostic.js";
import { diagnosticOf } from "./pool/fault.js";

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Turns an error of the operating system into ours, such as "x.svg: cannot write: no space left on device". */
export function fileError(file: string, action: "read" | "write", error: unknown): LitmusError {
  if (error instanceof LitmusError) return error;
  if (error instanceof RangeError) return new LitmusError({ ...diagnosticOf(error), file });
  const { errno, message } = error as NodeJS.ErrnoException;
  const cause =
    errorCode(error) === "EISDIR" ? "it is a folder" : (getSystemErrorMap().get(errno ?? 0)?.[1] ?? message);
  return new LitmusError({ kind: "input", file, message: `cannot ${action}: ${cause}` });
}

/** What is at a path, following links; nothing if it cannot be reached. */
export function inspect(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

const RETRY_MILLISECONDS = 1;

/** An inherited pipe or terminal may be non-blocking, and then refuses to wait for its other end. */
function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}

export function writeAll(descriptor: number, content: string | Uint8Array): void {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  for (let written = 0; written < bytes.length; ) written += patiently(() => writeSync(descriptor, bytes, written));
}

/** The number of bytes read, which is zero at the end. */
export function readSome(descriptor: number, buffer: Uint8Array, offset: number): number {
  return patiently(() => readSync(descriptor, buffer, offset, buffer.length - offset, null));
}
