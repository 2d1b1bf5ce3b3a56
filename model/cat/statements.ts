import { type Diagnostic, LitmusError, type Position, type Source } from "../../litmus/diagnostic.js";
import { DEFAULT_LIMITS, type Limits, pastLimit } from "../../litmus/limits.js";
import { didYouMean } from "../../litmus/suggestion.js";
import { normaliseText, withAsciiLogic } from "../../litmus/text.js";
import type { Axiom, Choice, Term } from "../model.js";
import { TEXTS } from "../texts.generated.js";
import { coherenceAxiom } from "./coherence.js";
import { computedTerm } from "./deferral.js";
import { Elaborator, UnknownName } from "./elaborator.js";
import { type Deferred, describe, extend, extendRecursively, type Scope, termOf, type Unit } from "./meaning.js";
import { parseCat } from "./parser.js";
import { libraryFile } from "./standard.js";
import type { CatFile, CatStatement, StatementOf } from "./syntax.js";

export interface CompileOptions {
  /**
   * Finds the file that `from` includes as `name`, and gives one file the same name each time.
   * Where it finds none, a shipped model of that name is used.
   */
  readonly resolveInclude?: (name: string, from: Source) => Source | undefined;
  /** The names for which `if "name"` holds, in any case of letters. */
  readonly variants?: readonly string[];
  readonly limits?: Partial<Limits>;
}

/** Where the checks of a procedure are reported, and under what name. */
interface Caller {
  readonly file: string;
  readonly at: Position;
  readonly name?: string;
}

type Demand = Pick<Axiom, "check" | "negated" | "role" | "term">;

const EMPTINESS = { check: "empty", negated: false, role: "require" } as const;

/** Runs the statements of a file and of those that it includes. */
export class Compilation {
  readonly axioms: Axiom[] = [];
  readonly shown = new Map<string, Term>();
  readonly choices: Choice[] = [];
  /** By their words and place, since a file may be included twice. */
  readonly warnings = new Map<string, Diagnostic>();
  /** As in a `Recipe`. */
  readonly variants = new Map<string, boolean>();
  readonly includes = new Map<string, Source>();
  readonly limits: Limits;
  readonly elaborator: Elaborator;
  private readonly options: CompileOptions;
  private readonly reading: Unit[] = [];
  private included = 0;
  private hasBoundCoherence = false;

  constructor(source: Source, origin: Unit["origin"], options: CompileOptions) {
    this.options = options;
    this.limits = { ...DEFAULT_LIMITS, ...options.limits };
    this.elaborator = new Elaborator(this.unitOf(source, origin), this.limits);
  }

  read(scope: Scope): CatFile & { readonly scope: Scope } {
    const { unit } = this.elaborator;
    const file = parseCat(unit.source, this.limits, (variant) => this.isSet(variant));
    this.reading.push(unit);
    const after = this.runAll(file.statements, scope);
    this.reading.pop();
    return { ...file, scope: after };
  }

  private isSet(variant: string): boolean {
    const name = variant.toLowerCase();
    const isSet = this.options.variants?.some((each) => each.toLowerCase() === name) ?? false;
    this.variants.set(name, isSet);
    return isSet;
  }

  private unitOf({ name, text }: Source, origin: Unit["origin"]): Unit {
    if (text.length > this.limits.size) {
      throw new LitmusError({ kind: "limit", message: pastLimit(this.limits, "size", "bytes"), file: name });
    }
    return { source: { name, text: withAsciiLogic(normaliseText(text)) }, origin };
  }

  private runAll(statements: readonly CatStatement[], scope: Scope, caller?: Caller): Scope {
    return statements.reduce((current: Scope, statement) => this.run(statement, current, caller), scope);
  }

  private run(statement: CatStatement, scope: Scope, caller?: Caller): Scope {
    const { elaborator } = this;
    switch (statement.kind) {
      case "let":
        return elaborator.define(statement.definitions, scope);
      case "include":
        return this.include(statement, scope);
      case "procedure": {
        const { name, pattern, body, recursive } = statement;
        const procedure = { op: "procedure", name, pattern, body, scope, unit: elaborator.unit } as const;
        return recursive ? extendRecursively(scope, [procedure]) : extend(scope, [name], [procedure]);
      }
      case "call":
        this.call(statement, scope, caller);
        return scope;
      case "check":
        this.check(statement, scope, caller);
        return scope;
      case "with":
        return this.choose(statement, scope);
      case "forall":
        this.forall(statement, scope, caller);
        return scope;
      case "match": {
        const body = elaborator.caseOf(statement, scope);
        if (body) return this.runAll(body, scope, caller);
        throw elaborator.error(
          statement.at,
          "statements cannot be chosen by a tag that depends on the execution",
          "unsupported",
        );
      }
      case "show-as":
      case "show":
        this.show(statement, scope);
        return scope;
      case "unshow":
        for (const name of statement.names) this.shown.delete(name);
        return scope;
    }
  }

  /** An unknown name is only a warning here, since it changes no answer. */
  private show(statement: StatementOf<"show-as"> | Extract<CatStatement, { names: unknown }>, scope: Scope): void {
    const { elaborator } = this;
    const { at } = statement;
    for (const name of "names" in statement ? statement.names : [statement.name]) {
      const subject = "subject" in statement ? statement.subject : ({ kind: "name", name, at } as const);
      try {
        const meaning = elaborator.evaluate(subject, scope);
        if ("subject" in statement || meaning.op === "deferred" || termOf(meaning))
          this.shown.set(name, elaborator.term(meaning, undefined, "`show`", subject));
      } catch (error) {
        if (
          !(error instanceof LitmusError && (error instanceof UnknownName || error.diagnostic.kind === "unsupported"))
        )
          throw error;
        this.shown.delete(name);
        this.warnings.set(error.message, {
          ...error.diagnostic,
          message: `${name} is not shown: ${error.diagnostic.message}`,
        });
      }
    }
  }

