import type { Load, LoadOrdering, LoadPair, Store, StoreOrdering, StorePair } from "../../litmus/isa/instruction.js";
import { isVector } from "../../litmus/isa/register.js";
import type { AccessRequest } from "../program.js";
import { concatenate, only, signExtend, type Value } from "../value.js";
import { accessesFor, advance, coveredByLse2, loadAll, type Pointer, resolveAddress, storeAll } from "./access.js";
import { split } from "./bits.js";
import type { Processor } from "./processor.js";

/** A Q register moves as two accesses of this many bytes. */
const WIDEST_ACCESS = 8;

function accessesOfRegister(
  processor: Processor,
  pointer: Pointer,
  { size, ordering }: { readonly size: number; readonly ordering: LoadOrdering | StoreOrdering },
): AccessRequest[] {
  return accessesFor(processor, pointer, size, Math.min(size, WIDEST_ACCESS), ordering);
}

function extended(value: Value, { signed, size, width }: Load | LoadPair): Value {
  return signed ? signExtend(value, 8 * size, width) : value;
}

export function load(processor: Processor, instruction: Load): void {
  const pointer = resolveAddress(processor, instruction.address);
  const { value } = loadAll(processor, accessesOfRegister(processor, pointer, instruction));
  processor.write(instruction.target, extended(value, instruction));
}

export function store(processor: Processor, instruction: Store): void {
  const value = processor.read(instruction.source);
  const pointer = resolveAddress(processor, instruction.address);
  storeAll(processor, accessesOfRegister(processor, pointer, instruction), value);
}

/** The one access that moves both registers, if FEAT_LSE2 gives the pair one. */
function wholePair(processor: Processor, pointer: Pointer, pair: LoadPair | StorePair): AccessRequest[] | undefined {
  const size = 2 * pair.size;
  if (isVector(pair.first) || !coveredByLse2(processor, pointer, size)) return undefined;
  return accessesFor(processor, pointer, size, size, pair.ordering);
}

export function loadPair(processor: Processor, pair: LoadPair): void {
  const runsAhead =
    pair.nonTemporal && processor.read(pair.address.base).pickers !== 0n && processor.behaviour.takes("ldnp");
  const pointer = resolveAddress(processor, pair.address, !runsAhead);
  const whole = wholePair(processor, pointer, pair);
  const [low, high] =
    whole === undefined
      ? loadHalves(processor, pointer, pair)
      : split(loadAll(processor, whole, pair.size).value, 8 * pair.size, 2);
  processor.write(pair.first, extended(low, pair));
  processor.write(pair.second, extended(high, pair));
}

function loadHalves(processor: Processor, pointer: Pointer, pair: LoadPair): Value[] {
  const low = loadAll(processor, accessesOfRegister(processor, pointer, pair));
  const high = loadAll(processor, accessesOfRegister(processor, advance(pointer, pair.size), pair));
  if (pair.ordered) processor.core.relate("iico_order", only(low.access), high.access);
  return [low.value, high.value];
}

export function storePair(processor: Processor, pair: StorePair): void {
  const values = [processor.read(pair.first), processor.read(pair.second)];
  const pointer = resolveAddress(processor, pair.address);
  const whole = wholePair(processor, pointer, pair);
  if (whole !== undefined) {
    storeAll(processor, whole, concatenate(values, 8 * pair.size), pair.size);
    return;
  }
  // The pre-index form of STILP is a push, and writes the higher address first.
  const order = pair.ordered && pair.address.mode === "pre" ? [1, 0] : [0, 1];
  const [earlier, later] = order.map((half) => {
    const requests = accessesOfRegister(processor, advance(pointer, half * pair.size), pair);
    return storeAll(processor, requests, values[half]);
  });
  if (pair.ordered) processor.core.relate("iico_order", only(earlier), later);
}
