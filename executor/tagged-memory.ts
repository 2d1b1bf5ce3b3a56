import { printColour, TAG_BITS } from "../litmus/colours.js";
import { printAddress } from "../litmus/print.js";
import { addressesIn, hasInstruction, TAG_GRANULE } from "../litmus/tags.js";
import type { FaultPlace, Literal, Place, Test } from "../litmus/test.js";
import { UNDECLARED } from "../litmus/types.js";
import { faultsIn, logOf, type TagFault } from "./faults.js";
import type { Location } from "./layout.js";
import { Memory } from "./memory.js";
import { ADDRESS_BITS, granuleAt, tagAddressOf, UNCOLOURED_BIT } from "./pointers.js";
import type { FinalValue } from "./result.js";

const POINTER_WIDTH = 64;
const TAG_WIDTH = 8;
/** More than the log of any run can take up. */
const LOG_WIDTH = 2 ** 24;
const UNCOLOURED = 1n << BigInt(UNCOLOURED_BIT);

/** Memory whose granules have tags, whose pointers have colours, and whose cores end with a log of their faults. */
export class TaggedMemory extends Memory {
  private readonly initialTags = new Map<number, bigint>();
  /** Whether a location's address can be seen as `x:green`, and so must be told from plain `x`. */
  private readonly mayBeGreen: (name: string) => boolean;

  constructor(test: Test, isBigEndian: boolean) {
    super(test, isBigEndian);
    const green = new Set(addressesIn(test).flatMap(({ name, colour }) => (colour === 0 ? name : [])));
    const makesColours = hasInstruction(test, ["load-tag", "random-tag"]);
    this.mayBeGreen = (name) => makesColours || green.has(name);
    for (const { place, value } of test.initial) {
      if (isTag(place) && value?.kind === "integer") this.initialTags.set(this.addressOf(place), value.value);
    }
  }

  override locate(address: number, size: number): Location | undefined {
    const granule = granuleAt(address);
    if (granule === undefined) return super.locate(address, size);
    // The granules around a location have tags too, which is how an overflow is caught.
    const data = this.variableNear(granule);
    if (!data || size > 1) return undefined;
    return { name: this.nameAddress(address), address, size: 1 };
  }

  override initialBytes(address: number, size: number): bigint {
    return granuleAt(address) === undefined ? super.initialBytes(address, size) : (this.initialTags.get(address) ?? 0n);
  }

  override nameAddress(address: number): string {
    const granule = granuleAt(address);
    return granule === undefined ? super.nameAddress(address) : `tag(${super.nameAddress(granule)})`;
  }

  override addressOf(place: Place & { readonly kind: "memory" }): number {
    const address = super.addressOf(place);
    return place.granule === undefined ? address : tagAddressOf(address + place.granule);
  }

  override widthOf(place: Place): number {
    if (place.kind === "fault") return LOG_WIDTH;
    if (isTag(place)) return TAG_WIDTH;
    return this.mayHoldPointer(place) ? POINTER_WIDTH : super.widthOf(place);
  }

  override normaliserOf(place: Place): ((bits: bigint) => bigint) | undefined {
    if (place.kind === "fault") return (log) => logOf(faultsIn(log).filter((fault) => this.matches(fault, place)));
    if (isTag(place)) return undefined;
    if (!this.mayHoldPointer(place)) return super.normaliserOf(place);
    return (bits) => (this.namePointer(bits) === undefined ? this.asInt(place, bits) : bits);
  }

  override encode(place: Place, value: Literal): bigint {
    if (!this.mayHoldPointer(place)) return super.encode(place, value);
    const bits = this.numberOf(value);
    return value.kind === "integer" ? this.asInt(place, bits) : bits;
  }

  override decode(place: Place, bits: bigint): FinalValue {
    if (place.kind === "fault")
      return [...new Set(faultsIn(bits).map((fault) => this.nameFault(place.core, fault)))].sort();
    if (isTag(place)) return printColour(Number(bits));
    if (!this.mayHoldPointer(place)) return super.decode(place, bits);
    return this.decodeScalar(bits, POINTER_WIDTH, this.declarations.typeOf(place).signed);
  }

  override decodeBytes(address: number, size: number, bits: bigint): FinalValue {
    return granuleAt(address) === undefined ? super.decodeBytes(address, size, bits) : printColour(Number(bits));
  }

  protected override numberOf(value: Literal): bigint {
    const bits = super.numberOf(value);
    if (value.kind !== "address") return bits;
    if (value.colour !== undefined) return bits | (BigInt(value.colour) << BigInt(ADDRESS_BITS));
    return this.mayBeGreen(value.name) ? bits | UNCOLOURED : bits;
  }

  protected override decodeScalar(raw: bigint, bits: number, signed: boolean): FinalValue {
    const pointer = bits >= POINTER_WIDTH ? this.namePointer(BigInt.asUintN(bits, raw)) : undefined;
    return pointer ?? super.decodeScalar(raw, bits, signed);
  }

  /** herd7 shows a pointer whole in a place that it would otherwise show as an `int`. */
  private mayHoldPointer(place: Place): boolean {
    if (place.kind === "fault" || isTag(place)) return false;
    const type = this.declarations.typeOf(place);
    if (place.kind === "memory") return type === UNDECLARED && !this.isBigEndian;
    return place.name[0] === "X" || place.name === "SP" ? type.bits === UNDECLARED.bits : false;
  }

  /** The low half of the bits, extended as the place's type says. */
  private asInt(place: Place, bits: bigint): bigint {
    const { bits: width, signed } = this.declarations.typeOf(place);
    return signed ? BigInt.asUintN(POINTER_WIDTH, BigInt.asIntN(width, bits)) : BigInt.asUintN(width, bits);
  }

  private namePointer(bits: bigint): string | undefined {
    const address = Number(BigInt.asUintN(ADDRESS_BITS, bits));
    const near = this.variableNear(address);
    if (!near || bits >= 2n * UNCOLOURED) return undefined;
    const tag = Number(BigInt.asUintN(TAG_BITS, bits >> BigInt(ADDRESS_BITS)));
    const isPlain = tag === 0 && (bits >= UNCOLOURED || !this.mayBeGreen(near.name));
    return printAddress(near.name, address - near.address, isPlain ? undefined : tag);
  }

  private matches({ instruction, pointer }: TagFault, { label, location }: FaultPlace): boolean {
    if (instruction === undefined || pointer === undefined) return label === undefined && location === undefined;
    const target = this.variableNear(Number(BigInt.asUintN(ADDRESS_BITS, pointer)));
    return (
      (label === undefined || this.labelsAt(instruction).includes(label)) &&
      (location === undefined || target?.name === location)
    );
  }

  /** As herd7's log has it. */
  private nameFault(core: number, { instruction, pointer }: TagFault): string {
    const labels = instruction === undefined ? [] : this.labelsAt(instruction).sort();
    const site = labels.length > 1 ? `:{${labels.join(",")}}` : labels.map((label) => `:${label}`).join("");
    const target = pointer === undefined ? "" : `,${this.namePointer(pointer) ?? pointer}`;
    return `Fault(P${core}${site}${target},TagCheck)`;
  }

  /** How many bytes of the granule at `address` some access can reach. If it has no tag, all, so that writing them fails. */
  bytesInGranule(address: number): number {
    if (!this.variableNear(address)) return TAG_GRANULE;
    for (let size = TAG_GRANULE; size > 0; size--) if (super.locate(address, size)) return size;
    return 0;
  }
}

function isTag(place: Place): place is Place & { readonly kind: "memory"; readonly granule: number } {
  return place.kind === "memory" && place.granule !== undefined;
}
