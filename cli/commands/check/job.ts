import type { SharedJob } from "../../../batch/pool/job.js";
import { inShard, type Shard } from "../../../batch/shard.js";
import type { Image } from "../../../compiler/image.js";
import { type CheckOptions, checkShare, type PartialVerdict, stopsEarly } from "../../../program/verdict.js";

export interface CheckSettings {
  readonly options: CheckOptions;
  readonly shard: Shard;
}

export function createJob({
  options,
  shard,
}: CheckSettings): Pick<SharedJob<Image, unknown, PartialVerdict>, "explore" | "isFinal"> {
  return {
    explore(image, { watcher, claim, late }) {
      const timeout = options.timeout && Math.max(0, options.timeout - late);
      const claimInShard = (task: number): boolean =>
        inShard(shard, task) && (claim?.(Math.floor(task / shard.of)) ?? true);
      return checkShare(image, { ...options, timeout }, watcher, claim || shard.of > 1 ? claimInShard : undefined);
    },
    isFinal: (part) => part.counterexample !== undefined || (part.isWhole && !stopsEarly(part)),
  };
}
