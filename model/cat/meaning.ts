import type { Source } from "../../litmus/diagnostic.js";
import type { Sort, Term } from "../model.js";
import type { Expression, Pattern, Statement } from "./syntax.js";

/** A cat file, and what its origin means for the names that it defines and the files that it includes. */
export interface Unit {
  readonly source: Source;
  readonly origin: "standard" | "shipped" | "user";
}

/** `0`, `{}` and what is made only from them, which are sets or relations as their use demands. */
interface Unsorted extends Readonly<Record<Sort, Term>> {
  readonly op: "unsorted";
}

interface Routine<Kind, Body> {
  readonly op: Kind;
  readonly name?: string;
  readonly pattern: Pattern;
  readonly body: Body;
  readonly scope: Scope;
  readonly unit: Unit;
}

/** What a cat expression stands for while a model is compiled. Only terms are left at the end. */
export type Meaning =
  | Term
  | Unsorted
  | { readonly op: "tuple"; readonly parts: readonly Meaning[] }
  | { readonly op: "primitive"; readonly name: "domain" | "range" }
  | Routine<"function", Expression>
  | Routine<"procedure", readonly Statement[]>;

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
  if (meaning.op === "procedure") return "a procedure";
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
