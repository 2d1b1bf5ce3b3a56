// Runs the deferred parts of a model on one execution, with concrete sets and relations, as herd7 runs all of a model.
import { errorAt, LitmusError, type Position } from "../../litmus/diagnostic.js";
import { type Limits, pastLimit } from "../../litmus/limits.js";
import { type Deferred, isTerm, lookUp, type Meaning, type Scope, type Unit } from "../cat/meaning.js";
import type {
  CatExpression,
  CatStatement,
  CheckStatement,
  Definitions,
  ExpressionOf,
  Pattern,
  TagMatch,
} from "../cat/syntax.js";
import { span } from "../events.js";
import type { Choice, ComputedTerm } from "../model.js";
import { affix, closure, infix, loopsIn, primitive } from "./operators.js";
import {
  type CatValue,
  describe,
  eventsIn,
  type Frame,
  keyOf,
  Misuse,
  membersIn,
  NO_VALUES,
  partsIn,
  type Rows,
  rowsIn,
  setOf,
  setValue,
  type World,
} from "./values.js";

/** A step here is far cheaper than one in expanding a model, and far more of them are needed. */
const STEPS_PER_LIMIT = 10;

class Unbound extends LitmusError {}

export class Interpreter {
  /** The option that is taken for each `with … from`. */
  readonly chosen = new Map<Choice, CatValue>();
  private readonly known = new Map<Meaning, CatValue>();
  private steps = 0;
  private limits: Limits | undefined;

  constructor(private readonly world: World) {}

  /** Says that the execution, or a choice, has changed. */
  forget(): void {
    if (this.known.size > 0) this.known.clear();
    this.steps = 0;
  }

  /** A set has one row. */
  rowsOf(term: ComputedTerm): Rows {
    const program = term.program as Deferred;
    const { size } = this.world;
    return this.guarded(program, (value) => {
      if (term.sort === "set") return [eventsIn(value)];
      // `empty` takes either sort, and cannot know which this will be.
      return rowsIn(value.kind === "set" && program.isOfAnySort ? affix("[]", value, size) : value, size);
    });
  }

  optionsOf({ options }: Choice): readonly CatValue[] {
    return this.guarded(options as Deferred, membersIn);
  }

  private guarded<T>(program: Deferred, use: (value: CatValue) => T): T {
    this.limits = program.limits;
    try {
      return use(this.valueOf(program));
    } catch (error) {
      const { source } = program.unit;
      if (error instanceof RangeError) throw errorAt(source, program.task.at, "this recursion is too deep", "limit");
      throw error instanceof Misuse ? errorAt(source, program.task.at, error.message) : error;
    }
  }

  private valueOf(meaning: Meaning): CatValue {
    const value = this.known.get(meaning) ?? this.convert(meaning);
    this.known.set(meaning, value);
    return value;
  }

  private convert(meaning: Meaning): CatValue {
    if (isTerm(meaning)) return this.world.valueOf(meaning);
    switch (meaning.op) {
      case "unsorted": {
        const set = this.valueOf(meaning.set);
        return set === NO_VALUES ? this.valueOf(meaning.relation) : set;
      }
      case "deferred":
        return this.perform(meaning);
      case "tag":
        return { kind: "tag", name: meaning.name };
      case "primitive":
        return { kind: "primitive", name: meaning.name };
      case "tuple":
        return { kind: "tuple", parts: meaning.parts.map((part) => this.valueOf(part)) };
      case "values":
        return setOf(
          meaning.members.map((member) => this.valueOf(member)),
          this.world.size,
        );
      case "function":
        return { kind: "function", pattern: meaning.pattern, body: meaning.body, frame: frameOf(meaning) };
      case "procedure":
        return { kind: "procedure", pattern: meaning.pattern, body: meaning.body, frame: frameOf(meaning) };
    }
  }

  private perform(deferred: Deferred): CatValue {
    const { task } = deferred;
    if (task.kind === "forall") return setValue(this.offenders([task], frameOf(deferred)));
    if (!("choice" in task)) return this.evaluate(task, frameOf(deferred));
    const option = this.chosen.get(task.choice);
    if (task.kind === "chosen") return option ?? NO_VALUES;
    return setValue(option ? 0n : span(0, this.world.size));
  }

