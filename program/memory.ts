import { type Extent, extentAt, type Image, type Segment } from "../compiler/image.js";
import type { AddressSpace, Location } from "../executor/layout.js";

// Each thread has a record, its thread-local variables and a stack, at places that follow from its number.
const RECORDS = 0x1_0000_0000;
const RECORD_BYTES = 32;
const RECORD_FIELDS = ["function", "argument", "ended", "result"] as const;
const THREAD_LOCALS = 0x2_0000_0000;
const STACKS = 0x10_0000_0000;
const THREAD_SPACING = 0x100_0000;
const STACK_BYTES = 0x80_0000;
const HEAP = 0x20_0000_0000;
/** Between blocks, so that an index that is a little out of bounds hits nothing. It is also their alignment. */
const HEAP_GAP = 0x1000;

export const MOST_FUTEXES = 64;

export type RecordField = (typeof RECORD_FIELDS)[number];

export interface ProgramRegion extends Location {
  readonly kind: "variable" | "constant" | "record" | "stack" | "heap";
}

/** The memory of a program. Threads and heap blocks get their places as they are first met, and keep them. */
export class ProgramMemory implements AddressSpace {
  private readonly image: Image;
  /** By parent, and by how many threads that had created before. */
  private readonly threads = new Map<string, number>([["main", 0]]);
  private readonly blocks: Extent[] = [];
  private readonly blocksByOrigin = new Map<string, Extent>();
  private readonly futexes: number[] = [];

  constructor(image: Image) {
    this.image = image;
  }

  get threadCount(): number {
    return this.threads.size;
  }

  childOf(parent: number, earlier: number): number {
    const key = `${parent} ${earlier}`;
    if (!this.threads.has(key)) this.threads.set(key, this.threads.size);
    return this.threads.get(key) as number;
  }

  recordOf(thread: number): number {
    return RECORDS + thread * RECORD_BYTES;
  }

  recordAt(address: number): { readonly thread: number; readonly field: RecordField } | undefined {
    if (address < RECORDS || address >= THREAD_LOCALS) return undefined;
    const offset = address - RECORDS;
    return { thread: Math.floor(offset / RECORD_BYTES), field: RECORD_FIELDS[(offset % RECORD_BYTES) >> 3] };
  }

  threadPointerOf(thread: number): number {
    return THREAD_LOCALS + thread * THREAD_SPACING;
  }

  stackTopOf(thread: number): number {
    return STACKS + thread * THREAD_SPACING + STACK_BYTES;
  }

  /** No address is used twice in an execution. */
  allocate(thread: number, earlier: number, size: number): number {
    const key = `${thread} ${earlier} ${size}`;
    let block = this.blocksByOrigin.get(key);
    if (!block) {
      const last = this.blocks.at(-1);
      const address = last ? last.address + (Math.ceil(last.size / HEAP_GAP) + 1) * HEAP_GAP : HEAP;
      block = { name: `block ${earlier + 1} of thread ${thread}`, address, size };
      this.blocks.push(block);
      this.blocksByOrigin.set(key, block);
    }
    return block.address;
  }

  /** Futexes are numbered by their addresses, as these are first met. */
  futexAt(address: number): number {
    return this.futexes.includes(address) ? this.futexes.indexOf(address) : this.futexes.push(address) - 1;
  }

  /** The symbol that nothing defines, if the address is that of one, or of a thread's copy of one. */
  importAt(address: number): string | undefined {
    const isThreadLocal = address >= THREAD_LOCALS && address < STACKS;
    return extentAt(this.image.imports, isThreadLocal ? address % THREAD_SPACING : address)?.name;
  }

  blockStartingAt(address: number): Extent | undefined {
    return this.blocks.find((block) => block.address === address);
  }

  /** A compiler may reach two neighbouring variables with one access. */
  locate(address: number, size: number): ProgramRegion | undefined {
    const region = this.regionAt(address);
    if (!region || address + size <= region.address + region.size) return region;
    const isStatic = region.kind === "variable" || region.kind === "constant";
    return isStatic && this.regionAt(address + size - 1) ? region : undefined;
  }

  initialBytes(address: number, size: number): bigint {
    const isThreadLocal = address >= THREAD_LOCALS && address < STACKS;
    const start = isThreadLocal ? (address - THREAD_LOCALS) % THREAD_SPACING : address;
    const segment: Segment | undefined = isThreadLocal
      ? this.image.threadLocal
      : extentAt(this.image.segments, address);
    let bits = 0n;
    for (let i = size - 1; i >= 0 && segment; i--)
      bits = (bits << 8n) | BigInt(segment.bytes[start + i - segment.address] ?? 0);
    return bits;
  }

  nameAddress(address: number): string {
    const region = this.regionAt(address);
    if (!region) return `0x${address.toString(16)}`;
    const offset = address - region.address;
    if (region.kind === "stack") return `${region.name}, ${region.size - offset} bytes down`;
    return offset === 0 ? region.name : `${region.name}+${offset}`;
  }

  isOnHeap(address: number): boolean {
    return address >= HEAP;
  }

  isPublished(address: number): boolean {
    return this.regionAt(address)?.kind === "record";
  }

  private regionAt(address: number): ProgramRegion | undefined {
    if (address >= HEAP) return withKind(extentAt(this.blocks, address), "heap");
    if (address < RECORDS) {
      const object = extentAt(this.image.objects, address);
      return withKind(object, object?.isConstant ? "constant" : "variable");
    }
    const [base, spacing] =
      address >= STACKS
        ? [STACKS, THREAD_SPACING]
        : address >= THREAD_LOCALS
          ? [THREAD_LOCALS, THREAD_SPACING]
          : [RECORDS, RECORD_BYTES];
    const thread = Math.floor((address - base) / spacing);
    const start = base + thread * spacing;
    if (thread >= this.threadCount) return undefined;
    if (base === RECORDS) return { kind: "record", name: `thread ${thread}`, address: start, size: RECORD_BYTES };
    if (base === STACKS) {
      const stack = {
        kind: "stack",
        name: `the stack of thread ${thread}`,
        address: start,
        size: STACK_BYTES,
      } as const;
      return address - start < STACK_BYTES ? stack : undefined;
    }
    const object = extentAt(this.image.threadLocal.objects, address - start);
    return (
      object && {
        kind: "variable",
        name: `${object.name} of thread ${thread}`,
        address: start + object.address,
        size: object.size,
      }
    );
  }
}

function withKind(extent: Extent | undefined, kind: ProgramRegion["kind"]): ProgramRegion | undefined {
  return extent && { kind, name: extent.name, address: extent.address, size: extent.size };
}
