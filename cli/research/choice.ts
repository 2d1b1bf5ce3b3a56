import type { FamilyChoice } from "../../generate/aarch64/family.js";
import type { EngineFlags } from "../options.js";
import type { FamilyFlags } from "./options.js";

export function choiceFrom(flags: FamilyFlags & EngineFlags): FamilyChoice {
  const { shape: shapes, size, threads, perThread, sameLocation, arch, feature: features } = flags;
  const { loads, stores, atomics, barriers, dependencies } = flags;
  return {
    shapes,
    size,
    threads,
    perThread,
    sameLocation,
    loads,
    stores,
    atomics,
    barriers,
    dependencies,
    arch,
    features,
  };
}
