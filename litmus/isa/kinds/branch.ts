import type { Register } from "../register.js";
import type { ConditionCode, Destination } from "./operand.js";

export type BranchInstruction = Branch | BranchOnFlags | BranchOnZero | BranchOnBit | BranchToRegister;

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
