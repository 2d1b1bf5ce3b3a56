import { NOTHING, small } from "../executor/aarch64/bits.js";
import type { AccessRequest, Core } from "../executor/program.js";
import { type AccessSet, concatenate, constant, extract, truncate, type Value } from "../executor/value.js";
import type { CoreRelation } from "../model/vocabulary.js";
import { causeOf } from "./faults.js";
import type { ProgramMemory } from "./memory.js";
import type { Sharing } from "./sharing.js";

/** Marks the writes with which `free` fills a block. No model knows the tag. */
export const FREEING = "freeing";

/** What one private store left. It has no value if it was a `free`. */
interface Stored {
  readonly address: number;
  readonly size: number;
  readonly value: Value | undefined;
}

const NO_ACCESS = -1;
/** The recorder's stand-ins for addresses that are not known lie from here on, and no object does. */
const BEYOND_MEMORY = 2 ** 40;

/**
 * A core that keeps to itself the memory that no other thread uses. A value keeps its dependencies through such memory,
 * as it does on Arm when a core reads back its own write.
 */
export class PrivateCore implements Core {
  /** By byte. */
  private readonly stored = new Map<number, Stored>();

  constructor(
    private readonly core: Core,
    private readonly thread: number,
    private readonly memory: ProgramMemory,
    private readonly sharing: Sharing,
  ) {}

  load(request: AccessRequest): { readonly access: number; readonly value: Value } {
    if (this.isEvent(request, false)) return this.core.load(request);
    const { address, size } = request;
    const first = this.stored.get(address);
    let isWhole = first?.address === address && first.size === size;
    for (let i = 1; i < size && isWhole; i++) isWhole = this.stored.get(address + i) === first;
    if (isWhole && first?.value) return { access: NO_ACCESS, value: first.value };
    const bytes = Array.from({ length: size }, (_, i) => this.byteAt(address + i));
    return { access: NO_ACCESS, value: concatenate(bytes, 8) };
  }

  store(request: AccessRequest, value: Value): number {
    if (this.isEvent(request, true)) return this.core.store(request, value);
    const { address, size, tags } = request;
    const stored = { address, size, value: tags.includes(FREEING) ? undefined : truncate(value, 8 * size) };
    for (let at = address; at < address + size; at++) {
      const old = this.stored.get(at);
      if (old && !old.value) this.fault(causeOf("memory", afterFree(tags, this.memory.nameAddress(at))));
      this.stored.set(at, stored);
    }
    return NO_ACCESS;
  }

  /** Private memory is part of the state that a spin iteration must leave as it was. */
  loopHead(loop: number, live: readonly Value[]): void {
    const state = [...live];
    for (const [at, stored] of this.stored) {
      const { address, size, value = small(-1 >>> 0) } = stored;
      if (this.stored.get(at - 1) === stored) continue;
      state.push(small(at - address), extract(value, 8 * (at - address), 8 * (address + size - at)));
    }
    this.core.loopHead(loop, state);
  }

  private byteAt(address: number): Value {
    const stored = this.stored.get(address);
    if (stored?.value) return extract(stored.value, 8 * (address - stored.address), 8);
    if (this.memory.locate(address, 1)?.kind === "heap")
      this.fault(causeOf("memory", badRead(stored !== undefined, this.memory.nameAddress(address))));
    const bits = this.memory.initialBytes(address, 1);
    return bits === 0n ? NOTHING : constant(bits);
  }

  /** An access with an ordering, or with an address that depends on a read, can order others though it is private. */
  private isEvent({ address, size, tags, via }: AccessRequest, writes: boolean): boolean {
    if (address >= BEYOND_MEMORY) return true;
    const { memory } = this;
    const region = memory.locate(address, size);
    if (!region || (writes && region.kind === "constant")) {
      const what = `it ${writes ? "writes" : "reads"} ${size} byte${size === 1 ? "" : "s"} at ${memory.nameAddress(address)}`;
      this.fault(causeOf("memory", `${what}, ${region ? "which is constant" : "outside any object"}`));
    }
    const orders = tags.some((tag) => tag !== FREEING) || via.pickers !== 0n;
    if (this.sharing.note(this.thread, address, size, writes, orders || region.kind === "record")) return true;
    // The search is to be run again. Until then an atomic still needs its events.
    return orders && this.fault(causeOf("unsupported", "the search was not run again"));
  }

  begin(site: number): void {
    this.core.begin(site);
  }

  fence(tags: readonly string[]): void {
    this.core.fence(tags);
  }

  relate(relation: CoreRelation, sources: AccessSet, target: number): void {
    this.core.relate(relation, sources, target);
  }

  resolve(value: Value): number {
    return this.core.resolve(value);
  }

  decide(condition: Value): boolean {
    return this.core.decide(condition);
  }

  branch(condition: Value): boolean {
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
