import type { Register } from "../register.js";
import type { Address } from "./memory.js";

export type TagInstruction = LoadTag | StoreTag | RandomTag;

/** LDG: `target` takes the tag of the granule at the address, and keeps all its other bits. */
export interface LoadTag {
  readonly kind: "load-tag";
  readonly target: Register;
  readonly address: Address;
}

/** STG, ST2G: each granule takes the tag of the pointer in `source`. STZG and STZ2G also zero its data. */
export interface StoreTag {
  readonly kind: "store-tag";
  readonly source: Register;
  readonly granules: 1 | 2;
  readonly zeroes: boolean;
  readonly address: Address;
}

/** IRG: `target` is `left` with any tag whose bit is clear in `right`. */
export interface RandomTag {
  readonly kind: "random-tag";
  readonly target: Register;
  readonly left: Register;
  readonly right: Register;
}
