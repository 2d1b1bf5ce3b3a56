import type { Scanner } from "../scanner.js";
import { parseCall, returnsNothing } from "./call.js";
import { FUNCTIONS } from "./functions.js";
import { dereference } from "./pointer.js";
import { type CScope, refuseForeignWord } from "./scope.js";
import type { CBinaryOperator, CExpression, CUnaryOperator } from "./syntax.js";
import { INT, integerType, parseType, printType, unqualified } from "./types.js";
import { binary, conditional, numberOf, unary } from "./typing.js";

/** From the loosest binding to the tightest. */
const LEVELS: readonly (readonly CBinaryOperator[])[] = [
  ["||"],
  ["&&"],
  ["|"],
  ["^"],
  ["&"],
  ["==", "!="],
  ["<", "<=", ">", ">="],
  ["<<", ">>"],
  ["+", "-"],
  ["*", "/", "%"],
];

export const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level] as const)),
);

/** Takes in `+=` and `++` whole, so that they are not mistaken for `+`. */
const OPERATOR = /\+\+|--|&&|\|\||(?:<<|>>|[-+*/%&|^<>=!])=?/y;
const PREFIX = /[~!]|-(?!-)/y;
const NUMBER = /\d\w*/y;
const NUMBER_PARTS = /^(0x[\da-f]{1,40}|0b[01]{1,128}|0[0-7]{0,50}|[1-9]\d{0,40})(u?l{0,2}|l{1,2}u)$/;
const NAMED_NUMBERS: ReadonlyMap<string, bigint> = new Map(Object.entries({ false: 0n, true: 1n, NULL: 0n }));

export function parseExpression(scope: CScope, level = 0): CExpression {
  return scope.scanner.nested(() => parseRest(scope, parseOperand(scope), level));
}

/** Each further operator deepens the tree, so it counts as a level of nesting. */
function parseRest(scope: CScope, left: CExpression, lowest: number): CExpression {
  const { scanner } = scope;
  const start = scanner.skip();
  const operator = scanner.match(OPERATOR) ?? "";
  const level = PRECEDENCE.get(operator) ?? -1;
  if (level < lowest) {
    scanner.offset = start;
    return lowest === 0 && scanner.accept("?") ? parseBranches(scope, left, start) : left;
  }
  const joined = combine(scanner, operator as CBinaryOperator, left, parseExpression(scope, level + 1), start);
  return scanner.nested(() => parseRest(scope, joined, lowest));
}

function parseBranches(scope: CScope, condition: CExpression, start: number): CExpression {
  const { scanner } = scope;
  const consequent = parseExpression(scope);
  scanner.expect(":", "between the branches of ?:");
  const alternative = parseExpression(scope);
  return (
    conditional(condition, consequent, alternative) ??
    scanner.fail(`?: cannot choose between ${printType(consequent.type)} and ${printType(alternative.type)}`, start)
  );
}

export function combine(
  scanner: Scanner,
  operator: CBinaryOperator,
  left: CExpression,
  right: CExpression,
  start: number,
): CExpression {
  return (
    binary(operator, left, right) ??
    scanner.fail(`${operator} does not apply to ${printType(left.type)} and ${printType(right.type)}`, start)
  );
}

function parseOperand(scope: CScope): CExpression {
  const { scanner } = scope;
  const start = scanner.skip();
  const inner = (): CExpression => scanner.nested(() => parseOperand(scope));
  if (scanner.accept("*")) return dereference(scanner, inner(), start);
  if (scanner.accept("&")) return addressOf(scanner, inner(), start);
  const prefix = scanner.match(PREFIX) as CUnaryOperator | undefined;
  if (prefix) return unary(prefix, inner()) ?? scanner.fail(`${prefix} does not apply to a pointer`, start);
  if (!scanner.accept("(")) return parseSubscripts(scope, parseAtom(scope), start);
  const type = parseType(scanner);
  if (type) {
    scanner.expect(")", "after the type");
    return { kind: "cast", type: unqualified(type), operand: inner(), implicit: false };
  }
  const bracketed = parseExpression(scope);
  scanner.expect(")");
  return parseSubscripts(scope, bracketed, start);
}

function parseSubscripts(scope: CScope, array: CExpression, start: number): CExpression {
  const { scanner } = scope;
  if (!scanner.accept("[")) return array;
  const element = dereference(scanner, combine(scanner, "+", array, parseExpression(scope), start), start);
  scanner.expect("]");
  return scanner.nested(() => parseSubscripts(scope, element, start));
}

function addressOf(scanner: Scanner, object: CExpression, start: number): CExpression {
  if (object.kind === "load" && object.order === "plain") return object.pointer;
  if (object.kind === "address") scanner.fail(`${object.name} is already a pointer: leave out the &`, start);
  const message = "& applies only to an array's element, or to a local that an atomic function takes";
  return scanner.fail(message, start, "unsupported");
}

function parseAtom(scope: CScope): CExpression {
  const { scanner } = scope;
  const start = scanner.skip();
  const digits = scanner.match(NUMBER);
  if (digits !== undefined) return readNumber(scanner, digits, start);
  const name = scanner.name() ?? scanner.expected("an expression");
  const number = NAMED_NUMBERS.get(name);
  if (number !== undefined) return numberOf(number, INT);
  if (scope.has(name) || !scanner.sees("(")) return scope.lookUp(name, start);
  if (!FUNCTIONS.has(name)) refuseForeignWord(scanner, name, start);
  const call = parseCall(scope, name, start, parseExpression);
  return call.kind === "evaluate" && !returnsNothing(name) ? call.value : scanner.fail(`${name} has no value`, start);
}

/** A number takes the first type that holds it, as in C, and may go on to 128 bits, as C's cannot. */
function readNumber(scanner: Scanner, text: string, start: number): CExpression {
  const [, digits, suffix] = NUMBER_PARTS.exec(text.toLowerCase()) ?? scanner.fail("this is not an integer", start);
  const value = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  for (const bits of suffix.includes("l") ? [64, 128] : [32, 64, 128]) {
    const mayBeUnsigned = suffix.includes("u") || digits.startsWith("0") || bits === 128;
    if (!suffix.includes("u") && value >> BigInt(bits - 1) === 0n) return numberOf(value, integerType(bits, true));
    if (mayBeUnsigned && value >> BigInt(bits) === 0n) return numberOf(value, integerType(bits, false));
  }
  return scanner.fail("this number does not fit in 128 bits", start);
}
