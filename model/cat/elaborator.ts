import { type DiagnosticKind, errorAt, LitmusError, type Position } from "../../litmus/diagnostic.js";
import { type Limits, pastLimit } from "../../litmus/limits.js";
import { didYouMean } from "../../litmus/suggestion.js";
import { Circuit } from "../check/circuit.js";
import { operandsOf } from "../check/recursion.js";
import type { Sort, Term } from "../model.js";
import { UNFILLED } from "../vocabulary.js";
import { computedTerm, freeNames } from "./deferral.js";
import {
  type Deferred,
  describe,
  extend,
  isEverything,
  isTerm,
  lookUp,
  type Meaning,
  NOTHING,
  type Primitive,
  type Scope,
  termOf,
  type Unit,
  visible,
} from "./meaning.js";
import { affixTerm, infixTerm, OPERAND_SORTS } from "./operators.js";
import { STATEMENT_WORDS } from "./parser.js";
import { defineRecursively } from "./recursion.js";
import { whyLacking } from "./standard.js";
import type { CatExpression, Definitions, ExpressionOf, Pattern, TagMatch } from "./syntax.js";

/** The only failure that `try` recovers from. */
export class UnknownName extends LitmusError {}

/**
 * Turns expressions into terms: it resolves names, applies functions and checks sorts. What depends on the members of a
 * set that an execution decides is deferred, unless that set is empty in every execution.
 */
export class Elaborator {
  /** The file whose text is being read, which errors point into. */
  unit: Unit;
  /** How many recursive definitions are being read. Their names look empty until they are done. */
  openRecursions = 0;
  /** It folds away the parts of a term that no execution has. */
  readonly circuit = new Circuit();
  private readonly limits: Limits;
  private readonly heights = new Map<Term, number>();
  private readonly unfilled = new Map<Term, LitmusError>();
  private steps = 0;
  private depth = 0;

  constructor(unit: Unit, limits: Limits) {
    this.unit = unit;
    this.limits = limits;
  }

  error(at: Position, message: string, kind?: DiagnosticKind): LitmusError {
    return errorAt(this.unit.source, at, message, kind);
  }

  /** Runs `work` one level deeper, on the text of `unit`. */
  within<T>(unit: Unit, at: Position, work: () => T): T {
    if (++this.steps > this.limits.steps) {
      throw this.error(at, pastLimit(this.limits, "steps", "steps in expanding the model"), "limit");
    }
    if (this.depth >= this.limits.nesting) throw this.tooDeep(at);
    const outer = this.unit;
    this.unit = unit;
    this.depth++;
    try {
      return work();
    } finally {
      this.unit = outer;
      this.depth--;
    }
  }

  evaluate(expression: CatExpression, scope: Scope): Meaning {
    const meaning = this.within(this.unit, expression.at, () => this.meaningOf(expression, scope));
    this.checkHeight(meaning, expression.at);
    return meaning;
  }

  /** `user` names what takes the term, for the error if it is not of the `sort` that it needs. */
  term(meaning: Meaning, sort: Sort | undefined, user: string, expression: CatExpression): Term {
    if (meaning.op === "deferred") return computedTerm({ ...meaning, isOfAnySort: !sort }, sort ?? "relation");
    if (sort === "relation" && isEverything(meaning)) return infixTerm("*", [meaning, meaning]);
    const term = meaning.op === "unsorted" && sort ? meaning[sort] : termOf(meaning);
    if (term && (sort === undefined || term.sort === sort)) return term;
    const subject = expression.kind === "name" ? expression.name : "this";
    const hint = term?.sort === "set" ? `; [${expression.kind === "name" ? subject : "…"}] makes it a relation` : "";
    const wanted = sort ? `a ${sort}` : "a set or a relation";
    throw this.error(expression.at, `${user} needs ${wanted} here, but ${subject} is ${describe(meaning)}${hint}`);
  }

  define({ recursive, bindings }: Definitions, scope: Scope): Scope {
    if (recursive) return defineRecursively(this, bindings, scope);
    let inner = scope;
    for (const { pattern, value, at } of bindings) {
      const parts = this.split(pattern, this.evaluate(value, scope), at);
      const named = parts.map((part, i) => this.named(pattern[i], part));
      inner = extend(inner, pattern, named);
    }
    return inner;
  }

  bind(pattern: Pattern, argument: Meaning, scope: Scope, at: Position): Scope {
    return extend(scope, pattern, this.split(pattern, argument, at));
  }

  resolve(name: string, scope: Scope, at: Position): Meaning {
    const meaning = lookUp(scope, name);
    if (meaning?.op === "base" && UNFILLED.includes(meaning.name) && !this.unfilled.has(meaning))
      this.unfilled.set(
        meaning,
        this.error(at, `${name} is not supported, except beside events that no test here has`, "unsupported"),
      );
    if (meaning) return meaning;
    const lacking = whyLacking(name);
    if (lacking) throw this.error(at, `${name} is not supported: ${lacking}`, "unsupported");
    throw new UnknownName(
      this.error(
        at,
        `${name} is not defined${didYouMean(
          name,
          [...visible(scope).keys()].filter((each) => each !== "_"),
        )}`,
      ).diagnostic,
    );
  }

