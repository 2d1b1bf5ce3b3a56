import { type Diagnostic, LitmusError } from "../../litmus/diagnostic.js";

const OUT_OF_MEMORY_CODES: readonly unknown[] = [
  "ERR_WORKER_OUT_OF_MEMORY",
  "ERR_MEMORY_ALLOCATION_FAILED",
  "ERR_STRING_TOO_LONG",
];
const TOO_LARGE = /allocation failed|maximum size exceeded|Invalid (string|typed array|array buffer) length/i;

/** Words for anything that was thrown. A stack trace is for whoever sets LITMUS_DEBUG. */
export function diagnosticOf(error: unknown): Diagnostic {
  if (error instanceof LitmusError) return error.diagnostic;
  if (!(error instanceof Error)) return { kind: "unsupported", message: `internal error: ${String(error)}` };
  const isTooLarge = error instanceof RangeError && TOO_LARGE.test(error.message);
  if (isTooLarge || OUT_OF_MEMORY_CODES.includes((error as NodeJS.ErrnoException).code)) {
    const remedy = "each thread has more with fewer --jobs, or with NODE_OPTIONS=--max-old-space-size=MEGABYTES";
    return { kind: "limit", message: `out of memory; ${remedy}` };
  }
  // Only a raised limit lets an input get this deep.
  if (error instanceof RangeError && error.message.includes("call stack")) {
    return { kind: "limit", message: "the input is too deep or too long for Node's stack, whatever --limit allows" };
  }
  const detail = process.env.LITMUS_DEBUG ? error.stack : `${error.message} (LITMUS_DEBUG=1 shows where)`;
  return { kind: "unsupported", message: `internal error: ${detail}` };
}
