import type { KeptSpins } from "../../model/check/spins.js";
import { lastOf } from "../../model/events.js";
import { type Expression, operation, sameExpression } from "../expression.js";
import { DEFAULT_UNROLL } from "../options.js";
import { type AccessSet, only, type Value } from "../value.js";
import { type Access, type Ending, lastWriteTo } from "./recording.js";

/** The loops that have been seen to go on for too long. They are cut at the default limit, and their turns count for no other. */
export interface Runaways {
  has(loop: number): boolean;
  add(loop: number): void;
}

export interface LoopPolicy {
  readonly unroll: number;
  keptSpins(): KeptSpins;
  /** Whether a turn that adds a dependency on an earlier read counts as changing something. */
  readonly keepsDependencies: boolean;
  /** These three are as in `System`. */
  readonly runaways?: Runaways;
  readonly forwardsAsArm: boolean;
  readonly isReadOnlyWhenFinal?: (address: number, size: number) => boolean;
  /** Whether no other core can write these bytes. */
  isOwn(address: number, size: number): boolean;
}

/** How far a run had got when it came to a loop's head. */
export interface Arrival {
  readonly loop: number;
  /** The state that matters from here on, with what the branches so far depend on. */
  readonly live: readonly Value[];
  readonly accesses: number;
  /** Branches that followed a load or a choice. */
  readonly openBranches: number;
  readonly spuriousFailures: number;
}

type Equation = readonly [Expression, Expression];

/**
 * Follows the loops of one run. A spin iteration is a turn that leaves the live state as it was, and whose writes only
 * repeat what was there. The execution without it has the same final state, so the run ends at one.
 */
export class Loops {
  turns = 0;
  busiest = 0;
  dropsDependency = false;
  private readonly policy: LoopPolicy;
  private readonly accesses: readonly Access[];
  private readonly holds: (condition: Expression) => boolean;
  /** The latest arrival at each loop, the earliest first. */
  private readonly latest: Arrival[] = [];
  /**
   * The loops that the run seems to have left, since it has gone round one that it came to earlier. To come back counts as
   * no turn. It may still end a spin iteration: a compiler can enter an outer loop through its inner one.
   */
  private readonly left = new Set<number>();
  private readonly counted = new Map<number, number>();
  private readonly spun = new Map<number, number>();
  /** The loops whose last turn changed no value, but did change what some value depends on. */
  private readonly reloaded = new Set<number>();
  /** The start of the turn that is being judged, or that ended the run. */
  private judged: number | undefined;

  /** `accesses` grows as the run does. `holds` decides a condition on this path. */
  constructor(policy: LoopPolicy, accesses: readonly Access[], holds: (condition: Expression) => boolean) {
    this.policy = policy;
    this.accesses = accesses;
    this.holds = holds;
  }

  /** How the run ends here, if it does. */
  arrive(now: Arrival): Ending | undefined {
    const { latest, left } = this;
    const place = latest.findIndex(({ loop }) => loop === now.loop);
    const isTurn = !left.delete(now.loop);
    const ending = place < 0 ? undefined : this.judge(latest[place], now, isTurn);
    if (place >= 0) {
      latest.splice(place, 1);
      if (isTurn) for (const { loop } of latest.slice(place)) left.add(loop);
    }
    latest.push(now);
    return ending;
  }

  /** See `Recording.idleFrom`. */
  idleFrom(): number {
    if (this.judged !== undefined) return this.judged;
    const open = this.latest.find((arrival) => this.unchangedMemory(arrival, false) !== undefined);
    return open?.accesses ?? Infinity;
  }

  private judge(before: Arrival, now: Arrival, isTurn: boolean): Ending | undefined {
    const { loop } = now;
    const isOpen = before.openBranches !== now.openBranches;
    const { reading, writing } = this.policy.keptSpins();
    const keepsValues = reading !== Infinity && this.keepsValues(before, now, isOpen);
    const wasReloaded = this.reloaded.delete(loop);
    if (keepsValues && (wasReloaded || this.keepsDependencies(before, now))) {
      const writes = this.accesses.slice(before.accesses).some(({ kind }) => kind === "write");
      if (increment(this.spun, loop) <= (writes ? writing : reading)) {
        if (wasReloaded) this.reloaded.add(loop);
        return undefined;
      }
      this.judged = before.accesses;
      this.dropsDependency = !wasReloaded && gainsEarlierDependency(before, now);
      return { kind: "spin", spurious: before.spuriousFailures !== now.spuriousFailures };
    }
    // One such turn is kept, since later code depends on its reads. A second in a row would only replace those.
    if (keepsValues) this.reloaded.add(loop);
    if (!isOpen || !isTurn) return undefined;
    const turns = increment(this.counted, loop);
    if (this.policy.runaways?.has(loop)) return turns > DEFAULT_UNROLL ? { kind: "cut", isForeseen: true } : undefined;
    if (turns > this.turns) [this.turns, this.busiest] = [turns, loop];
    return this.turns > this.policy.unroll ? { kind: "cut", isForeseen: false } : undefined;
  }

