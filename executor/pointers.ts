// In a tagged test, the top byte of a pointer is no part of its address, and tags lie in memory of their own.
import { TAG_BITS } from "../litmus/colours.js";
import { TAG_GRANULE } from "../litmus/tags.js";
import { DATA_SPACE, type Region } from "./addresses.js";

export const ADDRESS_BITS = 56;

/**
 * herd7 tells `x` from `x:green`, though both have the tag 0. Where a test can show both, plain `x` has this bit of
 * the top byte, which no check looks at.
 */
export const UNCOLOURED_BIT = ADDRESS_BITS + TAG_BITS;

/** One byte for each granule of the data. It lies above all data, and below the addresses that stand for unknown ones. */
const TAG_SPACE: Region = { address: 2 ** 36, size: 2 ** 31 / TAG_GRANULE };

/** Where the tag of the granule that holds `address` lies. What is not data has no tag, and comes back as it is. */
export function tagAddressOf(address: number): number {
  const isData = address >= DATA_SPACE.address && address < DATA_SPACE.address + DATA_SPACE.size;
  return isData ? TAG_SPACE.address + Math.floor(address / TAG_GRANULE) : address;
}

/** The start of the granule whose tag lies at `address`, if a tag does. */
export function granuleAt(address: number): number | undefined {
  const index = address - TAG_SPACE.address;
  return index >= 0 && index < TAG_SPACE.size ? index * TAG_GRANULE : undefined;
}
