import type { ModelEvent } from "../../model/events.js";
import type { CoreRelation } from "../../model/vocabulary.js";
import type { Expression } from "../expression.js";
import type { AccessSet } from "../value.js";

/** The address of an access whose real one is not known. Nothing can be read from it. */
export const UNRESOLVED = -1;

export interface Access {
  readonly kind: ModelEvent["kind"];
  readonly tags: readonly string[];
  readonly step: number;
  readonly site: number;
  readonly address: number;
  /** Zero for a fence or a fault. */
  readonly size: number;
  /** What a write stores, or a read returns. */
  readonly value: Expression;
  /** How many branches before it have followed a load or a choice. */
  readonly openBranches: number;
  /** The sources of each relation into it. */
  links: Map<CoreRelation, AccessSet> | undefined;
  /** True for a write-back that adds no state unless its core's next access to those bytes reads it. */
  readonly isDispensable: boolean;
}

/** The last write to any of these bytes among the accesses before `end`. */
export function lastWriteTo(
  accesses: readonly Access[],
  address: number,
  size: number,
  end = accesses.length,
): Access | undefined {
  return accesses.findLast(
    (other, i) =>
      i < end && other.kind === "write" && other.address < address + size && address < other.address + other.size,
  );
}

/** Why a run of a core's code stopped. At the first three it goes on once it is given an answer. */
export type Ending =
  | { readonly kind: "condition" | "address"; readonly expression: Expression }
  | { readonly kind: "choice"; readonly isAboutDependencies: boolean }
  | { readonly kind: "finished"; readonly registers: readonly Expression[] }
  /** After a spin iteration. A spurious one cannot be repeated for ever. */
  | { readonly kind: "spin"; readonly spurious: boolean }
  /** At the unrolling limit. */
  /** `isForeseen` if its loop was known to be a runaway. */
  | { readonly kind: "cut"; readonly isForeseen: boolean }
  | { readonly kind: "fault" | "limit"; readonly cause: string };

/** A run of a core's code from its start, with the values that it reads left open. */
export interface Recording {
  readonly accesses: readonly Access[];
  /** What has been assumed to be non-zero since the last answer. */
  readonly assumptions: readonly Expression[];
  readonly ending: Ending;
  readonly site: number;
  readonly step: number;
  /** The reads that have had a part in its branches, and in its addresses. */
  readonly branchedOn: AccessSet;
  readonly addressedBy: AccessSet;
  /** The most turns of one loop that count towards the unrolling limit. */
  readonly turns: number;
  /** The loop that has those turns, if there are any. */
  readonly busiestLoop: number;
  /** The earliest access that may yet prove to be in a spin iteration; if the run ends in one, its first. */
  readonly idleFrom: number;
  /** Whether a spin iteration gave what follows a dependency on an earlier read, which is lost with it. */
  readonly dropsDependency: boolean;
}

export function isUnresolvedWrite({ kind, address }: Access): boolean {
  return kind === "write" && address === UNRESOLVED;
}
