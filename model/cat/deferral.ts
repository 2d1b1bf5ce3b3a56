// What a deferred computation reads, which is all that is known of it before it runs.
import type { Position } from "../../litmus/diagnostic.js";
import type { ComputedTerm, Sort } from "../model.js";
import { type Deferred, isTerm, lookUp, type Meaning, type Scope } from "./meaning.js";
import type { CatExpression, CatStatement, Definitions } from "./syntax.js";

interface Use {
  readonly name: string;
  readonly at: Position;
  /** True under `try`. */
  readonly isOptional: boolean;
}

/** The names that a task, or the body of a routine, takes from its scope. */
export function freeNames(root: Deferred["task"] | readonly CatStatement[], parameters: readonly string[] = []): Use[] {
  const uses: Use[] = [];
  let openAttempts = 0;

  function use(name: string, at: Position, bound: readonly string[]): void {
    if (name === "_" || !bound.includes(name)) uses.push({ name, at, isOptional: openAttempts > 0 });
  }

  function define({ recursive, bindings }: Definitions, bound: readonly string[]): string[] {
    const inner = [...bound, ...bindings.flatMap(({ pattern }) => pattern)];
    for (const { value } of bindings) visit(value, recursive ? inner : bound);
    return inner;
  }

  function visit(expression: CatExpression, bound: readonly string[]): void {
    if (expression.kind === "name") use(expression.name, expression.at, bound);
    if (expression.kind === "function") visit(expression.body, [...bound, ...expression.pattern]);
    if (expression.kind === "let") visit(expression.body, define(expression.definitions, bound));
    if (expression.kind === "match-set") visit(expression.otherwise, [...bound, ...expression.pattern]);
    if (expression.kind === "try") {
      openAttempts++;
      visit(expression.attempt, bound);
      openAttempts--;
    }
    for (const part of plainPartsOf(expression)) visit(part, bound);
  }

  function visitAll(statements: readonly CatStatement[], outer: readonly string[]): void {
    let bound = outer;
    for (const statement of statements) {
      const { kind } = statement;
      if (kind === "let") bound = define(statement.definitions, bound);
      if (kind === "check" || kind === "forall" || kind === "match") visit(statement.subject, bound);
      if (kind === "forall") visitAll(statement.body, [...bound, statement.name]);
      if (kind === "match") for (const { body } of statement.cases) visitAll(body, bound);
      if (kind === "call") {
        use(statement.procedure, statement.at, bound);
        visit(statement.argument, bound);
      }
      if (kind === "procedure") {
        visitAll(statement.body, [...bound, ...statement.pattern, ...(statement.recursive ? [statement.name] : [])]);
        bound = [...bound, statement.name];
      }
    }
  }

  if (!("kind" in root)) visitAll(root, parameters);
  else if (root.kind === "forall") visitAll([root], parameters);
  else if (!("choice" in root)) visit(root, parameters);
  return uses;
}

/** The parts of an expression that see just the names that it sees. */
function plainPartsOf(expression: CatExpression): readonly CatExpression[] {
  switch (expression.kind) {
    case "affix":
      return [expression.operand];
    case "infix":
      return expression.operands;
    case "tuple":
      return expression.parts;
    case "set":
      return expression.rest ? [...expression.members, expression.rest] : expression.members;
    case "application":
      return [expression.callee, expression.argument];
    case "try":
      return [expression.fallback];
    case "if":
      return [...expression.operands, expression.consequent, expression.alternative];
    case "match-tag":
      return [expression.subject, ...expression.cases.map(({ body }) => body)];
    case "match-set":
      return [expression.subject, expression.ifEmpty];
    default:
      return [];
  }
}

export function computedTerm(program: Deferred, sort: Sort): ComputedTerm {
  const inputs = [...meaningsUnder(program)].flatMap((meaning) =>
    isTerm(meaning) ? meaning : meaning.op === "unsorted" ? meaning.relation : [],
  );
  return { op: "computed", sort, inputs, program };
}

/** Two computed terms with one spelling, and equal inputs, have one value. */
export function spellingOf({ program }: ComputedTerm): string {
  const meanings = [...meaningsUnder(program as Deferred)];
  const wordsOf = (meaning: Meaning): unknown => {
    if (isTerm(meaning) || meaning.op === "unsorted") return undefined;
    if ("pattern" in meaning) return [meaning.pattern, meaning.body];
    if (meaning.op === "deferred") return "choice" in meaning.task ? meaning.task.kind : meaning.task;
    return "name" in meaning ? meaning.name : meaning.op;
  };
  const spelt = meanings.map((meaning) => [wordsOf(meaning), partsOf(meaning).map((part) => meanings.indexOf(part))]);
  return JSON.stringify(spelt, (key, value) => (key === "at" ? undefined : value));
}

function meaningsUnder(program: Deferred): Set<Meaning> {
  const reached = new Set<Meaning>([program]);
  for (const meaning of reached) for (const part of partsOf(meaning)) reached.add(part);
  return reached;
}

function partsOf(meaning: Meaning): readonly Meaning[] {
  const named = (uses: readonly Use[], scope: Scope): Meaning[] =>
    uses.flatMap(({ name }) => lookUp(scope, name) ?? []);
  if (meaning.op === "tuple") return meaning.parts;
  if (meaning.op === "values") return meaning.members;
  if ("pattern" in meaning) return named(freeNames(meaning.body, meaning.pattern), meaning.scope);
  if (meaning.op !== "deferred") return [];
  const { task, scope } = meaning;
  return "choice" in task ? [task.choice.options as Deferred] : named(freeNames(task), scope);
}
