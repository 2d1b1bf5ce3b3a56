import type { Literal, Place } from "../litmus/test.js";
import type { FinalValue } from "./result.js";

export interface Location {
  readonly name: string;
  readonly address: number;
  /** The bytes that may be accessed. */
  readonly size: number;
}

export interface AddressSpace {
  /** The location that holds all of these bytes. */
  locate(address: number, size: number): Location | undefined;
  /** The byte at the lowest address is the least significant, as in all that a core is given by memory. */
  initialBytes(address: number, size: number): bigint;
  /** An address in words, such as `x+4`, or as a number if it lies near no location. */
  nameAddress(address: number): string;
  /** True for bytes that no execution writes twice, and only by a release. Reads then seldom need wait for them. */
  isPublished?(address: number): boolean;
}

/** Where a test's locations and labels lie, and how the bits of a place turn into the values that users write. */
export interface Layout extends AddressSpace {
  /** The initial bits of each register that the test sets on this core, by its name as a `Place`. */
  initialRegisters(core: number): ReadonlyMap<string, bigint>;
  /** The address of a core's instruction, counting instructions and not labels. */
  codeAddress(core: number, instruction: number): number;
  /** What turns the bits that a place ends with into those of its value, if they differ, as big-endian data's do. */
  normaliserOf(place: Place): ((bits: bigint) => bigint) | undefined;
  /** Where a memory place starts. */
  addressOf(place: Place & { readonly kind: "memory" }): number;
  /** How many low bits of a place its final value is made from. */
  widthOf(place: Place): number;
  /** The `widthOf(place)` bits that equal the literal. */
  encode(place: Place, value: Literal): bigint;
  decode(place: Place, bits: bigint): FinalValue;
  /** Some bytes of a location, as a picture shows them. */
  decodeBytes(address: number, size: number, bits: bigint): FinalValue;
}
