import { printStatement } from "../../litmus/c/print.js";
import type { Assignment, CExpression, CStatement, IfStatement, Loop } from "../../litmus/c/syntax.js";
import { bitsOf } from "../../litmus/c/types.js";
import { expressionsIn, isAccess, subexpressions, substatements } from "../../litmus/c/walk.js";
import { observedRegisters } from "../../litmus/places.js";
import type { CTest, Literal } from "../../litmus/test.js";
import { codeLine, type ThreadCode } from "../assembly.js";
import type { Passage } from "../translator.js";
import type { Liveness, RowSource } from "./accesses.js";
import { Assembler, type Held, namesOf } from "./assembler.js";
import { Expressions } from "./expressions.js";

interface LoweredThread extends ThreadCode {
  listing(): Passage[];
}

/** Compiles one thread as simply as can be: each variable has a register, and each atomic operation a row. */
export function lowerThread(test: CTest, core: number, rows: RowSource): LoweredThread {
  const { locals, parameters, body } = test.cores[core];
  const assembler = new Assembler();
  const observed = observedRegisters(test, core);
  const expressions = expressionsIn(body);
  const named = new Set([...observed, ...expressions.flatMap((node) => ("name" in node ? [node.name] : []))]);
  const variables = new Map<string, Held>();
  const inputs = new Map<string, Literal>();
  for (const { name, type } of locals) variables.set(name, assembler.allocate(bitsOf(type)));
  for (const { name } of parameters.filter((parameter) => named.has(parameter.name))) {
    const held = assembler.allocate(64);
    variables.set(name, held);
    inputs.set(`X${held.register}`, { kind: "address", name, offset: 0 });
  }
  for (const name of observed) if (!variables.has(name)) variables.set(name, assembler.allocate(64));
  for (const { place, value } of test.initial) {
    const held = place.kind === "register" && place.core === core ? variables.get(place.name) : undefined;
    if (held && value?.kind === "integer") assembler.moveNumber(held, value.value);
    else if (held && value) inputs.set(`X${held.register}`, value);
  }
  const isDead: Liveness = (name, after) =>
    !observed.includes(name) && (after === "assigned" ? !named.has(name) : !isReadAgain(name, body));
  const statements = new Statements(assembler, new Expressions(assembler, variables, isDead, rows));
  statements.lowerBlock(body, 0);
  const registersOf = (held: Held): string[] => namesOf({ ...held, bits: Math.max(held.bits, 64) });
  return {
    code: assembler.lines.map(codeLine),
    inputs,
    outputs: new Map(observed.map((name) => [name, registersOf(variables.get(name) as Held)])),
    listing: () => statements.listing(),
  };
}

/** Whether anything may read a local after the compare-exchange that expects it. */
function isReadAgain(name: string, body: readonly CStatement[]): boolean {
  const expressions = expressionsIn(body);
  const isLocal = (node: CExpression): boolean => node.kind === "local" && node.name === name;
  return expressions.filter(isLocal).length > 1 || substatements(body).some((statement) => "body" in statement);
}

class Statements {
  private readonly assembler: Assembler;
  private readonly expressions: Expressions;
  /** Each line of C, and the first line of assembly that comes from it. */
  private readonly marks: { readonly text: () => string; readonly depth: number; readonly start: number }[] = [];
  private readonly loopEnds: string[] = [];

  constructor(assembler: Assembler, expressions: Expressions) {
    this.assembler = assembler;
    this.expressions = expressions;
  }

  listing(): Passage[] {
    return this.marks.map(({ text, depth, start }, i) => ({
      c: ["  ".repeat(depth) + text()],
      assembly: this.assembler.lines.slice(i === 0 ? 0 : start, this.marks.at(i + 1)?.start),
    }));
  }

  lowerBlock(body: readonly CStatement[], depth: number): void {
    for (const statement of body) {
      this.mark(depth, () => printStatement(statement)[0]);
      this.assembler.scoped(() => this.lower(statement, depth));
    }
  }

  private mark(depth: number, text: () => string): void {
    this.marks.push({ text, depth, start: this.assembler.lines.length });
  }

  private lower(statement: CStatement, depth: number): void {
    const { expressions } = this;
    if (statement.kind === "assign") this.assign(statement);
    else if (statement.kind === "evaluate") expressions.lower(statement.value, { unused: true });
    else if (statement.kind === "store") expressions.accesses.store(statement);
    else if (statement.kind === "if") this.choice(statement, depth);
    else if (statement.kind === "break") this.assembler.emit("B", this.loopEnds[this.loopEnds.length - 1]);
    else if (statement.kind === "fence") {
      expressions.accesses.emitRow({ name: "fence", order: statement.order, width: 0, unused: false });
    } else if (statement.kind !== "declare") this.loop(statement, depth);
  }

  private assign({ local, value }: Assignment): void {
    const { assembler, expressions } = this;
    const held = expressions.lower(local);
    const readsItself = subexpressions(value).some((node) => node.kind === "local" && node.name === local.name);
    const demand = { target: readsItself ? undefined : held, unused: expressions.isDead(local.name, "assigned") };
    assembler.move(held, expressions.lower(value, demand));
  }

  private choice({ condition, consequent, alternative }: IfStatement, depth: number): void {
    const { assembler } = this;
    const end = assembler.newLabel("endif");
    const otherwise = alternative.length === 0 ? end : assembler.newLabel("else");
    this.expressions.branch(condition, false, otherwise);
    this.lowerBlock(consequent, depth + 1);
    if (otherwise !== end) {
      this.mark(depth, () => "} else {");
      assembler.emit("B", end);
      assembler.place(otherwise);
      this.lowerBlock(alternative, depth + 1);
    }
    this.mark(depth, () => "}");
    assembler.place(end);
  }

  private loop(loop: Loop, depth: number): void {
    const { assembler, expressions } = this;
    const [head, end] = [assembler.newLabel("loop"), assembler.newLabel("done")];
    // Where it repeats no access, the test is made twice, as compilers do: a spin then has no live local at its head.
    const testsLast = loop.kind === "do" || !subexpressions(loop.condition).some(isAccess);
    if (loop.kind === "while" && testsLast) expressions.branch(loop.condition, false, end);
    assembler.place(head);
    if (!testsLast) expressions.branch(loop.condition, false, end);
    this.loopEnds.push(end);
    this.lowerBlock(loop.body, depth + 1);
    this.loopEnds.pop();
    this.mark(depth, () => printStatement(loop).at(-1) ?? "");
    if (testsLast) expressions.branch(loop.condition, true, head);
    else assembler.emit("B", head);
    assembler.place(end);
  }
}
