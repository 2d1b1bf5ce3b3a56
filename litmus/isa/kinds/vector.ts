import type { Register } from "../register.js";

export type VectorInstruction =
  VectorImmediate | VectorDuplicate | VectorInsert | VectorExtract | VectorAlu | VectorSum;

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
