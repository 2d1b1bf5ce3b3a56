import { plainError } from "../litmus/diagnostic.js";

/** Some bytes at an address: a location, or a core's code. */
export interface Region {
  readonly address: number;
  readonly size: number;
}

/**
 * Addresses stay below 2^31, so that they survive a 32-bit store and a sign extension. They start at odd-looking
 * numbers and lie an odd-looking distance apart, so that neither a plain integer nor a stray offset hits one.
 */
export const CODE_SPACE: Region = { address: 0x4b6d_3000, size: 0x0e00_0000 };
export const DATA_SPACE: Region = { address: 0x5a3c_9000, size: 0x2500_0000 };
const WIDEST_GAP = 0x2_3450;
const ALIGNMENT = 16;

export function isCodeAddress(address: number): boolean {
  return address >= CODE_SPACE.address && address < CODE_SPACE.address + CODE_SPACE.size;
}

/** The address for each of `sizes`, in ascending order. */
export function spreadOut(sizes: readonly number[], space: Region): number[] {
  const spare = sizes.reduce((left, size) => left - roundUp(size), space.size);
  const gap = Math.min(WIDEST_GAP, Math.floor(spare / sizes.length / ALIGNMENT) * ALIGNMENT);
  if (gap < ALIGNMENT) throw plainError(`the test needs more than ${space.size} bytes of memory`, "unsupported");
  let next = space.address;
  return sizes.map((size) => {
    const address = next;
    next += roundUp(size) + gap;
    return address;
  });
}

/** The index of the last region that starts at or below `address`, or -1. */
export function regionBelow(regions: readonly Region[], address: number): number {
  let low = 0;
  let high = regions.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (regions[middle].address <= address) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

function roundUp(size: number): number {
  return Math.ceil(size / ALIGNMENT) * ALIGNMENT;
}
