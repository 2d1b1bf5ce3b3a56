import type { RevisionFlags } from "../../options.js";
import type { ProgramFlags } from "../../programs/options.js";

export interface RepairFlags extends RevisionFlags, ProgramFlags {
  readonly outcome?: string;
  readonly costs?: string;
  readonly all?: boolean;
}
