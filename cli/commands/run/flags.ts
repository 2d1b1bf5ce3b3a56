import type { Reduction } from "../../../executor/options.js";
import type { CampaignFlags } from "../../campaign/options.js";
import type { EngineFlags } from "../../options.js";

export interface RunFlags extends EngineFlags, CampaignFlags {
  readonly kinds?: readonly string[];
  readonly verdictOnly?: boolean;
  readonly without?: readonly Reduction[];
}
