import type { ProgramFlags, ReportFlags } from "../../programs/options.js";

export interface CheckFlags extends ProgramFlags, ReportFlags {}
