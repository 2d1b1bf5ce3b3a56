import type { RunOptions, Watcher } from "../../executor/options.js";
import type { Hang, Result, Shortfall } from "../../executor/result.js";
import { modelFor, run } from "../../executor/run.js";
import { LitmusError, type Position } from "../../litmus/diagnostic.js";
import { machineFor } from "../../litmus/isa/features.js";
import { printInstruction } from "../../litmus/isa/print.js";
import { parse } from "../../litmus/parse.js";
import type { AArch64Test, Test } from "../../litmus/test.js";
import { strongerOrderOnlyForbids } from "../../model/check/strength.js";
import { applyEdits, type TextEdit } from "../edit.js";
import { otherSpelling } from "./forms.js";
import { type Lattice, type LatticePoint, sizeOf } from "./lattice.js";
import { instructionAt, instructionsIn, rewritesAt, rewritten } from "./rewrite.js";
import { learnDeadEnds, type Suffices, tryEveryPoint } from "./search.js";
import type { Site } from "./sites.js";
import { editsToSource } from "./source.js";
import { readTable, type Table } from "./table.js";

export interface Change {
  readonly core: number;
  readonly position: Position;
  readonly kind: "replace" | "remove" | "insert-before" | "insert-after";
  /** The instruction at `position`. */
  readonly instruction: string;
  /** What replaces it, or goes beside it. */
  readonly code: readonly string[];
  /** What does the same as `code` on this machine, as LDAPR does for LDAPUR. */
  readonly alternative?: string;
}

/** A set of changes, in words and as edits to the test's source. */
export interface Revision {
  readonly changes: readonly Change[];
  /** They keep the columns in line. */
  readonly edits: readonly TextEdit[];
  /** The same, touching only the rows that change, as a diff should. */
  readonly narrowEdits: readonly TextEdit[];
}

/** How far an answer of `weaken` or `repair` can be isMonotone. */
export interface Assurance {
  /**
   * With `unroll`, every run was cut at the unrolling limit and nothing is shown beyond it. With anything else the
   * search stopped early: what it lists was checked, but there may be more or better.
   */
  readonly incomplete: readonly Shortfall[];
  /**
   * What is listed was run. That nothing else would do rests, when this is true, on more order never adding a state.
   * Where the model's shape does not show that, it is assumed only if there are too many variants to try.
   */
  readonly assumesMonotone: boolean;
}

/** How many answers are listed. */
export const DEFAULT_MAX = 10;

/** About a second's work. */
const MOST_VARIANTS_TO_TRY = 4096;

/** Unwinds a search whose next step cannot be decided. */
class Undecided extends Error {}

/** Runs the variants of one test, within one time limit for them all. */
export class Trials {
  readonly test: AArch64Test;
  readonly sites: readonly Site[];
  readonly lattice: Lattice;
  private readonly origin: LatticePoint;
  private readonly options: RunOptions;
  private readonly watcher: Watcher | undefined;
  private readonly deadline: number;
  private readonly shortfalls = new Set<Shortfall>();
  private readonly isMonotone: boolean;
  private table: Table | undefined;

  /** `origin` says which form of a site the test has. */
  constructor(test: AArch64Test, sites: readonly Site[], origin: LatticePoint, options: RunOptions, watcher?: Watcher) {
    this.test = test;
    this.sites = sites;
    this.lattice = sites.map((site) => site.forms);
    this.origin = origin;
    this.options = options;
    this.watcher = watcher;
    this.deadline = Date.now() + 1000 * (options.timeout ?? Infinity);
    this.isMonotone = strongerOrderOnlyForbids(modelFor(test, options));
  }

  get assurance(): Assurance {
    return { incomplete: [...this.shortfalls], assumesMonotone: !this.isMonotone && !this.triesAll };
  }

  private get triesAll(): boolean {
    return !this.isMonotone && sizeOf(this.lattice) <= MOST_VARIANTS_TO_TRY;
  }

  /** The least sufficient points, the cheapest first. */
  search(suffices: Suffices): Iterable<LatticePoint> {
    return (this.triesAll ? tryEveryPoint : learnDeadEnds)(this.lattice, suffices);
  }

  /** Does `work` until it ends or something cannot be decided; `assurance` then says why. */
  attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
    }
  }

  run(test: Test, overrides: RunOptions = {}, enough?: Watcher): Result {
    const timeout = (this.deadline - Date.now()) / 1000;
    if (timeout <= 0) this.requireComplete({ incomplete: ["timeout"] });
    if (this.watcher?.({ executions: 0, states: 0 })) this.requireComplete({ incomplete: ["interrupted"] });
    const options = { ...this.options, verdictOnly: false, ...overrides, ...(timeout < Infinity && { timeout }) };
    return run(test, options, (progress) => enough?.(progress) === true || this.watcher?.(progress) === true);
  }

  /** Call before concluding anything from what a result lacks. */
  requireComplete({ incomplete }: Pick<Result, "incomplete">): void {
    for (const shortfall of incomplete) this.shortfalls.add(shortfall);
    if (incomplete.some((shortfall) => shortfall !== "unroll")) throw new Undecided();
  }

  testAt(point: LatticePoint): AArch64Test {
    return rewritten(this.test, rewritesAt(this.test, this.sites, this.origin, point));
  }

  changeAt(site: number, grade: number): Change {
    const { core, index, place, forms } = this.sites[site];
    const code = instructionsIn(forms[grade].rewrite).map(printInstruction);
    const { instruction } = forms[grade].rewrite;
    const other = instruction && code.length === 1 ? otherSpelling(instruction, machineFor(this.options)) : undefined;
    const inPlace = code.length === 0 ? "remove" : "replace";
    return {
      core,
      position: this.test.cores[core][index].position,
      kind: place === "at" ? inPlace : `insert-${place}`,
      instruction: printInstruction(instructionAt(this.test, core, index)),
      code,
      ...(other && { alternative: printInstruction(other) }),
    };
  }

  /** `confirm` gets the test as it is read back from the edited text, which is what the user will run. */
  revisionAt(point: LatticePoint, confirm: (test: Test) => boolean): Revision {
    const { test, options } = this;
    const rewrites = rewritesAt(test, this.sites, this.origin, point);
    this.table ??= readTable(test.source, options);
    const { edits, narrowEdits } = editsToSource(test, this.table, rewrites, options);
    if (!confirm(parse(applyEdits(test.source.text, edits), { ...options, name: test.source.name }))) {
      throw new Error("an answer did not hold when its text was read back and run again");
    }
    const changes = point.flatMap((grade, site) => (grade === this.origin[site] ? [] : [this.changeAt(site, grade)]));
    return { changes, edits, narrowEdits };
  }
}

/** The hangs of `some` that are not among `others`. Lines can be compared only between variants of one text. */
export function hangsBeyond(some: readonly Hang[], others: readonly Hang[], sameText: boolean): Hang[] {
  return some.filter(
    ({ core, line }) => !others.some((other) => other.core === core && (!sameText || other.line === line)),
  );
}

export function requireAArch64(test: Test, command: string): AArch64Test {
  if (test.language === "AArch64") return test;
  const message = `${command} changes AArch64 instructions, and this is a C test`;
  throw new LitmusError({ kind: "unsupported", file: test.source.name, message });
}

export function remembered<T>(compute: (point: LatticePoint) => T): (point: LatticePoint) => T {
  const known = new Map<string, T>();
  return (point) => {
    const key = point.join();
    if (!known.has(key)) known.set(key, compute(point));
    return known.get(key) as T;
  };
}
