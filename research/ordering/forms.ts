import { whyUnavailable } from "../../litmus/isa/availability.js";
import type { Machine } from "../../litmus/isa/features.js";
import type { Address, DataBarrier, Instruction, Operand } from "../../litmus/isa/instruction.js";
import { isWritable, printInstruction } from "../../litmus/isa/print.js";
import type { Register } from "../../litmus/isa/register.js";
import type { CostName } from "./costs.js";

/** What stands in an instruction's place. */
export interface Rewrite {
  readonly before: readonly Instruction[];
  /** Absent when the instruction is gone. */
  readonly instruction?: Instruction;
  readonly after: readonly Instruction[];
}

/** An instruction with another ordering. `strength` is that of a `Grade`. */
interface Variant {
  readonly instruction?: Instruction;
  readonly strength: number;
  readonly price?: CostName;
}

const LOAD_ORDERINGS = [
  { ordering: "plain", strength: 0 },
  { ordering: "acquire-pc", strength: 1, price: "load-acquire-pc" },
  { ordering: "acquire", strength: 3, price: "load-acquire" },
] as const;

const STORE_ORDERINGS = [
  { ordering: "plain", strength: 0 },
  { ordering: "release", strength: 1, price: "store-release" },
] as const;

const ATOMIC_ORDERINGS = [
  { ordering: "plain", strength: 0 },
  { ordering: "acquire", strength: 1, price: "atomic-acquire" },
  { ordering: "release", strength: 2, price: "atomic-release" },
  { ordering: "acquire-release", strength: 3, price: "atomic-acquire-release" },
] as const;

const BARRIER_ACCESSES = [
  { accesses: "loads", strength: 1, price: "barrier-loads" },
  { accesses: "stores", strength: 2, price: "barrier-stores" },
  { accesses: "all", strength: 7, price: "barrier-full" },
] as const;

/** A DSB has the bits of its DMB, and the same again this far up. */
const DSB_SHIFT = 3;

/** The instruction's own variant, and all of them with the weakest first. Some may have no spelling. */
export function variantsOf(instruction: Instruction): { own: Variant; all: readonly Variant[] } | undefined {
  if (instruction.kind === "isb") {
    const own = { instruction, strength: 1 };
    return { own, all: [{ strength: 0 }, own] };
  }
  if (instruction.kind === "barrier") {
    const all = instruction.type === "dsb" ? (["dmb", "dsb"] as const) : (["dmb"] as const);
    const variants = all.flatMap((type) => barriersLike({ ...instruction, type }));
    const own = variants.findLast((variant) => variant.instruction.accesses === instruction.accesses) as Variant;
    return { own, all: [{ strength: 0 }, ...variants] };
  }
  if (!("ordering" in instruction)) return undefined;
  const orderings = orderingsOf(instruction);
  const all = orderings.map(({ ordering, ...grade }) => ({ ...grade, instruction: reordered(instruction, ordering) }));
  const own = all[orderings.findIndex(({ ordering }) => ordering === instruction.ordering)];
  // LDAP and STLP leave their two accesses unordered, so no other pair with an ordering is above or below them.
  if ("ordered" in instruction && instruction.ordering !== "plain" && !instruction.ordered) {
    const unordered = { instruction, strength: 1 };
    return { own: unordered, all: [all[0], unordered] };
  }
  return { own, all };
}

export function barriersLike(barrier: DataBarrier): { instruction: DataBarrier; strength: number; price: CostName }[] {
  return BARRIER_ACCESSES.map(({ accesses, strength, price }) => ({
    instruction: { ...barrier, accesses },
    strength: barrier.type === "dsb" ? strength | (strength << DSB_SHIFT) : strength,
    price,
  }));
}

type Ordered = Extract<Instruction, { readonly ordering: string }>;

function orderingsOf({ kind }: Ordered): readonly (Variant & { readonly ordering: Ordered["ordering"] })[] {
  if (kind === "load-exclusive") return [LOAD_ORDERINGS[0], LOAD_ORDERINGS[2]];
  if (kind.startsWith("load")) return LOAD_ORDERINGS;
  return kind.startsWith("store") ? STORE_ORDERINGS : ATOMIC_ORDERINGS;
}

function reordered(instruction: Ordered, ordering: Ordered["ordering"]): Instruction {
  const pair = "ordered" in instruction ? { ordered: ordering !== "plain", nonTemporal: false } : {};
  return { ...instruction, ...pair, ordering } as Instruction;
}

/**
 * How the machine can do what `wanted` does, if it can. LDAR, STLR and their kin take only a base register, so given a
 * `spare` register the address may be computed apart. Write-back needs none.
 */
export function spell(wanted: Instruction | undefined, machine: Machine, spare?: Register): Rewrite | undefined {
  if (wanted === undefined) return { before: [], after: [] };
  const runs = (instruction: Instruction): boolean =>
    isWritable(instruction) && whyUnavailable(instruction, machine) === undefined;
  const direct = mnemonicsOf(wanted).find(runs);
  if (direct !== undefined) return { before: [], instruction: direct, after: [] };
  if (!("address" in wanted)) return undefined;
  const { address } = wanted;
  const target = address.mode === "offset" ? spare : address.base;
  if (target === undefined) return undefined;
  const instruction = mnemonicsOf({ ...wanted, address: { base: target, mode: "offset", offset: 0 } }).find(runs);
  const sum = addressSum(target, address);
  if (instruction === undefined || !runs(sum)) return undefined;
  return address.mode === "post"
    ? { before: [], instruction, after: [sum] }
    : { before: [sum], instruction, after: [] };
}

/** The same instruction under its other mnemonic, where the machine has both: LDAPR for LDAPUR with no offset. */
export function otherSpelling(instruction: Instruction, machine: Machine): Instruction | undefined {
  if (instruction.kind !== "load" || instruction.ordering !== "acquire-pc") return undefined;
  const other = { ...instruction, unscaled: !instruction.unscaled };
  const differs = printInstruction(other) !== printInstruction(instruction);
  return differs && whyUnavailable(other, machine) === undefined ? other : undefined;
}

/** LDAPUR before LDAPR, since it takes any small offset; but LDUR only for an offset that LDR cannot scale. */
function mnemonicsOf(instruction: Instruction): Instruction[] {
  if (!("unscaled" in instruction)) return [instruction];
  const { offset } = instruction.address;
  const scales = typeof offset !== "number" || (offset >= 0 && offset % instruction.size === 0);
  const first = instruction.ordering === "acquire-pc" || !scales;
  return [first, !first].map((unscaled) => ({ ...instruction, unscaled }));
}

function addressSum(target: Register, { base, offset }: Address): Instruction {
  const operation = typeof offset === "number" && offset < 0 ? "sub" : "add";
  const right: Operand = typeof offset === "number" ? { kind: "immediate", value: BigInt(Math.abs(offset)) } : offset;
  return { kind: "alu", operation, setsFlags: false, width: 64, target, left: base, right };
}