  /** Taking such a name as empty would change the model unnoticed, unless it folds away. */
  refuseUnfilled(roots: readonly Term[]): void {
    if (this.unfilled.size === 0) return;
    const live = this.circuit.gatesUnder(roots);
    for (const [term, error] of this.unfilled) if (live.has(this.circuit.gateOf(term))) throw error;
  }

  /** Its names are resolved now, so that a slip in one does not wait for an execution that reaches it. */
  defer(task: Deferred["task"], scope: Scope): Deferred {
    for (const { name, at, isOptional } of freeNames(task)) if (!isOptional) this.resolve(name, scope, at);
    const name = `${task.kind.replace(/-.*/, "")}@${task.at.line}:${task.at.column}`;
    return { op: "deferred", name, task, scope, unit: this.unit, limits: this.limits };
  }

  /** The members of a set, if no execution is needed to list them. */
  listed(meaning: Meaning): readonly Meaning[] | undefined {
    if (meaning.op === "values") return meaning.members;
    const term = termOf(meaning);
    return term && this.openRecursions === 0 && this.circuit.gateOf(term).op === "empty" ? [] : undefined;
  }

  /** Nothing if the tag depends on the execution. */
  caseOf<Body>({ subject, cases }: TagMatch<Body>, scope: Scope): Body | undefined {
    const meaning = this.evaluate(subject, scope);
    if (meaning.op === "deferred") return undefined;
    if (meaning.op !== "tag")
      throw this.error(subject.at, `this \`match\` needs a tag, but is given ${describe(meaning)}`);
    const found = cases.find(({ tag }) => tag === "_" || tag === meaning.name);
    if (!found) throw this.error(subject.at, `this \`match\` has no case for ${meaning.name}`);
    return found.body;
  }

  private meaningOf(expression: CatExpression, scope: Scope): Meaning {
    switch (expression.kind) {
      case "name":
        return this.resolve(expression.name, scope, expression.at);
      case "nothing":
        return NOTHING;
      case "tag":
        return { op: "tag", name: expression.name };
      case "affix":
      case "infix":
        return this.operate(expression, scope);
      case "set":
        return this.collect(expression, scope);
      case "match-set":
        return this.takeApart(expression, scope);
      case "match-tag": {
        const body = this.caseOf(expression, scope);
        return body ? this.evaluate(body, scope) : this.defer(expression, scope);
      }
      case "if":
        return this.defer(expression, scope);
      case "tuple":
        return { op: "tuple", parts: expression.parts.map((part) => this.evaluate(part, scope)) };
      case "function":
        return { op: "function", pattern: expression.pattern, body: expression.body, scope, unit: this.unit };
      case "application":
        return this.apply(expression, scope);
      case "let":
        return this.evaluate(expression.body, this.define(expression.definitions, scope));
      case "try":
        try {
          return this.evaluate(expression.attempt, scope);
        } catch (error) {
          if (!(error instanceof UnknownName)) throw error;
          return this.evaluate(expression.fallback, scope);
        }
    }
  }

  private operate(expression: ExpressionOf<"affix" | "infix">, scope: Scope): Meaning {
    const { kind, operator } = expression;
    const operands = kind === "affix" ? [expression.operand] : expression.operands;
    const meanings = operands.map((operand) => this.evaluate(operand, scope));
    const built = (sort: Sort): Term => {
      const terms = meanings.map((meaning, i) => this.term(meaning, sort, `\`${operator}\``, operands[i]));
      return kind === "affix" ? affixTerm(operator, terms[0]) : infixTerm(operator, terms);
    };
    const sort = OPERAND_SORTS[kind][operator] ?? commonSort(meanings);
    if (sort) return built(sort);
    if (!meanings.some((meaning) => meaning.op === "values" || isDeferred(meaning)))
      return { op: "unsorted", relation: built("relation"), set: built("set") };
    const sets = meanings.map((meaning) => this.listed(meaning));
    return operator === "|" && sets.every((set) => set !== undefined)
      ? setOf(sets.flat())
      : this.defer(expression, scope);
  }

  private collect(expression: ExpressionOf<"set">, scope: Scope): Meaning {
    const members = expression.members.map((member) => this.evaluate(member, scope));
    const rest = expression.rest ? this.listed(this.evaluate(expression.rest, scope)) : [];
    return rest && !members.some(isDeferred) ? setOf([...members, ...rest]) : this.defer(expression, scope);
  }

  private takeApart(expression: ExpressionOf<"match-set">, scope: Scope): Meaning {
    const { subject, ifEmpty, pattern, otherwise } = expression;
    const members = this.listed(this.evaluate(subject, scope));
    // How many different members there are may depend on the execution.
    if (!members || (members.length > 1 && members.some(({ op }) => op !== "tag")))
      return this.defer(expression, scope);
    if (members.length === 0) return this.evaluate(ifEmpty, scope);
    const parts = [NOTHING, members[0], setOf(members.slice(1))].slice(-pattern.length);
    return this.evaluate(otherwise, extend(scope, pattern, parts));
  }

