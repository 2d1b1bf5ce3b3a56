import { NOTHING, small } from "../executor/aarch64/bits.js";
import type { AccessRequest, Core } from "../executor/program.js";
import {
  type AccessSet,
  concatenate,
  constant,
  dependingOn,
  extract,
  truncate,
  type Value,
} from "../executor/value.js";
import { plainError } from "../litmus/diagnostic.js";
import type { CoreRelation } from "../model/vocabulary.js";
import { causeOf, lacking } from "./faults.js";
import type { ProgramMemory } from "./memory.js";
import type { Sharing } from "./sharing.js";

/** Marks the writes with which `free` fills a block. No model knows the tag. */
export const FREEING = "freeing";
/** Marks the reads with which `realloc` copies a block. They may be of bytes that were never written. */
export const MOVING = "moving";

/** What one private store left. It has no value if it was a `free`. */
interface Stored {
  readonly address: number;
  readonly size: number;
  readonly value: Value | undefined;
  /** How many times the thread had come to a loop's head. */
  readonly arrivals: number;
}

const NO_ACCESS = -1;
/** Each byte costs over a hundred to keep track of. */
const MOST_MEGABYTES = 4;
/** The recorder's stand-ins for addresses that are not known lie from here on, and no object does. */
const BEYOND_MEMORY = 2 ** 40;

/**
 * A core that keeps to itself the memory that no other thread uses. A value keeps its dependencies through such memory,
 * as it does on Arm when a core reads back its own write.
 */
export class PrivateCore implements Core {
  /** By byte. */
  private readonly stored = new Map<number, Stored>();
  private site = 0;
  private branchedOn = NOTHING;
  private arrivals = 0;
  /** By loop, what `arrivals` last became there. */
  private readonly lastArrivals = new Map<number, number>();
  /** How many heap bytes have been written for the first time, or freed. */
  private heapChanges = 0;

  constructor(
    private readonly core: Core,
    private readonly thread: number,
    private readonly memory: ProgramMemory,
    private readonly sharing: Sharing,
  ) {}

  load(request: AccessRequest): { readonly access: number; readonly value: Value } {
    if (this.isEvent(request, false)) return this.core.load(request);
    const { address, size } = request;
    let oldest = this.arrivals;
    for (let at = address; at < address + size; at++) {
      const stored = this.stored.get(at);
      oldest = Math.min(oldest, stored?.arrivals ?? 0);
      if (!stored?.value && this.memory.isOnHeap(at) && (stored || !request.tags.includes(MOVING)))
        this.fault(causeOf("memory", badRead(stored !== undefined, this.memory.nameAddress(at))));
    }
    if (oldest < this.arrivals && this.memory.locate(address, size)?.kind !== "constant") {
      for (const [loop, arrival] of this.lastArrivals)
        if (arrival > oldest) this.sharing.carried.note(this.thread, loop, address, size);
    }
    return { access: NO_ACCESS, value: this.contentsOf(address, size) };
  }

  store(request: AccessRequest, value: Value): number {
    if (this.isEvent(request, true)) return this.core.store(request, this.used(value));
    const { address, size, tags } = request;
    const stored = {
      address,
      size,
      arrivals: this.arrivals,
      value: tags.includes(FREEING) ? undefined : truncate(value, 8 * size),
    };
    for (let at = address; at < address + size; at++) {
      const old = this.stored.get(at);
      if (old && !old.value) this.fault(causeOf("memory", afterFree(tags, this.memory.nameAddress(at))));
      if ((!old || !stored.value) && this.memory.isOnHeap(at)) this.heapChanges++;
      this.stored.set(at, stored);
    }
    if (this.stored.size > MOST_MEGABYTES * 2 ** 20)
      throw plainError(`one thread writes to more than ${MOST_MEGABYTES} MB of memory`, "limit");
    return NO_ACCESS;
  }