  private evaluate(expression: CatExpression, frame: Frame): CatValue {
    try {
      this.spend(expression.at, frame);
      return this.meaningOf(expression, frame);
    } catch (error) {
      // The standard functions are in no file that a user can open, so their faults go to the caller.
      if (!(error instanceof Misuse) || frame.unit.origin !== "user") throw error;
      throw errorAt(frame.unit.source, expression.at, error.message);
    }
  }

  private spend(at: Position, { unit }: Frame): void {
    const limits = this.limits as Limits;
    if (++this.steps <= STEPS_PER_LIMIT * limits.steps) return;
    throw errorAt(unit.source, at, pastLimit(limits, "steps", "tens of steps on one execution"), "limit");
  }

  private meaningOf(expression: CatExpression, frame: Frame): CatValue {
    const { size } = this.world;
    const of = (part: CatExpression): CatValue => this.evaluate(part, frame);
    switch (expression.kind) {
      case "name":
        return this.resolve(expression.name, expression.at, frame);
      case "nothing":
        return NO_VALUES;
      case "tag":
        return { kind: "tag", name: expression.name };
      case "affix":
        return affix(expression.operator, of(expression.operand), size);
      case "infix":
        return expression.operands.map(of).reduce((left, right) => infix(expression.operator, left, right, size));
      case "tuple":
        return { kind: "tuple", parts: expression.parts.map(of) };
      case "set":
        return setOf([...expression.members.map(of), ...(expression.rest ? membersIn(of(expression.rest)) : [])], size);
      case "function":
        return { kind: "function", pattern: expression.pattern, body: expression.body, frame };
      case "application":
        return this.apply(of(expression.callee), of(expression.argument), () => this.spend(expression.at, frame));
      case "let":
        return this.evaluate(expression.body, this.define(expression.definitions, frame));
      case "if":
        return of(this.holds(expression, frame) ? expression.consequent : expression.alternative);
      case "match-tag":
        return of(this.caseOf(expression, frame));
      case "match-set": {
        const { subject, pattern, ifEmpty, otherwise } = expression;
        const [first, ...rest] = membersIn(of(subject));
        if (!first) return of(ifEmpty);
        const parts = [NO_VALUES, first, setOf(rest, size)].slice(-pattern.length);
        return this.evaluate(otherwise, bind(frame, pattern, { kind: "tuple", parts }));
      }
      case "try":
        try {
          return of(expression.attempt);
        } catch (error) {
          if (!(error instanceof Unbound)) throw error;
          return of(expression.fallback);
        }
    }
  }

  private resolve(name: string, at: Position, frame: Frame): CatValue {
    for (let each: Frame | undefined = frame; each; each = each.outer) {
      const value = each.values.get(name);
      if (value) return value;
    }
    const meaning = lookUp(frame.scope, name);
    if (!meaning) throw new Unbound(errorAt(frame.unit.source, at, `${name} is not defined`).diagnostic);
    return this.valueOf(meaning);
  }

  private apply(callee: CatValue, argument: CatValue, spend: () => void): CatValue {
    if (callee.kind === "primitive") return primitive(callee.name, argument, this.world, spend);
    if (callee.kind !== "function") throw new Misuse(`a function is needed here, but this is ${describe(callee)}`);
    return this.evaluate(callee.body, bind(callee.frame, callee.pattern, argument));
  }

  private holds({ comparison, operands }: ExpressionOf<"if">, frame: Frame): boolean {
    const [left, right] = operands.map((operand) => this.evaluate(operand, frame));
    if (comparison === "=") return keyOf(left) === keyOf(right);
    const { size } = this.world;
    return infix("\\", comparison === "in" ? setOf([left], size) : left, right, size) === NO_VALUES;
  }

