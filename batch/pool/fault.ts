import { type Diagnostic, LitmusError } from "../../litmus/diagnostic.js";

/** Words for anything that was thrown. A stack trace is for whoever sets LITMUS_DEBUG. */
export function diagnosticOf(error: unknown): Diagnostic {
  if (error instanceof LitmusError) return error.diagnostic;
  if (!(error instanceof Error)) return { kind: "unsupported", message: `internal error: ${String(error)}` };
  if ((error as NodeJS.ErrnoException).code === "ERR_WORKER_OUT_OF_MEMORY") {
    return { kind: "limit", message: "out of memory; allow more with NODE_OPTIONS=--max-old-space-size=MEGABYTES" };
  }
  // Only a raised limit lets an input get this deep.
  if (error instanceof RangeError && error.message.includes("call stack")) {
    return { kind: "limit", message: "the input is too deep or too long for Node's stack, whatever --limit allows" };
  }
  const detail = process.env.LITMUS_DEBUG ? error.stack : `${error.message} (LITMUS_DEBUG=1 shows where)`;
  return { kind: "unsupported", message: `internal error: ${detail}` };
}