  private check(
    { check, negated, role, subject, name, at }: StatementOf<"check">,
    scope: Scope,
    caller?: Caller,
  ): void {
    const { elaborator } = this;
    const sort = check === "empty" ? undefined : "relation";
    const term = elaborator.term(elaborator.evaluate(subject, scope), sort, `\`${check}\``, subject);
    if (role === "assert" && !negated && elaborator.listed(term)?.length === 0) return;
    this.demand({ check, negated, role, term }, name, `${negated ? "~" : ""}${check}`, at, caller);
  }

  private demand(demand: Demand, name: string | undefined, word: string, at: Position, caller?: Caller): void {
    const { line, column } = caller?.at ?? at;
    this.axioms.push({
      name: caller?.name ?? name ?? `${word} at line ${line}`,
      ...demand,
      file: caller?.file ?? this.elaborator.unit.source.name,
      position: { line, column },
    });
  }

  private forall(statement: StatementOf<"forall">, scope: Scope, caller?: Caller): void {
    const { elaborator } = this;
    const { name, subject, body, at } = statement;
    const members = elaborator.listed(elaborator.evaluate(subject, scope));
    for (const member of members ?? [])
      elaborator.within(elaborator.unit, at, () => this.runAll(body, extend(scope, [name], [member]), caller));
    if (members) return;
    const [first, second] = body.filter((each) => each.kind === "check" || each.kind === "call");
    const term = computedTerm(elaborator.defer(statement, scope), "set");
    this.demand({ ...EMPTINESS, term }, second ? undefined : first?.name, "forall", at, caller);
  }

  private choose({ name, options, at }: StatementOf<"with">, scope: Scope): Scope {
    const { elaborator } = this;
    const meaning = elaborator.evaluate(options, scope);
    const members = elaborator.listed(meaning);
    if (members?.length === 1) return extend(scope, [name], [elaborator.named(name, members[0])]);
    const coherence = name === "co" && !this.hasBoundCoherence && coherenceAxiom(meaning, elaborator.circuit);
    if (coherence) {
      this.hasBoundCoherence = true;
      if (coherence.op !== "empty")
        this.demand({ ...EMPTINESS, check: "irreflexive", term: coherence }, undefined, "with co", at);
      return extend(scope, [name], [{ op: "base", sort: "relation", name }]);
    }
    const choice = { options: elaborator.defer(options, scope) };
    const deferred = (kind: "chosen" | "no-option"): Deferred => elaborator.defer({ kind, choice, at }, scope);
    this.choices.push(choice);
    const term = computedTerm({ ...deferred("no-option"), name: `no-${name}` }, "set");
    this.demand({ ...EMPTINESS, term }, undefined, `with ${name}`, at);
    return extend(scope, [name], [{ ...deferred("chosen"), name }]);
  }

  private call({ procedure, argument, name, at }: StatementOf<"call">, scope: Scope, outer?: Caller): void {
    const { elaborator } = this;
    const called = elaborator.resolve(procedure, scope, at);
    if (called.op !== "procedure") throw elaborator.error(at, `${procedure} is ${describe(called)}, not a procedure`);
    const inner = elaborator.bind(called.pattern, elaborator.evaluate(argument, scope), called.scope, at);
    const caller = { file: elaborator.unit.source.name, at, ...outer, name: outer?.name ?? name };
    elaborator.inside(called.unit, procedure, at, () => this.runAll(called.body, inner, caller));
  }

  private include({ file, at }: StatementOf<"include">, scope: Scope): Scope {
    const { elaborator, reading, limits } = this;
    const unit = this.find(file, at);
    const isSame = (other: Unit): boolean => other.origin === unit.origin && other.source.name === unit.source.name;
    if (reading.some(isSame)) {
      const circle = [...reading.slice(reading.findIndex(isSame)), unit].map(({ source }) => source.name);
      throw elaborator.error(at, `a file includes itself: ${circle.join(" includes ")}`);
    }
    if (unit.origin === "user" && ++this.included > limits.includes) {
      throw elaborator.error(at, pastLimit(limits, "includes", "included files"), "limit");
    }
    return elaborator.within(unit, at, () => this.read(scope).scope);
  }

  private find(name: string, at: Position): Unit {
    const { source, origin } = this.elaborator.unit;
    const library = libraryFile(name);
    // A copy of herd7's own cos.cat would generate co, which the search does far faster, so ours comes first.
    const isGenerator = library !== undefined && /cos|cross|stdlib/.test(name);
    const own = origin === "user" && !isGenerator ? this.options.resolveInclude?.(name, source) : undefined;
    if (own) this.includes.set(includeKey(name, source), own);
    if (own) return this.unitOf(own, "user");
    this.hasBoundCoherence ||= isGenerator && name.includes("cos");
    const text = library ?? TEXTS.get(name);
    if (text !== undefined) return { source: { name, text }, origin: "shipped" };
    const hint =
      name === "aarch64.cat" ? '; the Arm model here is "arm.cat"' : didYouMean(name, [...TEXTS.keys(), "cos.cat"]);
    throw this.elaborator.error(at, `cannot find "${name}" to include${hint}`);
  }
}

export function includeKey(name: string, from: Source): string {
  return `${from.name}\n${name}`;
}
