import type { Register } from "./register.js";

/**
 * What an instruction does, with aliases resolved: STADD is an `atomic` whose target is XZR, CMP an `alu`.
 * Throughout, `size` counts the bytes of one access or element, and `width` the bits of a register. A write to a
 * register clears all that lies above its width, unless the instruction's comment says otherwise.
 */
export type Instruction = MemoryInstruction | Barrier | IntegerInstruction | BranchInstruction | VectorInstruction;

export type MemoryInstruction =
  | (Load | Store | LoadPair | StorePair | LoadExclusive | StoreExclusive)
  | (Atomic | AtomicPair | CompareAndSwap | CompareAndSwapPair | LoadStructure | StoreStructure);

export type IntegerInstruction =
  | (Move | MoveKeep | Alu | Unary | Multiply | Bitfield | Extract)
  | (Select | ConditionalCompare | ReadFlags | WriteFlags | LabelAddress | Hint);

export type BranchInstruction = Branch | BranchOnFlags | BranchOnZero | BranchOnBit | BranchToRegister;

export type VectorInstruction =
  VectorImmediate | VectorDuplicate | VectorInsert | VectorExtract | VectorAlu | VectorSum;

export type LoadOrdering = "plain" | "acquire" | "acquire-pc";
export type StoreOrdering = "plain" | "release";
/** As the mnemonic spells it. An atomic whose target is XZR keeps its `acquire` here, though it does not acquire. */
export type AtomicOrdering = "plain" | "acquire" | "release" | "acquire-release";

export type Shift = "lsl" | "lsr" | "asr" | "ror";

/** The low `bits` of a register, extended, then shifted left by `amount`. */
export interface ExtendedRegister {
  readonly kind: "extended";
  readonly register: Register;
  readonly bits: number;
  readonly signed: boolean;
  readonly amount: number;
}

/** A bare register is shifted left by 0. */
export interface ShiftedRegister {
  readonly kind: "shifted";
  readonly register: Register;
  readonly shift: Shift;
  readonly amount: number;
}

/** Unsigned, within the instruction's width, with any shift applied. */
export interface Immediate {
  readonly kind: "immediate";
  readonly value: bigint;
}

export type Operand = Immediate | ShiftedRegister | ExtendedRegister;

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
export type Layout =
  | { readonly kind: "consecutive" | "interleaved" | "replicate"; readonly lanes: number }
  | { readonly kind: "lane"; readonly lane: number };

