import type { Diagnostic, Position, Source } from "../litmus/diagnostic.js";
import type { Limits } from "../litmus/limits.js";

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
 * What cat's operators cannot say, such as the result of a `match` on a set of events. It is interpreted on each whole
 * execution, and nothing is assumed of how its value changes.
 */
export interface ComputedTerm {
  readonly op: "computed";
  readonly sort: Sort;
  /** All the terms that it may read. */
  readonly inputs: readonly Term[];
  readonly program: CatFragment;
}

/** A piece of a cat file with its scope. Only the compiler and the interpreter look inside, where it is a `Deferred`. */
export interface CatFragment {
  /** What a reader knows it by. */
  readonly name: string;
}

/** `with x from options` */
export interface Choice {
  readonly options: CatFragment;
}

/**
 * A cat expression, sort-checked, with functions applied and includes read.
 * `r?` is `r | id`, `r*` is `r+ | id`, `closure` is `r+` and `identity` is `[S]`.
 */
export type Term =
  | NamedTerm
  | ComputedTerm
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
   * `undefined-unless`: an allowed one that fails it leaves the test undefined. `assert`: that is an error.
   */
  readonly role: "require" | "flag" | "undefined-unless" | "assert";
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
  /** The events that it asks for beside accesses and fences: branches, or branches and register accesses. */
  readonly intrinsics?: Intrinsics;
  /** True once it is set up for a test with memory tags. Until then, all that it says of tags and faults folds away. */
  readonly meetsTags?: boolean;
  /** Each `with … from` that has to be settled on an execution. It is allowed if some choices pass all the axioms. */
  readonly choices?: readonly Choice[];
  /** Present if it tests for variants. */
  readonly recipe?: Recipe;
  readonly warnings?: readonly Diagnostic[];
}

export type Intrinsics = "branches" | "registers";

/** What it takes to compile a model again, under the variants that a test asks for. */
export interface Recipe {
  readonly source: Source;
  /** By the name of the including file, and then the name that it gives. */
  readonly includes: ReadonlyMap<string, Source>;
  readonly limits: Limits;
  /** By name in lower case, whether each variant that it tests for is set. */
  readonly variants: ReadonlyMap<string, boolean>;
}
