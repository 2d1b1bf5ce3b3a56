import type { RunFlags } from "../run/flags.js";
import type { FamilyFlags } from "./family.js";

export interface GenerateFlags extends FamilyFlags, RunFlags {
  readonly name?: string;
  readonly output?: string;
  readonly yes?: boolean;
  readonly count?: boolean;
  readonly list?: boolean;
  readonly run?: boolean;
  readonly table?: boolean;
  readonly differing?: boolean;
}
