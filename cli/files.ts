import { closeSync, mkdirSync, openSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileError, inspect, readSome } from "../batch/system.js";
import { LitmusError, plainError, type Source } from "../litmus/diagnostic.js";
import { DEFAULT_LIMITS, type Limits, pastLimit } from "../litmus/limits.js";
import { decodeText } from "../litmus/text.js";

export const STDIN_NAME = "<stdin>";

/** Reads a user's text file in any usual encoding, within the size limit. The path `-` is standard input. */
export function readSource(path: string, limits?: Partial<Limits>): Source {
  const name = path === "-" ? STDIN_NAME : path;
  let descriptor = 0;
  try {
    if (path !== "-") descriptor = openSync(path, "r");
    return { name, text: decodeText(readBytes(descriptor, name, { ...DEFAULT_LIMITS, ...limits })) };
  } catch (error) {
    throw fileError(name, "read", error);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}

const reusedBuffer = Buffer.allocUnsafe(1 << 16);

/** Counts as it reads, because a pipe or a device has no size to ask for. */
function readBytes(descriptor: number, file: string, limits: Limits): Uint8Array {
  let buffer = reusedBuffer;
  for (let length = 0; length <= limits.size; ) {
    if (length === buffer.length) buffer = Buffer.concat([buffer], 2 * length);
    const count = readSome(descriptor, buffer, length);
    if (count === 0) return buffer.subarray(0, length);
    length += count;
  }
  throw new LitmusError({ kind: "limit", file, message: pastLimit(limits, "size", "bytes") });
}

/** Either the whole content arrives, or the file stays as it was. A device or a pipe is written directly. */
export function writeFileAtomically(path: string, content: string | Uint8Array): void {
  try {
    const existing = inspect(path);
    if (existing === undefined) replace(path, content);
    else if (existing.isFile()) replace(realpathSync(path), content, existing.mode);
    else writeFileSync(path, content);
  } catch (error) {
    throw fileError(path, "write", error);
  }
}

function replace(path: string, content: string | Uint8Array, mode?: number): void {
  const temporary = join(dirname(path), `.litmus-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    writeFileSync(temporary, content, { flag: "wx", mode });
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

export function makeFolder(path: string): void {
  if (path === "-") throw plainError("a folder is needed here, not standard output");
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw fileError(path, "write", error);
  }
}

const LONGEST_NAME_BYTES = 200;

/** A test's name as one file name, with no ending: it cannot leave its folder, hide, or pass for an option. */
export function safeFileName(name: string): string {
  const plain = name.replace(/[^\p{L}\p{M}\p{N}+=,._-]/gu, "_").replace(/^[.-]|^$/, "_");
  const { read } = new TextEncoder().encodeInto(plain, new Uint8Array(LONGEST_NAME_BYTES));
  return plain.slice(0, read);
}