  /** Private memory is part of the state that a spin iteration must leave as it was. */
  loopHead(loop: number, live: readonly Value[]): void {
    this.lastArrivals.set(loop, ++this.arrivals);
    const carried = this.sharing.carried
      .at(this.thread, loop)
      .map(({ address, size }) => this.contentsOf(address, size));
    this.core.loopHead(loop, [...live, ...carried, small(this.heapChanges)]);
  }

  private contentsOf(address: number, size: number): Value {
    const first = this.stored.get(address);
    let isWhole = first?.address === address && first.size === size;
    for (let i = 1; i < size && isWhole; i++) isWhole = this.stored.get(address + i) === first;
    if (isWhole && first?.value) return first.value;
    const bytes = Array.from({ length: size }, (_, i) => {
      const stored = this.stored.get(address + i);
      return stored?.value
        ? extract(stored.value, 8 * (address + i - stored.address), 8)
        : constant(this.memory.initialBytes(address + i, 1));
    });
    return concatenate(bytes, 8);
  }

  /** An access with an ordering, or with an address that depends on a read, can order others though it is private. */
  private isEvent({ address, size, tags, via }: AccessRequest, writes: boolean): boolean {
    if (address >= BEYOND_MEMORY) return true;
    const { memory } = this;
    const region = memory.locate(address, size);
    if (!region || (writes && region.kind === "constant")) {
      const missing = memory.importAt(address);
      if (missing !== undefined) this.fault(lacking(missing));
      const what = `it ${writes ? "writes" : "reads"} ${size} byte${size === 1 ? "" : "s"} at ${memory.nameAddress(address)}`;
      this.fault(causeOf("memory", `${what}, ${region ? "which is constant" : "outside any object"}`));
    }
    const orders = tags.some((tag) => tag !== FREEING && tag !== MOVING) || via.pickers !== 0n;
    if (this.sharing.note(this.thread, address, size, writes, orders || region.kind === "record")) return true;
    // The search is to be run again. Until then an atomic still needs its events.
    return orders && this.fault(causeOf("unsupported", "the search was not run again"));
  }

  deferDependencies(): number | undefined {
    return this.sharing.mustChooseAt(this.site) ? undefined : this.site;
  }

  /** For a value whose dependencies are about to order something. */
  private used(value: Value): Value {
    for (const site of value.doubt?.sites ?? []) this.sharing.noteChoiceMatters(site);
    return value;
  }

  begin(site: number): void {
    this.site = site;
    this.core.begin(site);
  }

  raise(tags: readonly string[]): number {
    return this.core.raise(tags);
  }

  fence(tags: readonly string[]): void {
    this.core.fence(tags);
  }

  relate(relation: CoreRelation, sources: AccessSet, target: number): void {
    this.core.relate(relation, sources, target);
  }

  resolve(value: Value): number {
    return this.core.resolve(this.used(value));
  }

  decide(condition: Value): boolean {
    return this.core.decide(condition);
  }

  branch(condition: Value): boolean {
    // What an earlier branch depends on is ordered already, so a doubt about that does not matter.
    if (condition.pickers !== 0n) {
      const { expression, sources, pickers, chosen } = this.used(dependingOn(this.branchedOn, condition));
      this.branchedOn = { expression, sources, pickers, chosen };
    }
    return this.core.branch(condition);
  }

  assume(condition: Value): void {
    this.core.assume(condition);
  }

  choose(): boolean {
    return this.core.choose();
  }

  chooseWriteBack(request: AccessRequest, isBrief: boolean): boolean {
    return this.core.chooseWriteBack(request, isBrief);
  }

  chooseDependencies(isBrief: boolean): boolean {
    return this.core.chooseDependencies(isBrief);
  }

  failSpuriously(): void {
    this.core.failSpuriously();
  }

  fault(cause: string): never {
    return this.core.fault(cause);
  }
}

export function badRead(isFreed: boolean, place: string): string {
  return `it reads ${place}, which has ${isFreed ? "been freed" : "never been written"}`;
}

export function afterFree(tags: readonly string[], place: string): string {
  return `it ${tags.includes(FREEING) ? "frees" : "writes"} ${place}, which has been freed`;
}
