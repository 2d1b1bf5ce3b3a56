import type { EngineFlags } from "../../options.js";

export interface ExplainFlags extends EngineFlags {
  readonly outcome?: string;
  readonly exhaustive?: boolean;
  readonly format: "pretty" | "json";
}
