import type { Position } from "../../litmus/diagnostic.js";
import type { Axiom } from "../model.js";

export type InfixOperator = "|" | ";" | "\\" | "&" | "*";

/** `[]` stands for `[S]`. */
export type AffixOperator = "~" | "+" | "*" | "?" | "^-1" | "[]";

/** One name, or the names of a tuple's parts. `_` takes a value and drops it. */
export type Pattern = readonly string[];

export interface Binding {
  readonly pattern: Pattern;
  readonly value: CatExpression;
  readonly at: Position;
}

/** `let [rec] … and …` */
export interface Definitions {
  readonly recursive: boolean;
  readonly bindings: readonly Binding[];
}

export type CatExpression = { readonly at: Position } & (
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "nothing" }
  | { readonly kind: "tag"; readonly name: string }
  /** `{a, b}` has no rest, and `a ++ b ++ rest` has one. */
  | { readonly kind: "set"; readonly members: readonly CatExpression[]; readonly rest?: CatExpression }
  | { readonly kind: "affix"; readonly operator: AffixOperator; readonly operand: CatExpression }
  | { readonly kind: "infix"; readonly operator: InfixOperator; readonly operands: readonly CatExpression[] }
  | { readonly kind: "tuple"; readonly parts: readonly CatExpression[] }
  | { readonly kind: "function"; readonly pattern: Pattern; readonly body: CatExpression }
  | { readonly kind: "application"; readonly callee: CatExpression; readonly argument: CatExpression }
  | { readonly kind: "let"; readonly definitions: Definitions; readonly body: CatExpression }
  | { readonly kind: "try"; readonly attempt: CatExpression; readonly fallback: CatExpression }
  | {
      readonly kind: "if";
      readonly comparison: (typeof COMPARISONS)[number];
      readonly operands: readonly [CatExpression, CatExpression];
      readonly consequent: CatExpression;
      readonly alternative: CatExpression;
    }
  | ({ readonly kind: "match-tag" } & TagMatch<CatExpression>)
  | {
      readonly kind: "match-set";
      readonly subject: CatExpression;
      readonly ifEmpty: CatExpression;
      /** The names of a member and of the rest; or of those before a member, the member, and those after it. */
      readonly pattern: Pattern;
      readonly otherwise: CatExpression;
    }
);

export const COMPARISONS = ["=", "subset", "in"] as const;

export interface TagMatch<Body> {
  readonly subject: CatExpression;
  /** `_` stands for any tag. */
  readonly cases: readonly { readonly tag: string; readonly body: Body }[];
}

export interface CheckStatement extends Pick<Axiom, "check" | "negated" | "role"> {
  readonly kind: "check";
  readonly subject: CatExpression;
  readonly name?: string;
}

export type CatStatement = { readonly at: Position } & (
  | CheckStatement
  | { readonly kind: "let"; readonly definitions: Definitions }
  | { readonly kind: "include"; readonly file: string }
  | { readonly kind: "show" | "unshow"; readonly names: readonly string[] }
  | { readonly kind: "show-as"; readonly subject: CatExpression; readonly name: string }
  | {
      readonly kind: "procedure";
      readonly name: string;
      readonly recursive: boolean;
      readonly pattern: Pattern;
      readonly body: readonly CatStatement[];
    }
  | { readonly kind: "with"; readonly name: string; readonly options: CatExpression }
  | {
      readonly kind: "forall";
      readonly name: string;
      readonly subject: CatExpression;
      readonly body: readonly CatStatement[];
    }
  | ({ readonly kind: "match" } & TagMatch<readonly CatStatement[]>)
  | { readonly kind: "call"; readonly procedure: string; readonly argument: CatExpression; readonly name?: string }
);

export interface CatFile {
  readonly title?: string;
  /** `catdep` */
  readonly computesDependencies: boolean;
  readonly statements: readonly CatStatement[];
}

export type ExpressionOf<Kind> = Extract<CatExpression, { kind: Kind }>;
export type StatementOf<Kind> = Extract<CatStatement, { kind: Kind }>;
