import type { Statement } from "../../executor/aarch64/code.js";
import { usageOf } from "../../executor/aarch64/usage.js";
import type { Instruction, Load, LoadPair, Store, StorePair } from "../../litmus/isa/instruction.js";
import { isSymbolic, isVector, type Register, STACK_POINTER } from "../../litmus/isa/register.js";
import { refuse } from "../lowering/assembler.js";
import { successorsOf } from "./flow.js";

/** Memory that no other thread sees: the stack, counted from SP at the start, or the constant with this label. */
interface PrivateAddress {
  readonly region: string;
  readonly offset: number;
}

export const STACK = "stack";

/** A move between one register and private memory. */
export interface MemoryTransfer extends PrivateAddress {
  readonly register: Register;
  readonly size: number;
  /** Absent from a store. */
  readonly load?: { readonly signed: boolean; readonly width: number };
}

/** `varies` is a private address on some path, and something else on another. */
type Content = PrivateAddress | "varies";
/** The registers, and the doublewords of the stack by their offsets, that hold a private address. */
type Holders = Map<Register | number, Content>;

const POINTER_SIZE = 8;

/**
 * For each statement, all that remains of it once private addresses are worked out beforehand: its transfers, which
 * may be none. A statement that has nothing to do with private memory has no list.
 */
export function privateTransfers(statements: readonly Statement[]): (readonly MemoryTransfer[] | undefined)[] {
  const transfers = statements.map((): MemoryTransfer[] | undefined => []);
  const before = new Map<number, Holders>([[0, new Map([[STACK_POINTER, { region: STACK, offset: 0 }]])]]);
  const pending = [0];
  for (let index = pending.pop(); index !== undefined; index = pending.pop()) {
    if (index === statements.length) continue;
    const holders = new Map(before.get(index));
    transfers[index] = follow(statements[index].instruction, holders);
    for (const next of successorsOf(statements[index], index)) {
      const known = before.get(next);
      if (known === undefined) before.set(next, new Map(holders));
      if (known === undefined || merge(known, holders)) pending.push(next);
    }
  }
  return transfers;
}

/** Says whether `known` changed. */
function merge(known: Holders, other: Holders): boolean {
  const differing = [...known.keys(), ...other.keys()].filter((holder) => {
    const [a, b] = [known.get(holder), other.get(holder)];
    if (a === "varies") return false;
    return b === "varies" || a?.region !== b?.region || a?.offset !== b?.offset;
  });
  for (const holder of differing) known.set(holder, "varies");
  return differing.length > 0;
}

function lost(): never {
  return refuse("the compiled code uses its stack or its constants in a way that cannot be followed");
}

function follow(instruction: Instruction, holders: Holders): MemoryTransfer[] | undefined {
  const address = addressMadeBy(instruction, holders);
  if (address !== undefined && "target" in instruction && !isSymbolic(instruction.target)) {
    holders.set(instruction.target, address);
    return [];
  }
  if (isPlainAccess(instruction) && holders.has(instruction.address.base)) return access(instruction, holders);
  const { reads, writes } = usageOf(instruction);
  if (reads.some((register) => holders.has(register)) || writes.includes(STACK_POINTER)) lost();
  for (const register of writes) holders.delete(register);
  return undefined;
}

function addressMadeBy(instruction: Instruction, holders: Holders): Content | undefined {
  if (instruction.kind === "label-address") return { region: String(instruction.destination), offset: 0 };
  if (instruction.kind === "move" && instruction.width === 64 && instruction.source.kind !== "immediate") {
    return holders.get(instruction.source.register);
  }
  if (instruction.kind !== "alu" || instruction.width !== 64 || instruction.setsFlags) return undefined;
  const { operation, left, right } = instruction;
  const start = holders.get(left);
  if (start === undefined || right.kind !== "immediate" || (operation !== "add" && operation !== "sub"))
    return undefined;
  return start === "varies" ? start : advanced(start, Number(operation === "add" ? right.value : -right.value));
}

function advanced({ region, offset }: PrivateAddress, bytes: number): PrivateAddress {
  return { region, offset: offset + bytes };
}

type PlainAccess = Load | Store | LoadPair | StorePair;

function isPlainAccess(instruction: Instruction): instruction is PlainAccess {
  return /^(?:load|store)(?:-pair)?$/.test(instruction.kind) && (instruction as PlainAccess).ordering === "plain";
}

function access(instruction: PlainAccess, holders: Holders): MemoryTransfer[] {
  const { base, mode, offset } = instruction.address;
  const start = holders.get(base);
  if (typeof start !== "object" || typeof offset !== "number") return lost();
  if (mode !== "offset") holders.set(base, advanced(start, offset));
  const { size } = instruction;
  const load = "signed" in instruction ? instruction : undefined;
  return registersOf(instruction)
    .map((register, i) => ({ ...advanced(start, (mode === "post" ? 0 : offset) + i * size), register, size, load }))
    .filter((transfer) => !movesAddress(transfer, holders));
}

function registersOf(instruction: PlainAccess): Register[] {
  if ("first" in instruction) return [instruction.first, instruction.second];
  return [instruction.kind === "load" ? instruction.target : instruction.source];
}

/** Follows a private address that is saved on the stack, or fetched back. */
function movesAddress({ region, offset, size, register, load }: MemoryTransfer, holders: Holders): boolean {
  if (region !== STACK && load === undefined) lost();
  const overlaps = (holder: Register | number): boolean =>
    region === STACK && typeof holder === "number" && holder < offset + size && offset < holder + POINTER_SIZE;
  const slots = [...holders.keys()].filter(overlaps);
  const [sources, targets] = load === undefined ? [[register], slots] : [slots, [register]];
  const [content] = sources.flatMap((source) => holders.get(source) ?? []);
  for (const target of targets) holders.delete(target);
  if (content === undefined) return false;
  if (size !== POINTER_SIZE || offset % POINTER_SIZE !== 0 || isVector(register)) lost();
  holders.set(load === undefined ? offset : register, content);
  return true;
}