interface Structure {
  readonly registers: readonly Register[];
  readonly size: number;
  readonly layout: Layout;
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

/** MOV, MOVZ, MOVN. A register source is never shifted. */
export interface Move {
  readonly kind: "move";
  readonly width: number;
  readonly target: Register;
  readonly source: Immediate | ShiftedRegister;
}

/** MOVK: the 16 bits of `target` from `lowBit` up become `value`, and the rest of its width is kept. */
export interface MoveKeep {
  readonly kind: "move-keep";
  readonly width: number;
  readonly target: Register;
  readonly value: bigint;
  readonly lowBit: number;
}

/** `bic`, `orn` and `eon` invert the right operand. The shifts take it modulo the width. */
export type AluOperation =
  | ("add" | "sub" | "adc" | "sbc" | "and" | "bic" | "orr" | "orn" | "eor" | "eon")
  | (Shift | "udiv" | "sdiv" | "umulh" | "smulh" | "smax" | "smin" | "umax" | "umin");

/** Only add, sub, adc, sbc, and and bic can set the flags. */
export interface Alu {
  readonly kind: "alu";
  readonly operation: AluOperation;
  readonly setsFlags: boolean;
  readonly width: number;
  readonly target: Register;
  readonly left: Register;
  readonly right: Operand;
}

/** `rev16`, `rev32` and `rev64` reverse the bytes in each part of that many bits: REV W0,W1 is `rev32`. */
export interface Unary {
  readonly kind: "unary";
  readonly operation: "abs" | "rbit" | "clz" | "cls" | "rev16" | "rev32" | "rev64";
  readonly width: number;
  readonly target: Register;
  readonly source: Register;
}

/** `addend` plus or minus `left` times `right`. The long forms (SMADDL, UMULL) extend 32-bit factors first. */
export interface Multiply {
  readonly kind: "multiply";
  readonly subtract: boolean;
  readonly long: "no" | "signed" | "unsigned";
  readonly width: number;
  readonly target: Register;
  readonly left: Register;
  readonly right: Register;
  readonly addend: Register;
}

/**
 * SBFM, UBFM, BFM and their aliases, the shifts by an immediate and SXTW among them: copies `length` bits from
 * `sourceBit` up to `targetBit` up. `zero` clears the other bits; `sign` clears those below and sign-extends above;
 * `keep` leaves them as they are in `target`.
 */
export interface Bitfield {
  readonly kind: "bitfield";
  readonly fill: "zero" | "sign" | "keep";
  readonly width: number;
  readonly target: Register;
  readonly source: Register;
  readonly sourceBit: number;
  readonly targetBit: number;
  readonly length: number;
}

/** EXTR, and ROR by an immediate: `width` bits of `high`:`low`, from `lowBit` up. */
export interface Extract {
  readonly kind: "extract";
  readonly width: number;
  readonly target: Register;
  readonly high: Register;
  readonly low: Register;
  readonly lowBit: number;
}

/** HS is read as CS, and LO as CC. AL and NV both always hold. */
export type ConditionCode =
  ("EQ" | "NE" | "CS" | "CC" | "MI" | "PL" | "VS" | "VC") | ("HI" | "LS" | "GE" | "LT" | "GT" | "LE" | "AL" | "NV");

/** CSEL, CSINC, CSINV, CSNEG and their aliases: `whenTrue`, or else `whenFalse` after `change`. */
export interface Select {
  readonly kind: "select";
  readonly change: "none" | "increment" | "invert" | "negate";
  readonly width: number;
  readonly target: Register;
  readonly whenTrue: Register;
  readonly whenFalse: Register;
  readonly condition: ConditionCode;
}

/** CCMP (`sub`), CCMN (`add`): the flags of the comparison if `condition` holds, or else `flags`, with N in bit 3. */
export interface ConditionalCompare {
  readonly kind: "conditional-compare";
  readonly operation: "add" | "sub";
  readonly width: number;
  readonly left: Register;
  readonly right: Immediate | ShiftedRegister;
  readonly flags: number;
  readonly condition: ConditionCode;
}

/** MRS Xt,NZCV: the flags are bits 31 to 28. */
export interface ReadFlags {
  readonly kind: "read-flags";
  readonly target: Register;
}

/** MSR NZCV,Xt. */
export interface WriteFlags {
  readonly kind: "write-flags";
  readonly source: Register;
}

/** NOP, YIELD, PRFM and the like, which change nothing that a test can see. `text` is the whole instruction. */
export interface Hint {
  readonly kind: "hint";
  readonly text: string;
}

/** A label's name, or a distance in bytes from this instruction, as in `B .+8`. */
export type Destination = string | number;

/** ADR. */
export interface LabelAddress {
  readonly kind: "label-address";
  readonly target: Register;
  readonly destination: Destination;
}

/** B; BL has `link`, and puts the return address in X30. */
export interface Branch {
  readonly kind: "branch";
  readonly link: boolean;
  readonly destination: Destination;
}

/** B.cond. */
export interface BranchOnFlags {
  readonly kind: "branch-flags";
  readonly condition: ConditionCode;
  readonly destination: Destination;
}

/** CBZ (`ifZero`), CBNZ. */
export interface BranchOnZero {
  readonly kind: "branch-zero";
  readonly ifZero: boolean;
  readonly width: number;
  readonly source: Register;
  readonly destination: Destination;
}

/** TBZ (`ifZero`), TBNZ. */
export interface BranchOnBit {
  readonly kind: "branch-bit";
  readonly ifZero: boolean;
  readonly width: number;
  readonly source: Register;
  readonly bit: number;
  readonly destination: Destination;
}

/** BR (`jump`), BLR (`call`), RET (`return`, through X30 unless it names a register). */
export interface BranchToRegister {
  readonly kind: "branch-register";
  readonly purpose: "jump" | "call" | "return";
  readonly source: Register;
}

/** The low `lanes` elements of a vector register, of `size` bytes each. A scalar such as D0 has one lane. */
export interface Arrangement {
  readonly size: number;
  readonly lanes: number;
}

/** MOVI: `value` in each lane. */
export interface VectorImmediate extends Arrangement {
  readonly kind: "vector-immediate";
  readonly target: Register;
  readonly value: bigint;
}

/** DUP, FMOV D0,X1, MOV B0,V1.B[3]: one element in each lane. `sourceLane` is 0 for a general register. */
export interface VectorDuplicate extends Arrangement {
  readonly kind: "vector-duplicate";
  readonly target: Register;
  readonly source: Register;
  readonly sourceLane: number;
}

/** INS, MOV V0.S[1],W2: writes one lane and keeps the others. `sourceLane` is 0 for a general register. */
export interface VectorInsert {
  readonly kind: "vector-insert";
  readonly size: number;
  readonly target: Register;
  readonly lane: number;
  readonly source: Register;
  readonly sourceLane: number;
}

/** UMOV, SMOV (`signed`), FMOV X0,D1: one lane into a general register. */
export interface VectorExtract {
  readonly kind: "vector-extract";
  readonly size: number;
  readonly signed: boolean;
  readonly width: number;
  readonly target: Register;
  readonly source: Register;
  readonly sourceLane: number;
}

/** Lane by lane. MOV V0.16B,V1.16B is an `orr` of V1 with itself. */
export interface VectorAlu extends Arrangement {
  readonly kind: "vector-alu";
  readonly operation: "add" | "sub" | "and" | "bic" | "orr" | "orn" | "eor";
  readonly target: Register;
  readonly left: Register;
  readonly right: Register;
}

/** ADDV: the sum of the lanes of `source`, cut to `size` bytes. */
export interface VectorSum extends Arrangement {
  readonly kind: "vector-sum";
  readonly target: Register;
  readonly source: Register;
}