  private keepsValues(before: Arrival, now: Arrival, isOpen: boolean): boolean {
    if (before.live.length !== now.live.length) return false;
    const state = before.live.map(({ expression }, i): Equation => [expression, now.live[i].expression]);
    if (state.some(surelyDiffer)) return false;
    const memory = this.unchangedMemory(before, true);
    if (!memory) return false;
    const open = [...memory, ...state].filter(([a, b]) => !sameExpression(a, b));
    if (open.length > 0 && !isOpen && before.accesses === now.accesses) return false;
    return open.every(([a, b]) => this.holds(operation("eq", Math.max(a.bits, b.bits), a, b)));
  }

  /** What must hold for the writes of a turn to have changed nothing; or nothing, if they surely have. */
  private unchangedMemory(start: Arrival, hasEnded: boolean): Equation[] | undefined {
    const first = start.accesses;
    const equations: Equation[] = [];
    for (let index = first; index < this.accesses.length; index++) {
      const { kind, value } = this.accesses[index];
      if (kind !== "write" || this.isDraft(index, start, hasEnded)) continue;
      const old = this.overwritten(index, first);
      if (!old || surelyDiffer([old, value])) return undefined;
      equations.push([old, value]);
    }
    return equations;
  }

  /**
   * Whether the next turn is sure to overwrite a write before anyone reads it, as when a node is filled in before each
   * try at publishing it. Until the turn has ended, this only says whether it might be.
   */
  private isDraft(index: number, start: Arrival, hasEnded: boolean): boolean {
    const { isReadOnlyWhenFinal, isOwn } = this.policy;
    const { address, size, links, openBranches } = this.accesses[index];
    if (!isReadOnlyWhenFinal || openBranches !== start.openBranches || links?.has("amo") || links?.has("lxsx"))
      return false;
    if ((links?.get("pick-addr") ?? 0n) >= only(start.accesses) || !isOwn(address, size)) return false;
    const isReadFirst = this.accesses
      .slice(start.accesses, index)
      .some((other) => other.kind === "read" && other.address < address + size && address < other.address + other.size);
    return !isReadFirst && (!hasEnded || isReadOnlyWhenFinal(address, size));
  }

  /** The value that a write surely replaces: what its own atomic read, or what its core alone can have put there. */
  private overwritten(index: number, turnStart: number): Expression | undefined {
    const { address, size, links } = this.accesses[index];
    const pairedWith = links?.get("amo") ?? links?.get("lxsx");
    const earlier = pairedWith ? this.accesses[lastOf(pairedWith)] : lastWriteTo(this.accesses, address, size, index);
    if (earlier?.address !== address || earlier.size !== size) return undefined;
    const isCertain = pairedWith ? lastOf(pairedWith) >= turnStart : this.policy.isOwn(address, size);
    return isCertain ? earlier.value : undefined;
  }

  /** Without the turn, the rest of the run must have no dependency that it lacked. */
  private keepsDependencies(before: Arrival, now: Arrival): boolean {
    if (this.policy.keepsDependencies && gainsEarlierDependency(before, now)) return false;
    return before.live.every(
      (old, i) => (old.sources & ~now.live[i].sources) === 0n && (old.pickers & ~now.live[i].pickers) === 0n,
    );
  }
}

function surelyDiffer([a, b]: Equation): boolean {
  return a.kind === "constant" && b.kind === "constant" && a.value !== b.value;
}

function gainsEarlierDependency(before: Arrival, now: Arrival): boolean {
  const gains = (old: AccessSet, next: AccessSet): boolean => (next & ~old & (only(before.accesses) - 1n)) !== 0n;
  return before.live.some(
    (old, i) => gains(old.sources, now.live[i].sources) || gains(old.pickers, now.live[i].pickers),
  );
}

function increment(counts: Map<number, number>, key: number): number {
  const count = (counts.get(key) ?? 0) + 1;
  counts.set(key, count);
  return count;
}
