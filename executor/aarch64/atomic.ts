import type {
  Address,
  Atomic,
  AtomicOperation,
  AtomicOrdering,
  AtomicPair,
  CompareAndSwap,
  CompareAndSwapPair,
  LoadExclusive,
  StoreExclusive,
} from "../../litmus/isa/instruction.js";
import { type Register, ZERO } from "../../litmus/isa/register.js";
import type { AccessRequest } from "../program.js";
import { apply, concatenate, dependingOn, extract, only, pickedBy, type Value } from "../value.js";
import {
  advance,
  loadAll,
  ORDERING_TAGS,
  type Pointer,
  request,
  requireAlignment,
  resolveAddress,
  storeAll,
} from "./access.js";
import { NOTHING, ONE } from "./bits.js";
import { type Calculation, calculate } from "./integer.js";
import type { Processor } from "./processor.js";

/** One register, or two that are accessed as one value with the first at the lower address. `size` is of each. */
interface Registers {
  readonly names: readonly Register[];
  readonly size: number;
}

function sizeOf({ names, size }: Registers): number {
  return names.length * size;
}

function readAll(processor: Processor, { names, size }: Registers): Value {
  const values = names.map((name) => processor.read(name, 8 * size));
  return values.length === 1 ? values[0] : concatenate(values, 8 * size);
}

function writeAll(processor: Processor, { names, size }: Registers, value: Value): void {
  for (const [i, name] of names.entries()) processor.write(name, extract(value, 8 * size * i, 8 * size));
}

function alignedAddress(processor: Processor, address: Address, registers: Registers): Pointer {
  const pointer = resolveAddress(processor, address);
  requireAlignment(processor, pointer, sizeOf(registers));
  return pointer;
}

const PLAIN = ["X"];
const ACQUIRING = ["X", "A"];
const RELEASING = ["X", "L"];
const NOT_RETURNING = ["X", "NoRet"];

/** The two accesses of an atomic that returns the old value in `targets`. */
function accessesOf(
  processor: Processor,
  { ordering, address }: { readonly ordering: AtomicOrdering; readonly address: Address },
  targets: Registers,
): { readonly read: AccessRequest; readonly write: AccessRequest } {
  const pointer = alignedAddress(processor, address, targets);
  const acquires = ordering === "acquire" || ordering === "acquire-release";
  const releases = ordering === "release" || ordering === "acquire-release";
  const returning = acquires ? ACQUIRING : PLAIN;
  return {
    read: request(pointer, sizeOf(targets), targets.names[0] === ZERO ? NOT_RETURNING : returning),
    write: request(pointer, sizeOf(targets), releases ? RELEASING : PLAIN),
  };
}

const CALCULATIONS: Readonly<Record<Exclude<AtomicOperation, "swap">, Calculation>> = {
  add: "add",
  clr: "bic",
  eor: "eor",
  set: "orr",
  smax: "smax",
  smin: "smin",
  umax: "umax",
  umin: "umin",
};

export function readModifyWrite(processor: Processor, instruction: Atomic | AtomicPair): void {
  const { core } = processor;
  const { operation } = instruction;
  const isPair = instruction.kind === "atomic-pair";
  const targets = isPair
    ? { names: [instruction.first, instruction.second], size: 8 }
    : { names: [instruction.target], size: instruction.size };
  const operand = isPair ? readAll(processor, targets) : processor.read(instruction.source, 8 * instruction.size);
  const accesses = accessesOf(processor, instruction, targets);
  const { access: read, value: old } = loadAll(processor, [accesses.read], targets.size);
  const updated =
    operation === "swap" ? operand : calculate(CALCULATIONS[operation], 8 * sizeOf(targets), old, operand);
  const write = storeAll(processor, [accesses.write], updated, targets.size);
  core.relate("amo", only(read), write);
  core.relate(operation === "swap" ? "iico_order" : "iico_data", only(read), write);
  writeAll(processor, targets, old);
}

