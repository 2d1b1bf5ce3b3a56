// Tag checks. Before a checked access, the core reads the tag of each granule that it touches, and compares it with the
// tag in the pointer. The check sits under the instructions' semantics, which know nothing of it.
import { TAG_BITS } from "../../litmus/colours.js";
import type { Instruction } from "../../litmus/isa/instruction.js";
import { STACK_POINTER } from "../../litmus/isa/register.js";
import { TAG_STATUS } from "../../litmus/registers.js";
import { TAG_GRANULE, type Tagging } from "../../litmus/tags.js";
import { FAULT_LOG, faultsIn, logOf, type TagFault } from "../faults.js";
import { ADDRESS_BITS, tagAddressOf, UNCOLOURED_BIT } from "../pointers.js";
import type { AccessRequest } from "../program.js";
import { type AccessSet, apply, constant, extract, known, only, type Value } from "../value.js";
import { ONE } from "./bits.js";
import type { AccessChecks, Processor } from "./processor.js";

/** Thrown through an instruction's semantics when it takes a synchronous fault. */
export const EXCEPTION = Symbol("exception");

const IMPLICIT_TAG_READ = ["T", "NExp"];
const LOADS: readonly Instruction["kind"][] = ["load", "load-pair", "load-exclusive", "load-structure"];

export function tagOf(pointer: Value): Value {
  return extract(pointer, ADDRESS_BITS, TAG_BITS);
}

/** The checks of one run of one instruction. */
export class TagChecks implements AccessChecks {
  /** By the address of a tag, the read that checked it. */
  private readonly reads = new Map<number, number>();
  private readonly isSynchronous: boolean;

  private constructor(
    private readonly processor: Processor,
    { checks }: Tagging,
    private readonly isLoad: boolean,
    private readonly instructionAddress: () => number,
  ) {
    this.isSynchronous = checks === "sync" || (checks === "asym" && isLoad);
  }

  /** Nothing if the instruction is unchecked. */
  static of(processor: Processor, tagging: Tagging, instruction: Instruction, at: () => number): TagChecks | undefined {
    if (!("address" in instruction) || instruction.kind === "load-tag" || instruction.kind === "store-tag")
      return undefined;
    const { base, mode, offset } = instruction.address;
    const isLoad = LOADS.includes(instruction.kind);
    const isInFrame = base === STACK_POINTER && mode === "offset" && typeof offset === "number";
    return isInFrame || (isLoad && !tagging.checksLoads) ? undefined : new TagChecks(processor, tagging, isLoad, at);
  }

  check({ address, size, via }: Pick<AccessRequest, "address" | "size" | "via">): AccessSet {
    let reads = 0n;
    for (let at = address; at < address + size; at += TAG_GRANULE - (at % TAG_GRANULE)) {
      const read = this.reads.get(tagAddressOf(at)) ?? this.checkGranule(at, via);
      this.reads.set(tagAddressOf(at), read);
      reads |= only(read);
    }
    return this.isSynchronous ? reads : 0n;
  }

  private checkGranule(address: number, via: Value): number {
    const { processor, isSynchronous } = this;
    const { core } = processor;
    const { access, value } = core.load({ address: tagAddressOf(address), via, size: 1, tags: IMPLICIT_TAG_READ });
    if (core.decide(apply("eq", TAG_BITS, value, tagOf(via)))) return access;

    const tags = ["TagCheck", this.isLoad ? "FAULT-RD" : "FAULT-WR", ...(isSynchronous ? ["EXC-ENTRY"] : [])];
    core.relate("iico_ctrl", only(access), core.raise(tags));
    if (isSynchronous) {
      this.log({ instruction: this.instructionAddress(), pointer: this.pointerTo(address, via) });
      throw EXCEPTION;
    }
    this.log({});
    processor.write(TAG_STATUS, ONE);
    return access;
  }

  /** The address with the colour of `via`, which is settled bit by bit if it was loaded. */
  private pointerTo(address: number, via: Value): bigint {
    let pointer = BigInt(address);
    for (let bit = ADDRESS_BITS; bit <= UNCOLOURED_BIT; bit++)
      if (this.processor.core.decide(extract(via, bit, 1))) pointer |= 1n << BigInt(bit);
    return pointer;
  }

  private log(fault: TagFault): void {
    const earlier = faultsIn(known(this.processor.read(FAULT_LOG)) ?? 0n);
    this.processor.write(FAULT_LOG, constant(logOf([...earlier, fault])));
  }
}