  private caseOf<Body>({ subject, cases }: TagMatch<Body>, frame: Frame): Body {
    const value = this.evaluate(subject, frame);
    const found = value.kind === "tag" && cases.find(({ tag }) => tag === "_" || tag === value.name);
    if (!found)
      throw new Misuse(`this \`match\` has no case for ${value.kind === "tag" ? value.name : describe(value)}`);
    return found.body;
  }

  private define({ recursive, bindings }: Definitions, frame: Frame): Frame {
    if (!recursive)
      return bindings.reduce((inner, { pattern, value }) => bind(inner, pattern, this.evaluate(value, frame)), frame);
    const values = new Map(bindings.map(({ pattern }) => [pattern[0], NO_VALUES]));
    const inner = { ...frame, values, outer: frame };
    for (let isGrowing = true; isGrowing; ) {
      isGrowing = false;
      for (const { pattern, value } of bindings) {
        const [old = NO_VALUES, next] = [values.get(pattern[0]), this.evaluate(value, inner)];
        values.set(pattern[0], next);
        if (next.kind === "function" || keyOf(old) === keyOf(next)) continue;
        if (infix("\\", old, next, this.world.size) !== NO_VALUES)
          throw new Misuse(`the recursion in ${pattern[0]} is not monotone`);
        isGrowing = true;
      }
    }
    return inner;
  }

  /** Some events that break the first check that fails. */
  private offenders(statements: readonly CatStatement[], start: Frame): bigint {
    let frame = start;
    for (const statement of statements) {
      if (statement.kind === "let") frame = this.define(statement.definitions, frame);
      else if (statement.kind === "procedure") {
        const { name, pattern, body, recursive } = statement;
        const values = new Map<string, CatValue>();
        const inner = { ...frame, values, outer: frame };
        values.set(name, { kind: "procedure", pattern, body, frame: recursive ? inner : frame });
        frame = inner;
      } else {
        const events = this.offendersIn(statement, frame);
        if (events !== 0n) return events;
      }
    }
    return 0n;
  }

  private offendersIn(statement: CatStatement, frame: Frame): bigint {
    if (statement.kind === "check" && statement.role === "require") return this.breaking(statement, frame);
    if (statement.kind === "match") return this.offenders(this.caseOf(statement, frame), frame);
    if (statement.kind === "forall") {
      const check = (member: CatValue): bigint => this.offenders(statement.body, bind(frame, [statement.name], member));
      return membersIn(this.evaluate(statement.subject, frame)).reduce((found, member) => found || check(member), 0n);
    }
    if (statement.kind === "call") {
      const called = this.resolve(statement.procedure, statement.at, frame);
      if (called.kind !== "procedure")
        throw new Misuse(`${statement.procedure} is ${describe(called)}, not a procedure`);
      return this.offenders(called.body, bind(called.frame, called.pattern, this.evaluate(statement.argument, frame)));
    }
    if (/show/.test(statement.kind)) return 0n;
    const message =
      "a `forall` over a set that depends on the execution can hold only definitions, calls and plain checks";
    throw errorAt(frame.unit.source, statement.at, message, "unsupported");
  }

  private breaking({ check, negated, subject }: CheckStatement, frame: Frame): bigint {
    const { size } = this.world;
    const value = this.evaluate(subject, frame);
    let events = value === NO_VALUES ? 0n : span(0, size);
    if (check !== "empty") events = loopsIn(check === "acyclic" ? closure(rowsIn(value, size)) : rowsIn(value, size));
    else if (value.kind === "set") events = value.events;
    else if (value.kind === "relation") events = value.rows.reduce((all, row) => all | row);
    if (!negated) return events;
    return events === 0n ? span(0, size) : 0n;
  }
}

function frameOf({ scope, unit }: { readonly scope: Scope; readonly unit: Unit }): Frame {
  return { values: new Map(), scope, unit };
}

function bind(frame: Frame, pattern: Pattern, argument: CatValue): Frame {
  const parts = pattern.length === 1 ? [argument] : partsIn(argument, pattern.length);
  const values = new Map(pattern.map((name, i) => [name, parts[i]]));
  values.delete("_");
  return { ...frame, values, outer: frame };
}
