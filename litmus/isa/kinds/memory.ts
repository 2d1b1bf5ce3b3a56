import type { Register } from "../register.js";
import type { ExtendedRegister } from "./operand.js";

export type MemoryInstruction =
  | (Load | Store | LoadPair | StorePair | LoadExclusive | StoreExclusive)
  | (Atomic | AtomicPair | CompareAndSwap | CompareAndSwapPair | LoadStructure | StoreStructure);

export type LoadOrdering = "plain" | "acquire" | "acquire-pc";
export type StoreOrdering = "plain" | "release";
/** As the mnemonic spells it. An atomic whose target is XZR keeps its `acquire` here, though it does not acquire. */
export type AtomicOrdering = "plain" | "acquire" | "release" | "acquire-release";

/** `offset` accesses base + offset; `pre` also writes that back; `post` accesses base, then writes back the sum. */
export interface Address {
  readonly base: Register;
  readonly mode: "offset" | "pre" | "post";
  readonly offset: number | ExtendedRegister;
}

/** LDR, LDUR, LDAR, LDAPR, LDAPUR, into a general or a vector register. */
export interface Load {
  readonly kind: "load";
  readonly ordering: LoadOrdering;
  readonly target: Register;
  readonly width: number;
  readonly size: number;
  readonly signed: boolean;
  readonly address: Address;
  /** Spelt LDUR or LDAPUR. It bears on the encoding and the feature, never on the meaning. */
  readonly unscaled: boolean;
}

/** STR, STUR, STLR, STLUR, from a general or a vector register. */
export interface Store {
  readonly kind: "store";
  readonly ordering: StoreOrdering;
  readonly source: Register;
  readonly size: number;
  readonly address: Address;
  readonly unscaled: boolean;
}

/** `first` goes with the lower address; `size` is that of each register's access. */
interface Pair {
  readonly first: Register;
  readonly second: Register;
  readonly size: number;
  readonly address: Address;
  readonly nonTemporal: boolean;
  /** The two accesses are ordered with each other, as in LDIAPP and STILP. */
  readonly ordered: boolean;
}

/** LDP, LDPSW (`signed`), LDNP, LDIAPP (acquire-pc, `ordered`), LDAP (acquire). */
export interface LoadPair extends Pair {
  readonly kind: "load-pair";
  readonly ordering: LoadOrdering;
  readonly width: number;
  readonly signed: boolean;
}

/** STP, STNP, STILP (release, `ordered`), STLP (release). */
export interface StorePair extends Pair {
  readonly kind: "store-pair";
  readonly ordering: StoreOrdering;
}

/** LDXR, LDAXR; with `second`, LDXP and LDAXP, where `size` is that of each register. */
export interface LoadExclusive {
  readonly kind: "load-exclusive";
  readonly ordering: "plain" | "acquire";
  readonly target: Register;
  readonly second?: Register;
  readonly size: number;
  readonly address: Address;
}

/** STXR, STLXR; with `second`, STXP and STLXP, where `size` is that of each register. */
export interface StoreExclusive {
  readonly kind: "store-exclusive";
  readonly ordering: StoreOrdering;
  readonly status: Register;
  readonly source: Register;
  readonly second?: Register;
  readonly size: number;
  readonly address: Address;
}

export type AtomicOperation = "add" | "clr" | "eor" | "set" | "smax" | "smin" | "umax" | "umin" | "swap";

/** LD<op>, ST<op>, SWP: memory becomes old <op> `source`, and `target` the old value, zero-extended. */
export interface Atomic {
  readonly kind: "atomic";
  readonly operation: AtomicOperation;
  readonly ordering: AtomicOrdering;
  readonly source: Register;
  readonly target: Register;
  readonly size: number;
  readonly address: Address;
}

/** SWPP, LDSETP, LDCLRP, on 16 bytes: the two registers give the operand and take the old value, low half first. */
export interface AtomicPair {
  readonly kind: "atomic-pair";
  readonly operation: "clr" | "set" | "swap";
  readonly ordering: AtomicOrdering;
  readonly first: Register;
  readonly second: Register;
  readonly address: Address;
}

/** `expected` also takes the old value, zero-extended. */
export interface CompareAndSwap {
  readonly kind: "cas";
  readonly ordering: AtomicOrdering;
  readonly expected: Register;
  readonly desired: Register;
  readonly size: number;
  readonly address: Address;
}

/** CASP: `size` is that of each register, and the first of each two goes with the lower address. */
export interface CompareAndSwapPair {
  readonly kind: "cas-pair";
  readonly ordering: AtomicOrdering;
  readonly expected: readonly [Register, Register];
  readonly desired: readonly [Register, Register];
  readonly size: number;
  readonly address: Address;
}

/**
 * How elements of `size` bytes lie in memory, from the lowest address.
 * `consecutive` (LD1, ST1): all `lanes` of the first register, then all of the next.
 * `interleaved` (LD2 to LD4, ST2 to ST4): lane 0 of each register, then lane 1 of each, up to `lanes`.
 * `lane`: one element for each register, in that `lane`; a load keeps the other lanes.
 * `replicate` (LD1R to LD4R): one element for each register, copied to all its `lanes`.
 */
export type LaneLayout =
  | { readonly kind: "consecutive" | "interleaved" | "replicate"; readonly lanes: number }
  | { readonly kind: "lane"; readonly lane: number };

interface Structure {
  readonly registers: readonly Register[];
  readonly size: number;
  readonly layout: LaneLayout;
  readonly address: Address;
}

/** LD1 to LD4, LD1R to LD4R, LDAP1 (acquire-pc). */
export interface LoadStructure extends Structure {
  readonly kind: "load-structure";
  readonly ordering: "plain" | "acquire-pc";
}

/** ST1 to ST4, STL1 (release). */
export interface StoreStructure extends Structure {
  readonly kind: "store-structure";
  readonly ordering: StoreOrdering;
}

export type Barrier = DataBarrier | { readonly kind: "isb" } | { readonly kind: "clear-exclusive" };

/** DMB ISHLD has the domain `inner` and the accesses `loads`; DMB SY has `system` and `all`. */
export interface DataBarrier {
  readonly kind: "barrier";
  readonly type: "dmb" | "dsb";
  readonly domain: "system" | "outer" | "inner" | "none";
  readonly accesses: "all" | "loads" | "stores";
}
