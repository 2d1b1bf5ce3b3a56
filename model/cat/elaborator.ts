import { type DiagnosticKind, errorAt, LitmusError, type Position } from "../../litmus/diagnostic.js";
import { type Limits, pastLimit } from "../../litmus/limits.js";
import { didYouMean } from "../../litmus/suggestion.js";
import type { NamedTerm, Sort, Term } from "../model.js";
import { describe, isTerm, lookUp, type Meaning, NOTHING, type Scope, termOf, type Unit, visible } from "./meaning.js";
import { affixTerm, infixTerm, OPERAND_SORTS } from "./operators.js";
import { STATEMENT_WORDS } from "./parser.js";
import { negatedMember } from "./recursion.js";
import { whyLacking } from "./standard.js";
import type { Binding, Definitions, Expression, Pattern } from "./syntax.js";

/** The only failure that `try` recovers from. */
class UnknownName extends LitmusError {}

type Of<Kind> = Extract<Expression, { kind: Kind }>;
type Unfinished = { -readonly [Key in keyof NamedTerm]: NamedTerm[Key] };

/** Turns expressions into terms: it resolves names, applies functions and checks sorts. */
export class Elaborator {
  /** The file whose text is being read, which errors point into. */
  unit: Unit;
  private readonly limits: Limits;
  private readonly heights = new Map<Term, number>();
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

  evaluate(expression: Expression, scope: Scope): Meaning {
    const meaning = this.within(this.unit, expression.at, () => this.meaningOf(expression, scope));
    this.checkHeight(meaning, expression.at);
    return meaning;
  }

  /** `user` names what takes the term, for the error if it is not of the `sort` that it needs. */
  term(meaning: Meaning, sort: Sort | undefined, user: string, expression: Expression): Term {
    if (sort === "relation" && isEverything(meaning)) return infixTerm("*", [meaning, meaning]);
    const term = meaning.op === "unsorted" && sort ? meaning[sort] : termOf(meaning);
    if (term && (sort === undefined || term.sort === sort)) return term;
    const subject = expression.kind === "name" ? expression.name : "this";
    const hint = term?.sort === "set" ? `; [${expression.kind === "name" ? subject : "…"}] makes it a relation` : "";
    const wanted = sort ? `a ${sort}` : "a set or a relation";
    throw this.error(expression.at, `${user} needs ${wanted} here, but ${subject} is ${describe(meaning)}${hint}`);
  }

  define({ recursive, bindings }: Definitions, scope: Scope): Scope {
    if (recursive) return this.defineRecursively(bindings, scope);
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
    if (meaning) return meaning;
    const lacking = whyLacking(name);
    if (lacking) throw this.error(at, `${name} is not supported: ${lacking}`, "unsupported");
    throw new UnknownName(
      this.error(at, `${name} is not defined${didYouMean(name, visible(scope).keys())}`).diagnostic,
    );
  }

