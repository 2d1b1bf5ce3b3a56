import type { Position } from "../../litmus/diagnostic.js";
import type { Axiom } from "../model.js";

export type InfixOperator = "|" | ";" | "\\" | "&" | "*";

/** `[]` stands for `[S]`. */
export type AffixOperator = "~" | "+" | "*" | "?" | "^-1" | "[]";

/** One name, or the names of a tuple's parts. `_` takes a value and drops it. */
export type Pattern = readonly string[];

export interface Binding {
  readonly pattern: Pattern;
  readonly value: Expression;
  readonly at: Position;
}

/** `let [rec] … and …` */
export interface Definitions {
  readonly recursive: boolean;
  readonly bindings: readonly Binding[];
}

export type Expression = { readonly at: Position } & (
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "nothing" }
  | { readonly kind: "tag"; readonly name: string }
  /** `{a, b}` has no rest, and `a ++ b ++ rest` has one. */
  | { readonly kind: "set"; readonly members: readonly Expression[]; readonly rest?: Expression }
  | { readonly kind: "affix"; readonly operator: AffixOperator; readonly operand: Expression }
  | { readonly kind: "infix"; readonly operator: InfixOperator; readonly operands: readonly Expression[] }
  | { readonly kind: "tuple"; readonly parts: readonly Expression[] }
  | { readonly kind: "function"; readonly pattern: Pattern; readonly body: Expression }
  | { readonly kind: "application"; readonly callee: Expression; readonly argument: Expression }
  | { readonly kind: "let"; readonly definitions: Definitions; readonly body: Expression }
  | { readonly kind: "try"; readonly attempt: Expression; readonly fallback: Expression }
  | {
      readonly kind: "if";
      readonly comparison: (typeof COMPARISONS)[number];
      readonly operands: readonly [Expression, Expression];
      readonly consequent: Expression;
      readonly alternative: Expression;
    }
  | ({ readonly kind: "match-tag" } & TagMatch<Expression>)
  | {
      readonly kind: "match-set";
      readonly subject: Expression;
      readonly ifEmpty: Expression;
      /** The names of a member and of the rest; or of those before a member, the member, and those after it. */
      readonly pattern: Pattern;
      readonly otherwise: Expression;
    }
);

export const COMPARISONS = ["=", "subset", "in"] as const;

export interface TagMatch<Body> {
  readonly subject: Expression;
  /** `_` stands for any tag. */
  readonly cases: readonly { readonly tag: string; readonly body: Body }[];
}

export interface Check extends Pick<Axiom, "check" | "negated" | "role"> {
  readonly kind: "check";
  readonly subject: Expression;
  readonly name?: string;
}

export type Statement = { readonly at: Position } & (
  | Check
  | { readonly kind: "let"; readonly definitions: Definitions }
  | { readonly kind: "include"; readonly file: string }
  | { readonly kind: "show" | "unshow"; readonly names: readonly string[] }
  | { readonly kind: "show-as"; readonly subject: Expression; readonly name: string }
  | {
      readonly kind: "procedure";
      readonly name: string;
      readonly recursive: boolean;
      readonly pattern: Pattern;
      readonly body: readonly Statement[];
    }
  | { readonly kind: "with"; readonly name: string; readonly options: Expression }
  | {
      readonly kind: "forall";
      readonly name: string;
      readonly subject: Expression;
      readonly body: readonly Statement[];
    }
  | ({ readonly kind: "match" } & TagMatch<readonly Statement[]>)
  | { readonly kind: "call"; readonly procedure: string; readonly argument: Expression; readonly name?: string }
);

export interface CatFile {
  readonly title?: string;
  /** `catdep` */
  readonly computesDependencies: boolean;
  readonly statements: readonly Statement[];
}

export type ExpressionOf<Kind> = Extract<Expression, { kind: Kind }>;
export type StatementOf<Kind> = Extract<Statement, { kind: Kind }>;
