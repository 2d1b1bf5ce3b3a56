import type { EngineFlags } from "../../options.js";

export interface FormatFlags extends Pick<EngineFlags, "arch" | "feature" | "limit"> {
  readonly write?: boolean;
  readonly check?: boolean;
}
