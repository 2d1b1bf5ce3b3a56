import type { Position } from "../litmus/diagnostic.js";

export type Sort = "set" | "relation";

export type UnaryOperator = "inverse" | "closure" | "complement" | "identity" | "domain" | "range";
export type BinaryOperator = "union" | "intersection" | "difference" | "sequence" | "product";

/** A `let`. It computes nothing, and is kept because explanations take their words from it. */
export interface NamedTerm {
  readonly op: "named";
  readonly sort: Sort;
  readonly name: string;
  /** True for `let rec`: the body may then reach this term, which means the least fixed point. */
  readonly recursive: boolean;
  /** True for the standard definitions, such as `rfe`, which a reader needs no further word on. */
  readonly standard: boolean;
  readonly body: Term;
}

/**
 * A cat expression, sort-checked, with functions applied and includes read.
 * `r?` is `r | id`, `r*` is `r+ | id`, `closure` is `r+` and `identity` is `[S]`.
 */
export type Term =
  | NamedTerm
  | { readonly op: "base"; readonly sort: Sort; readonly name: string }
  | { readonly op: "empty"; readonly sort: Sort }
  | { readonly op: UnaryOperator; readonly sort: Sort; readonly operand: Term }
  | { readonly op: BinaryOperator; readonly sort: Sort; readonly left: Term; readonly right: Term };

export interface Axiom {
  /** The name after `as`, or else words made from the check and its line. */
  readonly name: string;
  readonly check: "acyclic" | "irreflexive" | "empty";
  readonly negated: boolean;
  /**
   * `require`: an execution that fails it is forbidden. `flag`: an allowed one that passes it is reported.
   * `undefined-unless`: an allowed one that fails it leaves the test undefined.
   */
  readonly role: "require" | "flag" | "undefined-unless";
  readonly term: Term;
  readonly file: string;
  readonly position: Position;
}

/** A compiled cat file. Plain data, so that it can be sent to a worker. */
export interface Model {
  readonly name: string;
  readonly title: string;
  readonly axioms: readonly Axiom[];
  /** Every set and relation in scope at the end of the file, built-in ones included. */
  readonly definitions: ReadonlyMap<string, Term>;
  /** What `show` asks to have drawn. */
  readonly shown: ReadonlyMap<string, Term>;
}
