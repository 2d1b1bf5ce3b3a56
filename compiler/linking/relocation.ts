import { LitmusError, plainError } from "../../litmus/diagnostic.js";
import type { Instruction } from "../../litmus/isa/instruction.js";
import { parseInstruction } from "../../litmus/isa/parse.js";
import { registerNamed, ZERO } from "../../litmus/isa/register.js";
import { isBranchProtection } from "../assembly/instruction.js";
import type { Action } from "../image.js";
import type { WrittenInstruction } from "../object.js";
import { floatingInstruction } from "./floating.js";
import { PAGE_BYTES } from "./layout.js";

/** What an instruction needs to know of the program around it. */
export interface Surroundings {
  readonly address: number;
  /** That of the instruction's reference. */
  readonly value: bigint;
  readonly tableAddress: number;
  /** The address of some words in the global offset table that hold these values. */
  slotFor(...values: readonly bigint[]): number;
  /** The function that a descriptor of a thread-local variable calls. */
  readonly descriptorFunction: bigint;
}

const THREAD_POINTER = /^mrs (\w+), ?tpidr_el0$/i;
const TRAP = /^(?:brk|hlt|udf) /i;
const SIGNED_RETURN = /^reta[ab]$/i;
/** A 16-bit part of an address or an offset, for MOVZ or MOVK. */
const PART = /^(?:abs|tprel)_g([0-3])(?:_nc)?$/;

/** Never fails: what cannot be run says why. */
export function actionOf(written: WrittenInstruction, surroundings: () => Surroundings): Action {
  try {
    return written.reference ? relocated(written, surroundings()) : plain(written.text);
  } catch (error) {
    if (!(error instanceof LitmusError)) throw error;
    return { kind: "unknown", reason: error.diagnostic.message };
  }
}

function plain(text: string): Action {
  const target = registerNamed(THREAD_POINTER.exec(text)?.[1] ?? "")?.register;
  if (target !== undefined) return { kind: "thread-pointer", target };
  if (TRAP.test(text)) return { kind: "trap" };
  const known = isBranchProtection(text) ? "nop" : SIGNED_RETURN.test(text) ? "ret" : text;
  return floatingInstruction(text) ?? parseInstruction(known);
}

function relocated({ text, reference }: WrittenInstruction, surroundings: Surroundings): Instruction {
  const { modifier, rest = "" } = reference ?? {};
  const value = targetOf(modifier, surroundings);
  const [mnemonic, register] = text.toLowerCase().split(/[ ,]/);
  const withNumber = (number: bigint, after = rest): Instruction => parseInstruction(`${text}#${number}${after}`);
  const page = (address: bigint): bigint => address & -BigInt(PAGE_BYTES);
  if (mnemonic === "adr" || mnemonic === "adrp") {
    const move = parseInstruction(`mov ${register}, #0`) as Instruction & { kind: "move" };
    return {
      ...move,
      source: { kind: "immediate", value: BigInt.asUintN(64, mnemonic === "adr" ? value : page(value)) },
    };
  }
  if (modifier === "gotpage_lo15") return withNumber(value - page(BigInt(surroundings.tableAddress)));
  if (modifier === "tprel_hi12") return withNumber(value >> 12n, ", lsl #12");
  if (modifier !== undefined && /lo12(?:_nc)?$/.test(modifier)) return withNumber(value - page(value));
  const [, part] = PART.exec(modifier ?? "") ?? [];
  if (part !== undefined)
    return withNumber(BigInt.asUintN(16, value >> (16n * BigInt(part))), `, lsl #${16 * Number(part)}`);
  if (mnemonic === "prfm") return parseInstruction("nop");
  if (mnemonic.startsWith("ldr")) {
    const load = parseInstruction(`${text}[x0]`) as Instruction & { kind: "load" };
    return { ...load, address: { base: ZERO, mode: "offset", offset: Number(value) } };
  }
  // A real linker would add a veneer where the distance is too great for the instruction.
  const branch = parseInstruction(`${text}.`) as Instruction & { kind: "branch" };
  return { ...branch, destination: Number(value) - surroundings.address };
}

/** The symbol's own value, or the address of the words that hold it. */
function targetOf(modifier: string | undefined, { value, slotFor, descriptorFunction }: Surroundings): bigint {
  if (modifier === undefined || /^(?:lo12|pg_hi21|(?:abs|tprel)_\w+)$/.test(modifier)) return value;
  if (/^got(?:tprel)?(?:_lo12)?$|^gotpage_lo15$/.test(modifier)) return BigInt(slotFor(value));
  if (/^tlsdesc(?:_lo12)?$/.test(modifier)) return BigInt(slotFor(descriptorFunction, value));
  throw plainError(`the relocation ${modifier} is not one that litmus applies`, "unsupported");
}
