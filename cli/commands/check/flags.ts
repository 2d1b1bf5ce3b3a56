import type { CampaignFlags } from "../../campaign/options.js";
import type { ProgramFlags, ReportFlags } from "../../programs/options.js";

export interface CheckFlags extends ProgramFlags, ReportFlags, Pick<CampaignFlags, "jobs" | "shard" | "results"> {}
