import { DEFAULT_LIMITS } from "../../../litmus/limits.js";
import { type Costs, parseCosts } from "../../../research/ordering/costs.js";
import { readSource } from "../../files.js";
import type { RepairFlags } from "./flags.js";

export function costsFrom({ costs, limit }: RepairFlags): Costs | undefined {
  return costs === undefined ? undefined : parseCosts(readSource(costs, limit), { ...DEFAULT_LIMITS, ...limit });
}
