import type { CThread } from "./c/syntax.js";
import type { Diagnostic, Position, Source } from "./diagnostic.js";
import type { Instruction } from "./isa/instruction.js";

/** Something that has an initial or a final value. Names are spelt as herd7 prints them: `X0` for `W0`. */
export type Place =
  | { readonly kind: "register"; readonly core: number; readonly name: string }
  /** With `granule`, it is the tag of the bytes that start at that offset: `tag(x+16)`. */
  | { readonly kind: "memory"; readonly name: string; readonly index?: number; readonly granule?: number }
  | FaultPlace;

/** The faults of one core that fit all the fields that are given. In a condition, it holds if there is one. */
export interface FaultPlace {
  readonly kind: "fault";
  readonly core: number;
  /** All of it, such as `fault(P0:L1,x)`. */
  readonly name: string;
  readonly label?: string;
  readonly location?: string;
  readonly cause?: "TagCheck";
}

export type Literal =
  | { readonly kind: "integer"; readonly value: bigint }
  | { readonly kind: "address"; readonly name: string; readonly offset: number; readonly colour?: number }
  | { readonly kind: "label"; readonly core: number; readonly name: string }
  | { readonly kind: "list"; readonly items: readonly Literal[] };

export interface ValueType {
  /** As written, such as `uint64_t` or `int *`. */
  readonly name: string;
  readonly bits: number;
  readonly signed: boolean;
  /** The number of elements, for an array. */
  readonly length?: number;
}

export interface Initialiser {
  readonly place: Place;
  readonly type?: ValueType;
  readonly value?: Literal;
  readonly position: Position;
}

export type Proposition =
  | { readonly kind: "constant"; readonly holds: boolean }
  | { readonly kind: "equals"; readonly place: Place; readonly value: Literal; readonly position: Position }
  | { readonly kind: "same"; readonly left: Place; readonly right: Place; readonly position: Position }
  | { readonly kind: "not"; readonly operand: Proposition }
  | { readonly kind: "implies"; readonly premise: Proposition; readonly conclusion: Proposition }
  | { readonly kind: "and" | "or"; readonly operands: readonly Proposition[] };

export type Quantifier = "exists" | "~exists" | "forall";

export interface Condition {
  readonly quantifier: Quantifier;
  readonly proposition: Proposition;
  /** True for the `forall true` that stands in where a test has no condition. */
  readonly implied?: boolean;
}

export type CodeLine =
  | { readonly kind: "label"; readonly name: string; readonly position: Position }
  | { readonly kind: "instruction"; readonly instruction: Instruction; readonly position: Position };

interface TestFrame {
  readonly name: string;
  readonly source: Source;
  /** The quoted line under the header. */
  readonly description?: string;
  /** The `Key=value` lines under the header. */
  readonly info: readonly (readonly [key: string, value: string])[];
  readonly initial: readonly Initialiser[];
  /** Places to show in final states, beside those that the condition names. */
  readonly locations: readonly Place[];
  readonly filter?: Proposition;
  readonly condition: Condition;
  /** Doubtful things in the text, which do not keep the test from running. */
  readonly warnings?: readonly Diagnostic[];
}

export interface AArch64Test extends TestFrame {
  readonly language: "AArch64";
  readonly cores: readonly (readonly CodeLine[])[];
}

export interface CTest extends TestFrame {
  readonly language: "C";
  readonly cores: readonly CThread[];
}

export type Test = AArch64Test | CTest;
