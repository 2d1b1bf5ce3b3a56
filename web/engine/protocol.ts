import type { Progress } from "../../executor/options.js";
import type { Diagnostic } from "../../litmus/diagnostic.js";
import type { JOBS } from "./jobs.js";

export type JobName = keyof typeof JOBS;
export type RequestOf<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type AnswerOf<Name extends JobName> = ReturnType<(typeof JOBS)[Name]>;

export interface JobRequest {
  readonly job: JobName;
  readonly request: unknown;
}

export type TaskResult<Answer> =
  { readonly kind: "answer"; readonly answer: Answer } | { readonly kind: "fault"; readonly diagnostic: Diagnostic };

/** A worker says once that it is ready, and then takes one request at a time. */
export type JobReply<Answer> =
  { readonly kind: "ready" } | { readonly kind: "progress"; readonly progress: Progress } | TaskResult<Answer>;
