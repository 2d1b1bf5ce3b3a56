// What `check` and `checkFiles` share.
import { reportOn } from "../program/findings.js";
import type { Program } from "../program/program.js";
import { type ProgramReport, renderReport } from "../program/report.js";
import { pictureOf } from "../program/story/picture.js";
import type { Story } from "../program/story/story.js";
import { litmusTestOf } from "../program/story/test.js";
import { checkProgram } from "../program/verdict.js";
import { toSvg } from "../viz/draw/svg.js";
import type { RunOptions } from "./run.js";
import { checkCounts, engineOptions } from "./unwrap.js";

export type CheckOptions = Pick<RunOptions, "model" | "unroll" | "timeout" | "limits" | "watcher">;

/** The two functions throw a `LitmusError` if the fault has too many accesses to shared memory, or none. */
export interface Fault extends Story {
  /** As SVG. */
  picture(): string;
  /** A test with no loops, whose outcome the model allows. */
  litmusTest(): string;
}

export interface Check
  extends Pick<ProgramReport, "verdict" | "model" | "incomplete" | "limit" | "executions" | "under" | "compiler"> {
  readonly counterexample?: Fault;
  /** What the command prints. */
  readonly text: string;
}

export function checkBuilt(program: Program, given: CheckOptions): Check {
  checkCounts({ unroll: given.unroll }, 0);
  const { model, unroll, timeout, limits, watcher } = engineOptions(given);
  const options = { model, unroll, timeout, limits, hasLse2: program.hasLse2 };
  const report = reportOn(program, checkProgram(program.image, options, watcher), options, watcher);
  const { verdict, incomplete, limit, executions, under, compiler, fault } = report;
  const counterexample = fault && {
    ...fault.story,
    picture: () => toSvg(pictureOf(fault.scene, fault.story)),
    litmusTest: () => litmusTestOf(fault.scene, fault.story, "fault"),
  };
  const text = renderReport(report);
  return { verdict, model: report.model, incomplete, limit, executions, under, compiler, counterexample, text };
}
