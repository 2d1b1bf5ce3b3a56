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
  | { readonly kind: "affix"; readonly operator: AffixOperator; readonly operand: Expression }
  | { readonly kind: "infix"; readonly operator: InfixOperator; readonly operands: readonly Expression[] }
  | { readonly kind: "tuple"; readonly parts: readonly Expression[] }
  | { readonly kind: "function"; readonly pattern: Pattern; readonly body: Expression }
  | { readonly kind: "application"; readonly callee: Expression; readonly argument: Expression }
  | { readonly kind: "let"; readonly definitions: Definitions; readonly body: Expression }
  | { readonly kind: "try"; readonly attempt: Expression; readonly fallback: Expression }
);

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
      readonly pattern: Pattern;
      readonly body: readonly Statement[];
    }
  | { readonly kind: "call"; readonly procedure: string; readonly argument: Expression; readonly name?: string }
);

export interface CatFile {
  readonly title?: string;
  readonly statements: readonly Statement[];
}
