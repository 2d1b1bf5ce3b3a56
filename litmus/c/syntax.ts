import type { Position } from "../diagnostic.js";

export interface IntegerType {
  readonly kind: "integer";
  /** 8 to 128. A `_Bool` has 8. */
  readonly bits: number;
  readonly signed: boolean;
  readonly boolean?: true;
  readonly atomic?: true;
  readonly volatile?: true;
  readonly const?: true;
}

interface PointerType {
  readonly kind: "pointer";
  readonly target: CType;
  readonly atomic?: true;
  readonly volatile?: true;
  readonly const?: true;
}

export type CType = IntegerType | PointerType;

export const MEMORY_ORDERS = ["relaxed", "acquire", "release", "acq_rel", "seq_cst"] as const;

export type MemoryOrder = (typeof MEMORY_ORDERS)[number];

/** As in herd7, `*x` is a plain access even where x points to an atomic type. */
export type AccessOrder = MemoryOrder | "plain";

/** C11's arithmetic, named as after `atomic_`. */
export const FETCHES = ["fetch_add", "fetch_sub", "fetch_and", "fetch_or", "fetch_xor"] as const;

/** C++26's. They compare as the object's type does, and write even when the value stays. */
export const MINMAX_FETCHES = ["fetch_min", "fetch_max"] as const;

/** C++26's reductions (P3111) return nothing, and their reads never acquire, even before a fence. */
export const REDUCTIONS = [
  "store_add",
  "store_sub",
  "store_and",
  "store_or",
  "store_xor",
  "store_min",
  "store_max",
] as const;

/** The read-modify-writes that always write. Only the compilers' built-in functions have `fetch_nand`. */
export const UPDATES = ["exchange", ...FETCHES, ...MINMAX_FETCHES, "fetch_nand", ...REDUCTIONS] as const;

export type Update = (typeof UPDATES)[number];

export type CUnaryOperator = "-" | "~" | "!";
export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>";
export type CComparison = "==" | "!=" | "<" | "<=" | ">" | ">=";
export type CBinaryOperator = ArithmeticOperator | CComparison | "&&" | "||";

export interface Variable {
  readonly name: string;
  readonly type: CType;
}

export interface Local extends Variable {
  readonly kind: "local";
}

export interface CLoad {
  readonly kind: "load";
  readonly type: CType;
  readonly pointer: CExpression;
  readonly order: AccessOrder;
  readonly position: Position;
}

export interface CStore {
  readonly kind: "store";
  readonly pointer: CExpression;
  readonly value: CExpression;
  readonly order: AccessOrder;
  readonly position: Position;
}

export interface ReadModifyWrite {
  readonly kind: "update";
  readonly type: CType;
  readonly update: Update;
  readonly pointer: CExpression;
  readonly value: CExpression;
  readonly order: MemoryOrder;
  /** As `__atomic_add_fetch` does. Otherwise its value is the one that it read. */
  readonly returns?: "new";
  readonly position: Position;
}

interface Comparing {
  readonly kind: "compare-exchange";
  readonly type: CType;
  readonly weak: boolean;
  readonly pointer: CExpression;
  readonly value: CExpression;
  readonly order: MemoryOrder;
  readonly failureOrder: MemoryOrder;
  readonly position: Position;
}

/**
 * C's form expects what its second argument points to: a local, or memory that is read and written plainly. The
 * `__sync` forms expect a value, and return the old one or whether they succeeded.
 */
export type CompareExchange = Comparing &
  (
    | { readonly returns?: undefined; readonly expected: Local | CLoad }
    | { readonly returns: "old" | "success"; readonly expected: CExpression }
  );

export interface Conditional {
  readonly kind: "conditional";
  readonly type: CType;
  readonly condition: CExpression;
  readonly consequent: CExpression;
  readonly alternative: CExpression;
}

export interface Fence {
  readonly kind: "fence";
  readonly order: MemoryOrder;
  readonly position: Position;
}

export interface Binary {
  readonly kind: "binary";
  readonly type: CType;
  readonly operator: CBinaryOperator;
  readonly left: CExpression;
  readonly right: CExpression;
}

/**
 * Typed, with each of C's implicit conversions as a `cast`: both operands of arithmetic or of a comparison have one
 * type, and a value has the type of the place it goes to. In `pointer + n` the pointer is on the left, and n is a
 * 64-bit count of elements. `x[i]` is `*(x + i)`. An `address` is a parameter: it points to the location of its name.
 */
export type CExpression =
  | { readonly kind: "number"; readonly type: CType; readonly value: bigint }
  | { readonly kind: "address"; readonly type: CType; readonly name: string }
  | { readonly kind: "cast"; readonly type: CType; readonly operand: CExpression; readonly implicit: boolean }
  | { readonly kind: "unary"; readonly type: CType; readonly operator: CUnaryOperator; readonly operand: CExpression }
  | Local
  | Binary
  | Conditional
  | CLoad
  | ReadModifyWrite
  | CompareExchange;

export interface Assignment {
  readonly kind: "assign";
  readonly local: Local;
  readonly value: CExpression;
  /** True for `int r0 = …`. */
  readonly declares: boolean;
  readonly position: Position;
}

export interface IfStatement {
  readonly kind: "if";
  readonly condition: CExpression;
  readonly consequent: readonly CStatement[];
  readonly alternative: readonly CStatement[];
  readonly position: Position;
}

export interface Loop {
  /** `do` tests its condition after the body. */
  readonly kind: "while" | "do";
  readonly condition: CExpression;
  readonly body: readonly CStatement[];
  readonly position: Position;
}

export type CStatement =
  | { readonly kind: "declare"; readonly local: Local; readonly position: Position }
  | { readonly kind: "evaluate"; readonly value: CExpression; readonly position: Position }
  | { readonly kind: "break"; readonly position: Position }
  | Assignment
  | CStore
  | Fence
  | IfStatement
  | Loop;

export interface CThread {
  readonly parameters: readonly Variable[];
  /** As in herd7, a name is one variable throughout its thread, whatever block declares it, and starts at zero. */
  readonly locals: readonly Variable[];
  readonly body: readonly CStatement[];
  readonly position: Position;
}
