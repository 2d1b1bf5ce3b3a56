import type { Verdict } from "./verdict.js";

/** What is kept of a verdict. Plain data, so that it can come from a worker. */
export interface Finding {
  readonly name: string;
  readonly kind: Verdict["kind"];
  readonly programs: number;
  readonly reason?: string;
}

/** Tests that were left open for one reason. */
interface Doubt {
  readonly kind: "incomplete" | "not-checked";
  readonly reason: string;
  tests: number;
  /** The name of the first. */
  readonly example: string;
}

export function findingOf(name: string, verdict: Verdict): Finding {
  const { kind, programs } = verdict;
  return "reason" in verdict ? { name, kind, programs, reason: verdict.reason } : { name, kind, programs };
}

/** Counts findings. */
export class Summary {
  tests = 0;
  /** The compiled programs that were run. */
  programs = 0;
  readonly counts: Record<Verdict["kind"], number> = { passed: 0, failed: 0, racy: 0, incomplete: 0, "not-checked": 0 };
  /** The names of the tests that failed. */
  readonly failures: string[] = [];
  private readonly doubtsByReason = new Map<string, Doubt>();

  /** The commonest first. */
  get doubts(): Doubt[] {
    return [...this.doubtsByReason.values()].sort((a, b) => b.tests - a.tests);
  }

  add({ name, kind, programs, reason = "" }: Finding): void {
    this.tests++;
    this.programs += programs;
    this.counts[kind]++;
    if (kind === "failed") this.failures.push(name);
    if (kind !== "incomplete" && kind !== "not-checked") return;
    const doubt = this.doubtsByReason.get(kind + reason) ?? { kind, reason, tests: 0, example: name };
    this.doubtsByReason.set(kind + reason, doubt);
    doubt.tests++;
  }
}
