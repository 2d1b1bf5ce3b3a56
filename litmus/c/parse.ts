import type { Scanner } from "../scanner.js";
import { parseCall, returnsNothing } from "./call.js";
import { combine, parseExpression } from "./expression.js";
import { CScope, refuseForeignWord } from "./scope.js";
import type { CBinaryOperator, CExpression, CStatement, CThread, CType } from "./syntax.js";
import { INT, parseBaseType, parseStars, parseType } from "./types.js";
import { converted, numberOf } from "./typing.js";
import { isAccess, subexpressions } from "./walk.js";

const ASSIGNMENT = /\+\+|--|(?:<<|>>|[-+*/%&|^])?=(?!=)/y;
const STEP = /\+\+|--/y;
const ONE = numberOf(1n, INT);

/** Reads a thread from the bracket after its name to its closing brace. */
export function parseThread(scanner: Scanner): CThread {
  const { comments } = scanner;
  // `(*x)` is a load here, and no comment.
  scanner.comments = ["block", "slashes"];
  const position = scanner.position();
  const scope = new CScope(scanner);
  parseParameters(scope);
  if (!scanner.sees("{")) scanner.expected('"{" before the body of the thread');
  const body = parseStatement(scope, false);
  scanner.comments = comments;
  return { parameters: scope.parameters, locals: scope.locals, body, position };
}

function parseParameters(scope: CScope): void {
  const { scanner } = scope;
  scanner.expect("(", "before the parameters");
  scanner.accept("void");
  while (!scanner.accept(")")) {
    const type = parseType(scanner) ?? refuseType(scanner);
    const start = scanner.skip();
    scope.addParameter(scanner.name() ?? scanner.expected("the name of the parameter"), type, start);
    if (!scanner.sees(")")) scanner.expect(",", 'or ")" after the parameter');
  }
}

function refuseType(scanner: Scanner): never {
  const start = scanner.skip();
  refuseForeignWord(scanner, scanner.name() ?? "", start);
  scanner.offset = start;
  return scanner.expected("a type");
}

function parseStatement(scope: CScope, inLoop: boolean): CStatement[] {
  const { scanner } = scope;
  const position = scanner.position();
  const inner = (loop: boolean = inLoop): CStatement[] => scanner.nested(() => parseStatement(scope, loop));
  if (scanner.accept("{")) {
    const block: CStatement[][] = [];
    while (!scanner.accept("}")) block.push(scanner.atEnd() ? scanner.expected('"}"') : inner());
    return block.flat();
  }
  if (scanner.accept("if")) {
    const condition = parseCondition(scope);
    const consequent = inner();
    return [{ kind: "if", condition, consequent, alternative: scanner.accept("else") ? inner() : [], position }];
  }
  if (scanner.accept("while"))
    return [{ kind: "while", condition: parseCondition(scope), body: inner(true), position }];
  if (scanner.accept("do")) {
    const body = inner(true);
    scanner.expect("while", "after the body of do");
    return ended(scanner, [{ kind: "do", condition: parseCondition(scope), body, position }]);
  }
  if (scanner.accept("for")) {
    scanner.expect("(", "after for");
    const first = ended(scanner, parseSimpleStatement(scope));
    const condition = ended(scanner, scanner.sees(";") ? ONE : parseExpression(scope));
    const step = scanner.sees(")") ? [] : parseSimpleStatement(scope);
    scanner.expect(")");
    return [...first, { kind: "while", condition, body: [...inner(true), ...step], position }];
  }
  if (!scanner.accept("break")) return ended(scanner, parseSimpleStatement(scope));
  if (!inLoop) scanner.fail("break is not inside a loop", position);
  return ended(scanner, [{ kind: "break", position }]);
}

function ended<T>(scanner: Scanner, parsed: T): T {
  scanner.expect(";");
  return parsed;
}

function parseCondition(scope: CScope): CExpression {
  scope.scanner.expect("(", "before the condition");
  const condition = parseExpression(scope);
  scope.scanner.expect(")", "after the condition");
  return condition;
}

function parseSimpleStatement(scope: CScope): CStatement[] {
  const { scanner } = scope;
  if (scanner.sees(";")) return [];
  const base = parseBaseType(scanner);
  if (base) return parseDeclarations(scope, base);
  const start = scanner.skip();
  const name = scanner.name();
  if (name !== undefined && returnsNothing(name)) return [parseCall(scope, name, start, parseExpression)];
  if (name !== undefined && !scope.has(name) && scanner.match(/=(?!=)/y)) {
    // herd7 needs no declaration.
    const value = parseExpression(scope);
    const local = scope.declare(name, value.type, start);
    return [{ kind: "assign", local, value, declares: true, position: scanner.position(start) }];
  }
  scanner.offset = start;
  return [parseEffect(scope)];
}

function parseDeclarations(scope: CScope, base: CType): CStatement[] {
  const { scanner } = scope;
  const statements: CStatement[] = [];
  do {
    const type = parseStars(scanner, base);
    const start = scanner.skip();
    const position = scanner.position(start);
    const local = scope.declare(scanner.name() ?? scanner.expected("a name"), type, start);
    if (scanner.sees("[")) scanner.fail("an array belongs in the initial state, not in a thread", start, "unsupported");
    const value = scanner.accept("=") ? converted(parseExpression(scope), type) : undefined;
    statements.push(
      value ? { kind: "assign", local, value, declares: true, position } : { kind: "declare", local, position },
    );
  } while (scanner.accept(","));
  return statements;
}

/** An assignment, or an expression whose value is dropped. */
function parseEffect(scope: CScope): CStatement {
  const { scanner } = scope;
  const start = scanner.skip();
  const position = scanner.position(start);
  const voided = scanner.match(/\(\s*void\s*\)/y);
  const step = voided ? undefined : scanner.match(STEP);
  const target = parseExpression(scope);
  const operator = voided ? undefined : (step ?? scanner.match(ASSIGNMENT));
  if (operator === undefined) return { kind: "evaluate", value: target, position };
  const steps = operator === "++" || operator === "--";
  const operand = steps ? ONE : parseExpression(scope);
  const whole =
    operator === "=" ? operand : combine(scanner, operator.slice(0, -1) as CBinaryOperator, target, operand, start);
  const value = converted(whole, target.type);
  if (target.kind === "local") return { kind: "assign", local: target, value, declares: false, position };
  if (target.kind !== "load" || target.order !== "plain") {
    return scanner.fail("only a local, *pointer or array[index] can be assigned to", start);
  }
  if (operator !== "=") checkCompoundTarget(scanner, target.pointer, operator, start);
  return { kind: "store", pointer: target.pointer, value, order: "plain", position };
}

/** `*p += 1` becomes `*p = *p + 1`, which is the same only if p needs no access and points to nothing atomic. */
function checkCompoundTarget(scanner: Scanner, pointer: CExpression, operator: string, start: number): void {
  if (pointer.type.kind === "pointer" && pointer.type.target.atomic) {
    scanner.fail(
      `${operator} on an atomic object is not supported; call an atomic_fetch_ function`,
      start,
      "unsupported",
    );
  }
  if (subexpressions(pointer).some(isAccess)) {
    scanner.fail(`${operator} is not supported where the address is read from memory`, start, "unsupported");
  }
}
