import type { Position, Source } from "../../litmus/diagnostic.js";
import type { Limits } from "../../litmus/limits.js";
import type { CatFragment, Choice, Sort, Term } from "../model.js";
import type { CatExpression, CatStatement, Pattern, StatementOf } from "./syntax.js";

/** A cat file, and what its origin means for the names that it defines and the files that it includes. */
export interface Unit {
  readonly source: Source;
  readonly origin: "standard" | "shipped" | "user";
}

/** `0`, `{}` and what is made only from them, which are sets or relations as their use demands. */
interface Unsorted extends Readonly<Record<Sort, Term>> {
  readonly op: "unsorted";
}

export interface Routine<Kind, Body> {
  readonly op: Kind;
  readonly name?: string;
  readonly pattern: Pattern;
  readonly body: Body;
  readonly scope: Scope;
  readonly unit: Unit;
}

/** What can be worked out only from an execution, and so has no known sort. */
export interface Deferred extends CatFragment {
  readonly op: "deferred";
  readonly task:
    | CatExpression
    /** It gives events that break one of its checks, if any do. */
    | StatementOf<"forall">
    /** The option that is taken, or the set of all events if there is none to take. */
    | { readonly kind: "chosen" | "no-option"; readonly choice: Choice; readonly at: Position };
  readonly scope: Scope;
  readonly unit: Unit;
  readonly limits: Limits;
  /** True where a set will do as well as a relation. */
  readonly isOfAnySort?: boolean;
  /** Of `generate_orders(events, within)`. */
  readonly orders?: readonly Meaning[];
}

export const PRIMITIVES = [
  "domain",
  "range",
  "classes",
  "classes-loc",
  "linearisations",
  "generate_orders",
  "bisimulation",
  "different-values",
] as const;

export type Primitive = (typeof PRIMITIVES)[number];

/** What a cat expression stands for while a model is compiled. Only terms are left at the end. */
export type Meaning =
  | Term
  | Unsorted
  | { readonly op: "tuple"; readonly parts: readonly Meaning[] }
  | Deferred
  | { readonly op: "tag"; readonly name: string }
  /** A set of tags, sets, relations or tuples. It has a member, and two members may turn out to be equal. */
  | { readonly op: "values"; readonly members: readonly Meaning[] }
  | { readonly op: "primitive"; readonly name: Primitive }
  | Routine<"function", CatExpression>
  | Routine<"procedure", readonly CatStatement[]>;

/** A chain of definitions, the latest first. It ends at a table of the built-in ones, which most names refer to. */
export type Scope = Definition | ReadonlyMap<string, Meaning>;

interface Definition {
  readonly name: string;
  readonly meaning: Meaning;
  readonly outer: Scope;
}

export const NOTHING: Unsorted = {
  op: "unsorted",
  set: { op: "empty", sort: "set" },
  relation: { op: "empty", sort: "relation" },
};

export function isTerm(meaning: Meaning): meaning is Term {
  return "sort" in meaning;
}

/** Where nothing demands a sort, `0` is a relation. */
export function termOf(meaning: Meaning): Term | undefined {
  if (meaning.op === "unsorted") return meaning.relation;
  return isTerm(meaning) ? meaning : undefined;
}

export function describe(meaning: Meaning): string {
  if (meaning.op === "tuple") return `a tuple of ${meaning.parts.length}`;
  if (meaning.op === "procedure" || meaning.op === "tag") return `a ${meaning.op}`;
  if (meaning.op === "values") return "a set of values";
  if (meaning.op === "deferred") return "computed from the execution";
  const term = termOf(meaning);
  return term ? `a ${term.sort}` : "a function";
}

export function lookUp(scope: Scope, name: string): Meaning | undefined {
  let entry = scope;
  for (; "outer" in entry; entry = entry.outer) {
    if (entry.name === name) return entry.meaning;
  }
  return entry.get(name);
}

/** What each name means now, in the order in which the names were first defined. */
export function visible(scope: Scope): Map<string, Meaning> {
  const definitions: Definition[] = [];
  let entry = scope;
  for (; "outer" in entry; entry = entry.outer) definitions.push(entry);
  const meanings = new Map(entry);
  for (const { name, meaning } of definitions.reverse()) meanings.set(name, meaning);
  return meanings;
}

export function extend(scope: Scope, names: readonly string[], meanings: readonly Meaning[]): Scope {
  return names.reduce((outer: Scope, name, i) => (name === "_" ? outer : { name, meaning: meanings[i], outer }), scope);
}

/** Gives routines that can call themselves and each other the scope that holds them all. */
export function extendRecursively(
  scope: Scope,
  routines: readonly (Extract<Meaning, { pattern: Pattern }> & { name: string })[],
): Scope {
  const copies = routines.map((routine) => ({ ...routine }));
  const inner = extend(
    scope,
    copies.map(({ name }) => name),
    copies,
  );
  for (const copy of copies) copy.scope = inner;
  return inner;
}

/** `_` is all events, or beside a relation all pairs. */
export function isEverything(meaning: Meaning): meaning is Term & { op: "base" } {
  return meaning.op === "base" && meaning.name === "_";
}
