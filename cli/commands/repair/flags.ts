import type { RevisionFlags } from "../../options.js";

export interface RepairFlags extends RevisionFlags {
  readonly outcome?: string;
  readonly costs?: string;
  readonly all?: boolean;
}
