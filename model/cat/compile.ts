import { LitmusError, type Position, type Source } from "../../litmus/diagnostic.js";
import { DEFAULT_LIMITS, type Limits, pastLimit } from "../../litmus/limits.js";
import { didYouMean } from "../../litmus/suggestion.js";
import { normaliseText, withAsciiLogic } from "../../litmus/text.js";
import type { Axiom, Model, Term } from "../model.js";
import { TEXTS } from "../texts.generated.js";
import { Elaborator } from "./elaborator.js";
import { describe, lookUp, type Scope, termOf, type Unit, visible } from "./meaning.js";
import { parseCat } from "./parser.js";
import { baseScope, libraryFile, PRELUDE } from "./standard.js";
import type { Statement } from "./syntax.js";

export interface CompileOptions {
  /**
   * Finds the file that `from` includes as `name`, and gives one file the same name each time.
   * Where it finds none, a shipped model of that name is used.
   */
  readonly resolveInclude?: (name: string, from: Source) => Source | undefined;
  readonly limits?: Partial<Limits>;
}

type Of<Kind> = Extract<Statement, { kind: Kind }>;

/** Where the checks of a procedure are reported, and under what name. */
interface Caller {
  readonly file: string;
  readonly at: Position;
  readonly name?: string;
}

let standardScope: Scope | undefined;

/** Compiles a model in herd7's cat language. */
export function compileModel(source: Source, options: CompileOptions = {}): Model {
  // It would allow everything, and is far more likely a file that failed to save.
  if (source.text.trim() === "")
    throw new LitmusError({ kind: "input", message: "the file is empty", file: source.name });
  standardScope ??= visible(
    new Compilation({ name: "stdlib.cat", text: PRELUDE }, "standard", {}).read(baseScope()).scope,
  );
  const compilation = new Compilation(source, "user", options);
  try {
    const { title, scope } = compilation.read(standardScope);
    const definitions = new Map<string, Term>();
    visible(scope).forEach((meaning, name) => {
      const term = termOf(meaning);
      if (term) definitions.set(name, term);
    });
    const { axioms, shown } = compilation;
    return { name: source.name, title: title ?? source.name, axioms, definitions, shown };
  } catch (error) {
    // The nesting limit keeps the stack safe, unless it has been raised.
    if (!(error instanceof RangeError)) throw error;
    throw new LitmusError({ kind: "limit", message: "the model is nested too deeply to compile", file: source.name });
  }
}

/** Runs the statements of a file and of those that it includes. */
class Compilation {
  readonly axioms: Axiom[] = [];
  readonly shown = new Map<string, Term>();
  private readonly resolveInclude: CompileOptions["resolveInclude"];
  private readonly limits: Limits;
  private readonly elaborator: Elaborator;
  private readonly reading: Unit[] = [];
  private included = 0;

  constructor(source: Source, origin: Unit["origin"], options: CompileOptions) {
    this.resolveInclude = options.resolveInclude;
    this.limits = { ...DEFAULT_LIMITS, ...options.limits };
    this.elaborator = new Elaborator(this.unitOf(source, origin), this.limits);
  }

  read(scope: Scope): { readonly title?: string; readonly scope: Scope } {
    const { unit } = this.elaborator;
    const { title, statements } = parseCat(unit.source, this.limits);
    this.reading.push(unit);
    const after = this.runAll(statements, scope);
    this.reading.pop();
    return { title, scope: after };
  }

  private unitOf({ name, text }: Source, origin: Unit["origin"]): Unit {
    if (text.length > this.limits.size) {
      throw new LitmusError({ kind: "limit", message: pastLimit(this.limits, "size", "bytes"), file: name });
    }
    return { source: { name, text: withAsciiLogic(normaliseText(text)) }, origin };
  }

  private runAll(statements: readonly Statement[], scope: Scope, caller?: Caller): Scope {
    return statements.reduce((current: Scope, statement) => this.run(statement, current, caller), scope);
  }

  private run(statement: Statement, scope: Scope, caller?: Caller): Scope {
    const { elaborator } = this;
    switch (statement.kind) {
      case "let":
        return elaborator.define(statement.definitions, scope);
      case "include":
        return this.include(statement, scope);
      case "procedure": {
        const { name, pattern, body } = statement;
        return { name, meaning: { op: "procedure", pattern, body, scope, unit: elaborator.unit }, outer: scope };
      }
      case "call":
        this.call(statement, scope, caller);
        return scope;
      case "check":
        this.check(statement, scope, caller);
        return scope;
      case "show-as": {
        const { name, subject } = statement;
        this.shown.set(name, elaborator.term(elaborator.evaluate(subject, scope), undefined, "`show`", subject));
        return scope;
      }
      case "show":
      case "unshow":
        for (const name of statement.names) {
          // Like herd7, pass over an unknown name: it changes no answer.
          const meaning = statement.kind === "show" ? lookUp(scope, name) : undefined;
          const term = meaning && termOf(meaning);
          if (term) this.shown.set(name, term);
          else this.shown.delete(name);
        }
        return scope;
    }
  }

  private check({ check, negated, role, subject, name, at }: Of<"check">, scope: Scope, caller?: Caller): void {
    const { elaborator } = this;
    const sort = check === "empty" ? undefined : "relation";
    const term = elaborator.term(elaborator.evaluate(subject, scope), sort, `\`${check}\``, subject);
    const { line, column } = caller?.at ?? at;
    this.axioms.push({
      name: caller?.name ?? name ?? `${negated ? "~" : ""}${check} at line ${line}`,
      check,
      negated,
      role,
      term,
      file: caller?.file ?? elaborator.unit.source.name,
      position: { line, column },
    });
  }

  private call({ procedure, argument, name, at }: Of<"call">, scope: Scope, outer?: Caller): void {
    const { elaborator } = this;
    const called = elaborator.resolve(procedure, scope, at);
    if (called.op !== "procedure") throw elaborator.error(at, `${procedure} is ${describe(called)}, not a procedure`);
    const inner = elaborator.bind(called.pattern, elaborator.evaluate(argument, scope), called.scope, at);
    const caller = { file: elaborator.unit.source.name, at, ...outer, name: outer?.name ?? name };
    elaborator.inside(called.unit, procedure, at, () => this.runAll(called.body, inner, caller));
  }

  private include({ file, at }: Of<"include">, scope: Scope): Scope {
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
    // A copy of herd7's own cos.cat would generate co, which is built in, so ours comes first.
    const isGenerator = library !== undefined && /cos|cross|stdlib/.test(name);
    const own = origin === "user" && !isGenerator ? this.resolveInclude?.(name, source) : undefined;
    if (own) return this.unitOf(own, "user");
    const text = library ?? TEXTS.get(name);
    if (text !== undefined) return { source: { name, text }, origin: "shipped" };
    const hint =
      name === "aarch64.cat" ? '; the Arm model here is "arm.cat"' : didYouMean(name, [...TEXTS.keys(), "cos.cat"]);
    throw this.elaborator.error(at, `cannot find "${name}" to include${hint}`);
  }
}