export function compareAndSwap(processor: Processor, instruction: CompareAndSwap | CompareAndSwapPair): void {
  const { core } = processor;
  const { hasLoops } = processor.behaviour;
  const { size } = instruction;
  const targets = { names: [instruction.expected].flat(), size };
  const expected = readAll(processor, targets);
  const desired = readAll(processor, { names: [instruction.desired].flat(), size });
  const accesses = accessesOf(processor, instruction, targets);
  // Where only stores are checked, one that fails may or may not be.
  const skipsCheck = processor.checks !== undefined && !processor.behaviour.tagging?.checksLoads && core.choose();
  if (skipsCheck) processor.checks = undefined;
  const { access: read, value: old } = loadAll(processor, [accesses.read], targets.size);
  const equal = apply("eq", 8 * sizeOf(targets), old, expected);
  if (skipsCheck) core.assume(apply("eq", 1, equal, NOTHING));
  // Register by register, as the CMP and CCMP of a retry loop will ask again, so that those fork no further.
  const halves = targets.names.map((name) => processor.read(name, 8 * size));
  const succeeds = halves.every((half, i) =>
    core.decide(apply("eq", 8 * size, extract(old, 8 * size * i, 8 * size), half)),
  );
  // A failure may or may not write the old value back. Between a pair of exclusives, that changes what they promise.
  if (succeeds || core.chooseWriteBack(accesses.write, hasLoops && !processor.reservation)) {
    const write = storeAll(processor, [accesses.write], pickedBy(succeeds ? desired : old, equal), size);
    core.relate("amo", only(read), write);
    core.relate("ctrl", equal.sources, write);
    core.relate("iico_ctrl", only(read), write);
    if (!succeeds) core.relate("iico_data", only(read), write);
  }
  // A success may return either of two equal values. Unless `expected` has dependencies, returning it orders less.
  const hasChoice = succeeds && expected.pickers !== 0n;
  const site = hasChoice && !expected.doubt ? core.deferDependencies?.() : undefined;
  if (!succeeds || (hasChoice && site === undefined && core.chooseDependencies(hasLoops))) {
    writeAll(processor, targets, old);
    return;
  }
  for (const [i, name] of targets.names.entries()) {
    const result = pickedBy(dependingOn(halves[i], expected), equal);
    processor.write(name, site === undefined ? result : { ...result, doubt: { sites: [site], expected } });
  }
}

function exclusiveRegisters(first: Register, { second, size }: LoadExclusive | StoreExclusive): Registers {
  return { names: second === undefined ? [first] : [first, second], size };
}

function exclusiveAccess(pointer: Pointer, registers: Registers, ordering: keyof typeof ORDERING_TAGS): AccessRequest {
  return request(pointer, sizeOf(registers), ["EX", ...ORDERING_TAGS[ordering]]);
}

export function loadExclusive(processor: Processor, instruction: LoadExclusive): void {
  const targets = exclusiveRegisters(instruction.target, instruction);
  const pointer = alignedAddress(processor, instruction.address, targets);
  if (sizeOf(targets) === 16 && processor.behaviour.takes("torn-ldxp") && !processor.core.choose()) {
    for (const [i, name] of targets.names.entries()) {
      const half = exclusiveAccess(advance(pointer, 8 * i), { names: [name], size: 8 }, instruction.ordering);
      processor.write(name, loadAll(processor, [half]).value);
    }
    processor.reservation = undefined;
    processor.core.failSpuriously();
    return;
  }
  const { access, value } = loadAll(processor, [exclusiveAccess(pointer, targets, instruction.ordering)], targets.size);
  processor.reservation = { address: pointer.address, size: instruction.size, read: access };
  writeAll(processor, targets, value);
}

const STORED: Value = { ...NOTHING, chosen: true };
const NOT_STORED: Value = { ...ONE, chosen: true };

/** It may always fail. It must without a reservation, and by default without one of the same address and size. */
export function storeExclusive(processor: Processor, instruction: StoreExclusive): void {
  const { core, reservation } = processor;
  const sources = exclusiveRegisters(instruction.source, instruction);
  const pointer = alignedAddress(processor, instruction.address, sources);
  // As in herd7, the tag is checked even if the store then fails.
  processor.checks?.check({ ...pointer, size: sizeOf(sources) });
  const matches = reservation?.address === pointer.address && reservation.size === instruction.size;
  const succeeds = reservation !== undefined && (matches || processor.behaviour.takes("cu")) && core.choose();
  if (matches && !succeeds) core.failSpuriously();
  if (succeeds) {
    const write = storeAll(
      processor,
      [exclusiveAccess(pointer, sources, instruction.ordering)],
      readAll(processor, sources),
      sources.size,
    );
    core.relate("lxsx", only(reservation.read), write);
  }
  processor.reservation = undefined;
  processor.write(instruction.status, succeeds ? STORED : NOT_STORED);
}
