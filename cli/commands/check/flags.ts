import type { CampaignFlags } from "../../campaign/options.js";
import type { ProgramFlags, VerdictFlags } from "../../programs/options.js";

export interface CheckFlags extends ProgramFlags, VerdictFlags, Pick<CampaignFlags, "jobs" | "shard" | "results"> {}
