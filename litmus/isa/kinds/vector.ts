import type { Register } from "../register.js";

export type VectorInstruction =
  VectorImmediate | VectorDuplicate | VectorInsert | VectorExtract | VectorAlu | VectorSum | VectorLanes;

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

/** ADDV, and ADDP into a D register: the sum of the lanes of `source`, cut to `size` bytes. */
export interface VectorSum extends Arrangement {
  readonly kind: "vector-sum";
  readonly target: Register;
  readonly source: Register;
}

type Signed<Name extends string> = `${"s" | "u"}${Name}`;

/** By mnemonic. SXTL is `sshll` and XTN `shrn`, by no bits; CMLT and CMLE are `cmgt` and `cmge` with zero on the left. */
export type LaneOperation =
  | ("cmeq" | "cmgt" | "cmge" | "cmhi" | "cmhs" | "cmtst")
  | ("mul" | "mla" | "mls" | Signed<"max" | "min"> | "neg" | "abs" | "clz" | "cnt")
  | ("not" | "bsl" | "bit" | "bif" | "mvni" | "orr" | "bic" | "shl" | Signed<"shr" | "sra" | "shl">)
  | (`${"uzp" | "zip" | "trn"}${1 | 2}` | "ext" | `rev${16 | 32 | 64}`)
  | (Signed<"shll" | "addl" | "subl" | "mull" | "mlal" | "addw" | "subw"> | "shrn")
  | ("addp" | Signed<"maxp" | "minp" | "maxv" | "minv" | "addlv" | "addlp" | "adalp" | "dot"> | "tbl" | "eor3");

/**
 * The other integer instructions on vectors. A source that one lacks is XZR. Where lanes change width, the arrangement
 * is that of the wide ones; where they are combined into one, that of `left`.
 */
export interface VectorLanes extends Arrangement {
  readonly kind: "vector-lanes";
  readonly operation: LaneOperation;
  readonly target: Register;
  readonly left: Register;
  readonly right: Register;
  /** The result depends on what `target` held. */
  readonly keepsTarget: boolean;
  /** The narrow lanes are the upper half of their vector. */
  readonly upper: boolean;
  /** The bits of a shift, or the first byte for EXT. */
  readonly amount?: number;
  /** A multiplication takes this lane of `right` for all of them. */
  readonly sourceLane?: number;
  /** The table of TBL, whose indices are in `left`; or the third source of EOR3. */
  readonly registers?: readonly Register[];
  /** For each lane of `mvni`, `orr` and `bic`. */
  readonly value?: bigint;
}
