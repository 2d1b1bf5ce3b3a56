// The other orderings that one instruction of a compiled program could have. The new instruction need not have a spelling
// with the same address: the compiler that is asked for it will compute the address apart.

import { extentAt, type Image } from "../../compiler/image.js";
import { whyUnavailable } from "../../litmus/isa/availability.js";
import type { Machine } from "../../litmus/isa/features.js";
import type { Instruction } from "../../litmus/isa/instruction.js";
import { INSTRUCTION_BYTES } from "../../litmus/isa/instruction.js";
import { parseInstruction } from "../../litmus/isa/parse.js";
import { printInstruction } from "../../litmus/isa/print.js";
import { helperCode } from "../../litmus/outline-atomics.js";
import type { CostName } from "../../research/ordering/costs.js";
import { variantsOf } from "../../research/ordering/forms.js";

export interface Ordering {
  /** As in a `Grade`. */
  readonly strength: number;
  readonly price?: CostName;
  /** Such as LDAR or DMB ISHLD. Empty where a barrier is gone. */
  readonly name: string;
  /** What it does. For a call of an outline-atomics helper, that is the helper's instruction. */
  readonly meaning: Instruction;
  /** What stands in the code. */
  readonly action: Instruction;
}

const HELPER = /^(__aarch64_\w+?)_(?:relax|acq|rel|acq_rel|sync)$/;
const HELPER_ENDINGS = { plain: "relax", acquire: "acq", release: "rel", "acquire-release": "acq_rel" };
const ORDERED_KINDS = /^(?:(?:load|store)(?:-exclusive)?|(?:atomic|cas)(?:-pair)?|barrier|isb)$/;

/** A helper in each of its orderings, or nothing for any other function. */
export function helpersLike(name: string): string[] {
  const stem = HELPER.exec(name)?.[1];
  return stem === undefined ? [] : Object.values(HELPER_ENDINGS).map((ending) => `${stem}_${ending}`);
}

/** The instruction's own ordering, and all that the machine has, the weakest first. */
export function orderingsAt(
  image: Image,
  index: number,
  machine: Machine,
): { readonly own: Ordering; readonly all: readonly Ordering[] } | undefined {
  const action = image.code[index].action as Instruction;
  const address = image.codeAddress + index * INSTRUCTION_BYTES;
  const callee = action.kind === "branch" ? extentAt(image.functions, address + Number(action.destination)) : undefined;
  const body = callee && helperCode(callee.name, "lse")?.[0];
  const instruction = body === undefined ? action : parseInstruction(body);
  const variants = ORDERED_KINDS.test(instruction.kind) && !usesVector(instruction) && variantsOf(instruction);
  if (!variants) return undefined;
  const callOf = (meaning: Instruction): Instruction => {
    const ending = HELPER_ENDINGS[(meaning as Instruction & { kind: "atomic" }).ordering];
    const helper = image.functions.find(({ name }) => name === callee?.name.replace(HELPER, `$1_${ending}`));
    return { ...action, destination: (helper?.address ?? address) - address } as Instruction;
  };
  const all = variants.all.map(({ instruction: changed, strength, price }): Ordering => {
    const meaning = changed ?? parseInstruction("nop");
    const name = changed ? nameOf(changed) : "";
    return { strength, price, name, meaning, action: body === undefined ? meaning : callOf(meaning) };
  });
  const own = all[variants.all.indexOf(variants.own)];
  const isOffered = ({ meaning }: Ordering): boolean =>
    meaning.kind !== "load" || whyUnavailable(plainly(meaning), machine) === undefined;
  return { own, all: all.filter((each) => each === own || isOffered(each)) };
}

function usesVector(instruction: Instruction): boolean {
  if (instruction.kind === "load") return instruction.target.startsWith("V");
  return instruction.kind === "store" && instruction.source.startsWith("V");
}

/** With the simplest address, and no sign extension, so that each ordering has a mnemonic. */
function plainly(instruction: Instruction): Instruction {
  if (instruction.kind !== "load" && instruction.kind !== "store") return instruction;
  const simple = { address: { base: "X0", mode: "offset", offset: 0 }, unscaled: false } as const;
  if (instruction.kind === "store") return { ...instruction, ...simple };
  return { ...instruction, ...simple, signed: false, width: instruction.size === 8 ? 64 : 32 };
}

export function nameOf(instruction: Instruction): string {
  const text = printInstruction(plainly(instruction));
  return instruction.kind === "barrier" ? text : text.split(" ")[0];
}

/** How C asks for at least this much order. */
export function inC(meaning: Instruction): string | undefined {
  if (meaning.kind === "barrier") {
    const order = { loads: "acquire", stores: "release", all: "seq_cst" }[meaning.accesses];
    return meaning.type === "dmb" ? `atomic_thread_fence(memory_order_${order})` : undefined;
  }
  if (!("ordering" in meaning)) return undefined;
  const acquire = meaning.kind === "load" ? "seq_cst" : "acquire";
  const orders = {
    plain: "relaxed",
    "acquire-pc": "acquire",
    acquire,
    release: "release",
    "acquire-release": "acq_rel",
  };
  return `memory_order_${orders[meaning.ordering]}`;
}
