import type { EngineFlags } from "../../options.js";

export interface CheckFlags extends EngineFlags {
  readonly cc?: string;
  readonly define?: readonly string[];
  readonly format: "pretty" | "json";
}
