import type { EngineFlags } from "../../options.js";

export interface ReportFlags extends EngineFlags {
  readonly output: string;
  readonly title: string;
  readonly jobs?: number;
}
