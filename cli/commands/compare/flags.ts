import type { CampaignFlags } from "../../campaign/options.js";
import type { EngineFlags } from "../../options.js";
import type { FamilyFlags } from "../generate/family.js";

export interface CompareFlags extends Omit<EngineFlags, "model">, CampaignFlags, FamilyFlags {
  readonly model?: readonly string[];
  readonly search?: boolean;
  readonly steered?: number;
  readonly table?: boolean;
  readonly expectSame?: boolean;
}
