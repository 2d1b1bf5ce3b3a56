import type { HelperLibrary } from "../../../litmus/outline-atomics.js";
import type { CampaignFlags } from "../../campaign/options.js";
import type { EngineFlags } from "../../options.js";

/** The flags that decide what is found. They are stored with the results. */
export interface Question extends EngineFlags {
  readonly mapping?: readonly string[];
  readonly cc?: readonly string[];
  readonly helpers?: HelperLibrary;
  readonly targetModel?: string;
  readonly threads?: number;
  readonly accesses?: number;
  readonly keepGoing?: boolean;
}

export interface VerifyFlags extends Question, CampaignFlags {
  readonly out?: string;
}
