import type { Address, LoadOrdering, StoreOrdering } from "../../litmus/isa/instruction.js";
import { STACK_POINTER } from "../../litmus/isa/register.js";
import { ADDRESS_BITS } from "../pointers.js";
import type { AccessRequest } from "../program.js";
import { apply, concatenate, constant, extract, truncate, type Value } from "../value.js";
import { split } from "./bits.js";
import { readOperand } from "./integer.js";
import type { Processor } from "./processor.js";

/** The bytes that FEAT_LSE2 can access at once, and to which the stack pointer must be aligned. */
const GRANULE = 16;

/** An address on this path, with the value that it came from. */
export type Pointer = Pick<AccessRequest, "address" | "via">;

/** Also does any write-back. Unless `isDependent`, the access does not wait for what its address comes from. */
export function resolveAddress(processor: Processor, { base, mode, offset }: Address, isDependent = true): Pointer {
  const { core } = processor;
  const start = isDependent ? processor.read(base) : { ...processor.read(base), sources: 0n, pickers: 0n };
  if (base === STACK_POINTER && addressIn(processor, start) % GRANULE !== 0) {
    core.fault(`alignment fault: SP is the base of an access, and is not a multiple of ${GRANULE}`);
  }
  const sum = offset === 0 ? start : apply("add", 64, start, offsetValue(processor, offset));
  if (mode !== "offset") processor.write(base, sum);
  const via = mode === "post" ? start : sum;
  return { address: addressIn(processor, via), via };
}

/** Where there are tags, the top byte of a pointer is ignored. */
export function addressIn({ core, behaviour }: Processor, pointer: Value): number {
  return core.resolve(behaviour.tagging ? truncate(pointer, ADDRESS_BITS) : pointer);
}

function offsetValue(processor: Processor, offset: Address["offset"]): Value {
  if (typeof offset === "number") return constant(BigInt.asUintN(64, BigInt(offset)));
  return readOperand(processor, offset, 64);
}

export function advance({ address, via }: Pointer, bytes: number): Pointer {
  return { address: address + bytes, via };
}

/** Whether FEAT_LSE2 makes these bytes one single-copy atomic access, however they are aligned. */
export function coveredByLse2(processor: Processor, { address }: Pointer, size: number): boolean {
  return processor.behaviour.hasLse2 && (address % GRANULE) + size <= GRANULE;
}

function isAtomic(processor: Processor, pointer: Pointer, size: number): boolean {
  return pointer.address % size === 0 || coveredByLse2(processor, pointer, size);
}

/** An ordered, exclusive or atomic access faults where a plain one would be split. */
export function requireAlignment(processor: Processor, pointer: Pointer, size: number): void {
  if (isAtomic(processor, pointer, size)) return;
  const access = `an ordered, exclusive or atomic access of ${size} bytes`;
  const rule = processor.behaviour.hasLse2
    ? `must not cross a ${GRANULE}-byte boundary`
    : `must be aligned to ${size} bytes without FEAT_LSE2`;
  processor.core.fault(`alignment fault: ${access} ${rule}`);
}

export const ORDERING_TAGS: Readonly<Record<LoadOrdering | StoreOrdering, readonly string[]>> = {
  plain: [],
  acquire: ["A"],
  "acquire-pc": ["Q"],
  release: ["L"],
};

export function request({ address, via }: Pointer, size: number, tags: readonly string[]): AccessRequest {
  return { address, via, size, tags };
}

/** The single-copy atomic accesses that move `size` bytes: one for each `unit`, or for each byte if unaligned. */
export function accessesFor(
  processor: Processor,
  pointer: Pointer,
  size: number,
  unit: number,
  ordering: LoadOrdering | StoreOrdering,
): AccessRequest[] {
  if (ordering !== "plain") requireAlignment(processor, pointer, size);
  const step =
    isAtomic(processor, pointer, unit) && isAtomic(processor, advance(pointer, size - unit), unit) ? unit : 1;
  const requests: AccessRequest[] = [];
  for (let offset = 0; offset < size; offset += step) {
    requests.push(request(advance(pointer, offset), step, ORDERING_TAGS[ordering]));
  }
  return requests;
}

/** What a load of some bytes gave. If it took several accesses, `access` is the last of them. */
interface Loaded {
  readonly access: number;
  readonly value: Value;
}

/** Turns `size` bytes of registers of `unit` bytes each into what memory holds, or back. */
function inMemoryOrder({ behaviour }: Processor, value: Value, size: number, unit = size): Value {
  if (!behaviour.isBigEndian) return value;
  const bytes = split(value, 8, size);
  return concatenate(
    bytes.map((_, i) => bytes[i ^ (unit - 1)]),
    8,
  );
}

function loadOne({ core, checks }: Processor, part: AccessRequest): Loaded {
  if (!checks) return core.load(part);
  const tagReads = checks.check(part);
  const loaded = core.load(part);
  core.relate("iico_ctrl", tagReads, loaded.access);
  return loaded;
}

function storeOne({ core, checks }: Processor, part: AccessRequest, value: Value): number {
  if (!checks) return core.store(part, value);
  const tagReads = checks.check(part);
  const access = core.store(part, value);
  core.relate("iico_ctrl", tagReads, access);
  return access;
}

/** `requests` are adjacent and of one size, as `accessesFor` gives them. They fill one register, or several of `unit` bytes. */
export function loadAll(processor: Processor, requests: readonly AccessRequest[], unit?: number): Loaded {
  if (requests.length === 1 && !processor.behaviour.isBigEndian) return loadOne(processor, requests[0]);
  const { size } = requests[0];
  const loads = requests.map((part) => loadOne(processor, part));
  const value = concatenate(
    loads.map((load) => load.value),
    8 * size,
  );
  return {
    access: loads[loads.length - 1].access,
    value: inMemoryOrder(processor, value, size * requests.length, unit),
  };
}

/** Returns the last access. */
export function storeAll(
  processor: Processor,
  requests: readonly AccessRequest[],
  value: Value,
  unit?: number,
): number {
  const width = 8 * requests[0].size;
  const bits = inMemoryOrder(processor, value, requests[0].size * requests.length, unit);
  const stores = requests.map((part, i) => storeOne(processor, part, extract(bits, i * width, width)));
  return stores[stores.length - 1];
}
