import { COLOURS, TAG_BITS } from "../../litmus/colours.js";
import type { LoadTag, RandomTag, StoreTag, TagInstruction } from "../../litmus/isa/instruction.js";
import { TAG_GRANULE } from "../../litmus/tags.js";
import { ADDRESS_BITS, tagAddressOf } from "../pointers.js";
import type { AccessRequest, Core } from "../program.js";
import { apply, dependingOn, extract, truncate, type Value } from "../value.js";
import { advance, type Pointer, request, resolveAddress } from "./access.js";
import { insert, NOTHING, small } from "./bits.js";
import { tagOf } from "./checks.js";
import type { Processor } from "./processor.js";

const EXPLICIT_TAG_ACCESS = ["T"];

function tagAccess({ address, via }: Pointer): AccessRequest {
  return { address: tagAddressOf(address), via, size: 1, tags: EXPLICIT_TAG_ACCESS };
}

/** The bit above the tag is cleared with it, since a pointer that has been given a tag is coloured. */
function withTag(pointer: Value, tag: Value): Value {
  return insert(pointer, 64, truncate(tag, TAG_BITS), ADDRESS_BITS, TAG_BITS + 1);
}

export function runTagInstruction(processor: Processor, instruction: TagInstruction): void {
  if (!processor.behaviour.tagging) processor.core.fault("memory has tags only in a litmus test");
  if (instruction.kind === "load-tag") loadTag(processor, instruction);
  else if (instruction.kind === "store-tag") storeTag(processor, instruction);
  else randomTag(processor, instruction);
}

function loadTag(processor: Processor, { target, address }: LoadTag): void {
  const { value } = processor.core.load(tagAccess(resolveAddress(processor, address)));
  processor.write(target, withTag(processor.read(target), value));
}

function storeTag(processor: Processor, { source, address, granules, zeroes }: StoreTag): void {
  const { core, behaviour } = processor;
  const tag = tagOf(processor.read(source));
  const pointer = resolveAddress(processor, address);
  if (pointer.address % TAG_GRANULE !== 0)
    core.fault(`alignment fault: a tag is stored at a multiple of ${TAG_GRANULE} bytes`);
  for (let i = 0; i < granules; i++) {
    const granule = advance(pointer, i * TAG_GRANULE);
    core.store(tagAccess(granule), tag);
    const size = zeroes ? behaviour.bytesInGranule?.(granule.address) : 0;
    if (size) core.store(request(granule, size, []), NOTHING);
  }
}

/** As in herd7, the tags that have no colour are always excluded. If all are, the tag is 0. */
function randomTag(processor: Processor, { target, left, right }: RandomTag): void {
  const { core } = processor;
  const excluded = processor.read(right, COLOURS.length);
  const tag = chooseBelow(core, COLOURS.length);
  const isFree = apply("eq", 1, extract(excluded, tag, 1), NOTHING);
  const isLastResort = tag === 0 ? apply("eq", COLOURS.length, excluded, small(2 ** COLOURS.length - 1)) : NOTHING;
  core.assume(apply("or", 1, isFree, isLastResort));
  processor.write(target, dependingOn(withTag(processor.read(left), { ...small(tag), chosen: true }), excluded));
}

/** `count` is a power of two. */
function chooseBelow(core: Core, count: number): number {
  return count === 1 ? 0 : 2 * chooseBelow(core, count / 2) + Number(core.choose());
}