  private applyPrimitive(name: Primitive, expression: ExpressionOf<"application">, scope: Scope): Meaning {
    const argument = this.evaluate(expression.argument, scope);
    if (name === "domain" || name === "range")
      return { op: name, sort: "set", operand: this.term(argument, "relation", name, expression.argument) };
    const deferred = { ...this.defer(expression, scope), name: `${name}(…)` };
    if (name === "generate_orders")
      return { ...deferred, orders: this.split(["events", "order"], argument, expression.at) };
    return name === "bisimulation" || name === "different-values" ? computedTerm(deferred, "relation") : deferred;
  }

  private apply(expression: ExpressionOf<"application">, scope: Scope): Meaning {
    const { callee, argument, at } = expression;
    const applied = this.evaluate(callee, scope);
    if (applied.op === "primitive") return this.applyPrimitive(applied.name, expression, scope);
    if (applied.op === "deferred") return this.defer(expression, scope);
    if (applied.op !== "function") {
      const subject = callee.kind === "name" ? callee.name : "what comes before";
      const misspelt = argument.kind === "name" && !lookUp(scope, argument.name);
      const hint = (misspelt && didYouMean(argument.name, STATEMENT_WORDS)) || "; is an operator missing?";
      throw this.error(argument.at, `${subject} is ${describe(applied)}, so it takes no argument${hint}`);
    }
    const inner = this.bind(applied.pattern, this.evaluate(argument, scope), applied.scope, at);
    const { name, unit, body } = applied;
    const result = this.inside(unit, name, at, () => this.evaluate(body, inner));
    // A user's function names its clause, as a `let` does.
    return name === undefined || unit.origin === "standard" ? result : this.named(name, result);
  }

  /** Runs a routine's body. The standard ones are in no file that a user can open, so their faults go to the caller. */
  inside<T>(unit: Unit, name: string | undefined, at: Position, work: () => T): T {
    try {
      return this.within(unit, at, work);
    } catch (error) {
      if (!(error instanceof LitmusError) || unit.origin !== "standard") throw error;
      const { kind, message } = error.diagnostic;
      throw this.error(at, kind === "limit" ? message : `wrong argument for ${name}: ${message.split(";")[0]}`, kind);
    }
  }

  private split(pattern: Pattern, meaning: Meaning, at: Position): readonly Meaning[] {
    if (pattern.length === 1) return [meaning];
    if (meaning.op === "tuple" && meaning.parts.length === pattern.length) return meaning.parts;
    if (meaning.op === "deferred") {
      const bindings = [{ pattern, value: { kind: "name", name: "a tuple", at } as const, at }];
      const scope = extend(meaning.scope, ["a tuple"], [meaning]);
      const definitions = { recursive: false, bindings };
      return pattern.map((name) =>
        name === "_" ? NOTHING : this.defer({ kind: "let", definitions, body: { kind: "name", name, at }, at }, scope),
      );
    }
    throw this.error(at, `(${pattern.join(", ")}) needs ${pattern.length} values, but is given ${describe(meaning)}`);
  }

  named(name: string, meaning: Meaning): Meaning {
    if (meaning.op === "function" || meaning.op === "deferred") return { ...meaning, name };
    if (!isTerm(meaning)) return meaning;
    const standard = this.unit.origin === "standard";
    return { op: "named", sort: meaning.sort, name, recursive: false, standard, body: meaning };
  }

  /** A path through a recursive group may visit each of its definitions. */
  setHeight(group: readonly Term[], bodies: readonly Term[]): void {
    const height = bodies.reduce((sum, body) => sum + this.height(body), 1);
    for (const member of group) this.heights.set(member, height);
  }

  /** Definitions that build on each other make a deep term from shallow text, and its users recurse on it. */
  private checkHeight(meaning: Meaning, at: Position): void {
    const term = termOf(meaning);
    if (term && this.height(term) > this.limits.nesting) throw this.tooDeep(at);
  }

  private height(term: Term): number {
    let height = this.heights.get(term);
    if (height !== undefined) return height;
    // A recursive definition may meet itself.
    this.heights.set(term, 0);
    height = operandsOf(term).reduce((most, operand) => Math.max(most, 1 + this.height(operand)), 0);
    this.heights.set(term, height);
    return height;
  }

  private tooDeep(at: Position): LitmusError {
    return this.error(at, pastLimit(this.limits, "nesting", "levels of definitions, operators and calls"), "limit");
  }
}

function commonSort(meanings: readonly Meaning[]): Sort | undefined {
  const terms = meanings.filter(isTerm);
  const telling = terms.find((term) => !isEverything(term));
  return (telling ?? (meanings.some(isDeferred) ? undefined : terms[0]))?.sort;
}

function isDeferred(meaning: Meaning): boolean {
  return meaning.op === "deferred" || (meaning.op === "tuple" && meaning.parts.some(isDeferred));
}

function setOf(all: readonly Meaning[]): Meaning {
  const members = [...new Map(all.map((each) => [each.op === "tag" ? each.name : each, each])).values()];
  return members.length === 0 ? NOTHING : { op: "values", members };
}
