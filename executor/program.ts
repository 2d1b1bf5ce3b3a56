import type { Position } from "../litmus/diagnostic.js";
import type { CoreRelation } from "../model/vocabulary.js";
import type { Variant } from "./options.js";
import type { AccessSet, Value } from "./value.js";

/** One single-copy atomic access. The search splits it where other accesses of the test begin or end. */
export interface AccessRequest {
  /** From `Core.resolve`, plus any offset. */
  readonly address: number;
  /** The value that the address came from: it gives `addr` and `pick-addr`. */
  readonly via: Value;
  /** In bytes. */
  readonly size: number;
  readonly tags: readonly string[];
}

/**
 * What a language's semantics calls to record one path through a core's code. The code is run again for each
 * path, and `decide`, `branch`, `choose` and `resolve` answer differently each time, so it must keep no state
 * between runs. Any method may end the path by throwing; let that pass.
 */
export interface Core {
  /** Starts the next instruction. Events of one instruction are not in `po`. `site` is for `CoreProgram.describe`. */
  begin(site: number): void;
  /** The value depends on the new read alone: as in herd7, what its address depends on does not pass through. */
  load(request: AccessRequest): { readonly access: number; readonly value: Value };
  /** `value` gives `data` and `pick-data`. Returns the access's index. */
  store(request: AccessRequest, value: Value): number;
  fence(tags: readonly string[]): void;
  /** Adds the event of a fault that is an outcome, and not an error as in `fault`. The path goes on. Returns its index. */
  raise(tags: readonly string[]): number;
  /** Adds a register access or a branch, for a model that asks for them. Returns its index. */
  addIntrinsic?(tags: readonly string[]): number;
  /** Relates each of `sources` to `target`. */
  relate(relation: CoreRelation, sources: AccessSet, target: number): void;
  /**
   * The address that `value` holds on this path. One past 2^53 comes back rounded, and lies in no location. An access
   * through it must follow, or else a `branch` on it must have come first.
   */
  resolve(value: Value): number;
  /** Whether `condition` is non-zero on this path. It adds no dependency. */
  decide(condition: Value): boolean;
  /** `decide` for a conditional branch: it gives `ctrl` and `pick-ctrl` to the events of later instructions. */
  branch(condition: Value): boolean;
  /** Goes on only where `condition` is non-zero: the path on which `decide` would say false is dropped. */
  assume(condition: Value): void;
  /** A free choice, such as whether a store-exclusive succeeds. */
  choose(): boolean;
  /**
   * Two kinds of `choose` that give the same values either way: whether a failed compare-and-swap writes back what it
   * read, which must then be the next access, and which dependencies a result has. If `isBrief`, the counts of
   * executions need not be herd7's, and an answer that can add no state is left out.
   */
  chooseWriteBack(request: AccessRequest, isBrief: boolean): boolean;
  chooseDependencies(isBrief: boolean): boolean;
  /** Gives the present site if the choice of dependencies need not be made until a `Doubt` about it matters. */
  deferDependencies?(): number | undefined;
  /** Says that a store-exclusive or a weak compare-exchange has failed for no reason. That cannot go on for ever. */
  failSpuriously(): void;
  /**
   * Call on every arrival at a loop's head, the first included. `live` is all the state that the rest of the run can
   * observe, the same things in the same order each time. A turn that left memory and `live` as they were is a spin
   * iteration. Other turns count towards the unrolling limit if a branch in them followed a load or a choice.
   */
  loopHead(loop: number, live: readonly Value[]): void;
  /** Ends the path. If the model allows an execution to get here, the test is refused at this instruction. */
  fault(cause: string): never;
}

/** Some bytes, or perhaps any. */
export type Footprint = "anywhere" | readonly { readonly address: number; readonly size: number }[];

export function overlaps(footprint: Footprint, address: number, size: number): boolean {
  if (footprint === "anywhere") return true;
  return footprint.some((range) => range.address < address + size && address < range.address + range.size);
}

/** What a core may do on any path, found without running it. It may say too much, and never says too little. */
export interface Outlook {
  /** What the instruction at `site`, and those that can follow it, may write. With no site, what the core may. */
  writes(site?: number): Footprint;
  /** What the instructions that can follow the one at `site` may read. */
  readsAfter(site: number): Footprint;
  mayFault(): boolean;
  /** Whether an instruction may hold accesses that have no order at all, as C's unsequenced operands do. */
  readonly unsequenced: boolean;
}

export interface CoreProgram {
  /** Equal for two cores only if they run alike from equal registers. Called only when cores may be symmetric. */
  identity(): string;
  /** Runs one path, and returns the final value of each register in `observed`, by its name as a `Place`. */
  run(core: Core, observed: readonly string[]): Value[];
  /** Called only for a test in which some core's path depends on what it reads or chooses. */
  outlook(): Outlook;
  /** The site in this program that matches one in a program with the same identity. */
  siteLike(other: CoreProgram, site: number): number;
  /** False only if no run can come to a loop's head twice. */
  readonly mayLoop: boolean;
  /** The variants that are off, and that would have changed a run so far. */
  readonly variantsMet: ReadonlySet<Variant>;
  describe(site: number): { readonly text: string; readonly position: Position };
}