  private meaningOf(expression: Expression, scope: Scope): Meaning {
    switch (expression.kind) {
      case "name":
        return this.resolve(expression.name, scope, expression.at);
      case "nothing":
        return NOTHING;
      case "affix":
        return this.operate(expression, [expression.operand], scope, ([term]) => affixTerm(expression.operator, term));
      case "infix":
        return this.operate(expression, expression.operands, scope, (terms) => infixTerm(expression.operator, terms));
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

  private operate(
    { kind, operator }: Of<"affix" | "infix">,
    operands: readonly Expression[],
    scope: Scope,
    build: (terms: Term[]) => Term,
  ): Meaning {
    const meanings = operands.map((operand) => this.evaluate(operand, scope));
    const built = (sort: Sort): Term =>
      build(meanings.map((meaning, i) => this.term(meaning, sort, `\`${operator}\``, operands[i])));
    const sort = OPERAND_SORTS[kind][operator] ?? commonSort(meanings);
    return sort ? built(sort) : { op: "unsorted", relation: built("relation"), set: built("set") };
  }

  private apply({ callee, argument, at }: Of<"application">, scope: Scope): Meaning {
    const applied = this.evaluate(callee, scope);
    if (applied.op === "primitive") {
      const operand = this.term(this.evaluate(argument, scope), "relation", applied.name, argument);
      return { op: applied.name, sort: "set", operand };
    }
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
    throw this.error(at, `(${pattern.join(", ")}) needs ${pattern.length} values, but is given ${describe(meaning)}`);
  }

  private named(name: string, meaning: Meaning): Meaning {
    if (meaning.op === "function") return { ...meaning, name };
    if (!isTerm(meaning)) return meaning;
    const standard = this.unit.origin === "standard";
    return { op: "named", sort: meaning.sort, name, recursive: false, standard, body: meaning };
  }

  private defineRecursively(bindings: readonly Binding[], scope: Scope): Scope {
    for (const { pattern, value, at } of bindings) {
      if (value.kind === "function") throw this.error(at, "a recursive function is not supported", "unsupported");
      if (pattern.length !== 1) throw this.error(at, "`let rec` defines one name at a time; join them with `and`");
    }
    const names = bindings.map(({ pattern }) => pattern[0]);
    const group = this.inferSorts(bindings, names, scope).map(
      (sort, i): Unfinished => ({
        op: "named",
        sort,
        name: names[i],
        recursive: true,
        standard: false,
        body: NOTHING[sort],
      }),
    );
    const inner = extend(scope, names, group);
    const bodies = bindings.map(({ value }, i) =>
      this.term(this.evaluate(value, inner), group[i].sort, names[i], value),
    );
    const height = bodies.reduce((sum, body) => sum + this.height(body), 1);
    for (const [i, member] of group.entries()) {
      const negated = negatedMember(bodies[i], group);
      if (negated) {
        const cause = `${negated.name} is under \`~\` or to the right of \`\\\``;
        throw this.error(bindings[i].at, `the recursion in ${member.name} is not monotone: ${cause}`);
      }
      member.body = bodies[i];
      this.heights.set(member, height);
    }
    return inner;
  }

  /** Starts each name as `0`, and goes round until no more of them take a sort. */
  private inferSorts(bindings: readonly Binding[], names: readonly string[], scope: Scope): Sort[] {
    const guesses: Meaning[] = bindings.map(() => NOTHING);
    for (let changed = true; changed; ) {
      changed = false;
      for (const [i, { value }] of bindings.entries()) {
        if (guesses[i] !== NOTHING) continue;
        const meaning = this.evaluate(value, extend(scope, names, guesses));
        if (!isTerm(meaning)) continue;
        guesses[i] = NOTHING[meaning.sort];
        changed = true;
      }
    }
    return guesses.map((guess) => (isTerm(guess) ? guess.sort : "relation"));
  }

  /** Definitions that build on each other make a deep term from shallow text, and its users recurse on it. */
  private checkHeight(meaning: Meaning, at: Position): void {
    const term = termOf(meaning);
    if (term && this.height(term) > this.limits.nesting) throw this.tooDeep(at);
  }

  private height(term: Term): number {
    let height = this.heights.get(term);
    if (height !== undefined) return height;
    if ("left" in term) height = 1 + Math.max(this.height(term.left), this.height(term.right));
    else if ("operand" in term) height = 1 + this.height(term.operand);
    else height = term.op === "named" ? 1 + this.height(term.body) : 0;
    this.heights.set(term, height);
    return height;
  }

  private tooDeep(at: Position): LitmusError {
    return this.error(at, pastLimit(this.limits, "nesting", "levels of definitions, operators and calls"), "limit");
  }
}

/** `_` is all events, or beside a relation all pairs. */
function isEverything(meaning: Meaning): meaning is Term & { op: "base" } {
  return meaning.op === "base" && meaning.name === "_";
}

function commonSort(meanings: readonly Meaning[]): Sort | undefined {
  const terms = meanings.filter(isTerm);
  return (terms.find((term) => !isEverything(term)) ?? terms[0])?.sort;
}

function extend(scope: Scope, names: readonly string[], meanings: readonly Meaning[]): Scope {
  return names.reduce((outer: Scope, name, i) => (name === "_" ? outer : { name, meaning: meanings[i], outer }), scope);
}
