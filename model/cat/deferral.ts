// What a deferred computation reads, which is all that is known of it before it runs.
import type { Position } from "../../litmus/diagnostic.js";
import type { ComputedTerm, Sort, Term } from "../model.js";
import { type Deferred, isTerm, lookUp, type Meaning, type Scope } from "./meaning.js";
import type { Definitions, Expression, Statement } from "./syntax.js";

interface Use {
  readonly name: string;
  readonly at: Position;
  /** True under `try`. */
  readonly isOptional: boolean;
}

/** The names that a task, or the body of a routine, takes from its scope. */
export function freeNames(root: Deferred["task"] | readonly Statement[], parameters: readonly string[] = []): Use[] {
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

  function visit(expression: Expression, bound: readonly string[]): void {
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

  function visitAll(statements: readonly Statement[], outer: readonly string[]): void {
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
function plainPartsOf(expression: Expression): readonly Expression[] {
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
  const inputs: Term[] = [];
  const reached = new Set<Meaning>([program]);
  const reach = (uses: readonly Use[], scope: Scope): void => {
    for (const { name } of uses) reached.add(lookUp(scope, name) ?? program);
  };
  for (const meaning of reached) {
    if (isTerm(meaning)) inputs.push(meaning);
    else if (meaning.op === "unsorted") inputs.push(meaning.relation);
    else if (meaning.op === "tuple") for (const part of meaning.parts) reached.add(part);
    else if (meaning.op === "values") for (const member of meaning.members) reached.add(member);
    else if ("pattern" in meaning) reach(freeNames(meaning.body, meaning.pattern), meaning.scope);
    else if (meaning.op === "deferred" && "choice" in meaning.task)
      reached.add(meaning.task.choice.options as Deferred);
    else if (meaning.op === "deferred") reach(freeNames(meaning.task), meaning.scope);
  }
  return { op: "computed", sort, inputs, program };
}
