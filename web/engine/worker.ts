import type { Watcher } from "../../executor/options.js";
import { type Diagnostic, LitmusError } from "../../litmus/diagnostic.js";
import { JOBS } from "./jobs.js";
import type { JobReply, JobRequest } from "./protocol.js";

const MILLISECONDS_BETWEEN_REPORTS = 100;

function reply(message: JobReply<unknown>): void {
  postMessage(message);
}

function reporter(): Watcher {
  let reported = Date.now();
  return (progress) => {
    if (Date.now() - reported < MILLISECONDS_BETWEEN_REPORTS) return false;
    reported = Date.now();
    reply({ kind: "progress", progress });
    return false;
  };
}

function faultOf(error: unknown): Diagnostic {
  return error instanceof LitmusError ? error.diagnostic : { kind: "unsupported", message: `internal error: ${error}` };
}

addEventListener("message", ({ data: { job, request } }: MessageEvent<JobRequest>) => {
  try {
    reply({ kind: "answer", answer: JOBS[job](request as never, reporter()) });
  } catch (error) {
    reply({ kind: "fault", diagnostic: faultOf(error) });
  }
});

reply({ kind: "ready" });
