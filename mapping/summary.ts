import type { Translation } from "./translator.js";
import type { MappingVerdict } from "./verdict.js";

/** What is kept of a verdict. Plain data, so that it can come from a worker. */
export interface Finding {
  readonly name: string;
  readonly kind: MappingVerdict["kind"];
  readonly programs: number;
  readonly reason?: string;
  /** Only if it is racy by herd7's rule for `*x` alone. */
  readonly onlyByStar?: true;
  /** Those of a test that passed or failed, by `printOperation`. */
  readonly operations?: readonly string[];
}

/** Tests that were left open for one reason. */
interface Doubt {
  readonly kind: "incomplete" | "not-checked";
  readonly reason: string;
  tests: number;
  /** The name of the first. */
  readonly example: string;
}

export function findingOf(name: string, verdict: MappingVerdict, translation: Translation): Finding {
  const { kind, programs } = verdict;
  if ("reason" in verdict) return { name, kind, programs, reason: verdict.reason };
  if (kind === "racy") return { name, kind, programs, onlyByStar: verdict.onlyByStar || undefined };
  return { name, kind, programs, operations: "reason" in translation ? undefined : translation.operations };
}

/** Counts findings. */
export class Summary {
  tests = 0;
  /** The compiled programs that were run. */
  programs = 0;
  readonly counts: Record<MappingVerdict["kind"], number> = {
    passed: 0,
    failed: 0,
    racy: 0,
    incomplete: 0,
    "not-checked": 0,
  };
  /** The names of the tests that failed. */
  readonly failures: string[] = [];
  /** The names of those that race only by herd7's rule for `*x`. */
  readonly racyByStar: string[] = [];
  readonly operations = new Set<string>();
  private readonly doubtsByReason = new Map<string, Doubt>();

  /** The commonest first. */
  get doubts(): Doubt[] {
    return [...this.doubtsByReason.values()].sort((a, b) => b.tests - a.tests);
  }

  add({ name, kind, programs, reason = "", onlyByStar, operations = [] }: Finding): void {
    this.tests++;
    this.programs += programs;
    this.counts[kind]++;
    for (const operation of operations) this.operations.add(operation);
    if (onlyByStar) this.racyByStar.push(name);
    if (kind === "failed") this.failures.push(name);
    if (kind !== "incomplete" && kind !== "not-checked") return;
    const doubt = this.doubtsByReason.get(kind + reason) ?? { kind, reason, tests: 0, example: name };
    this.doubtsByReason.set(kind + reason, doubt);
    doubt.tests++;
  }
}
