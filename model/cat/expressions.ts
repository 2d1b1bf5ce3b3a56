import type { Cursor } from "./cursor.js";
import {
  type Binding,
  type CatExpression,
  COMPARISONS,
  type Definitions,
  type Pattern,
  type TagMatch,
} from "./syntax.js";

/** From the loosest to the tightest. Product, complement and the postfix operators bind tighter still. */
const INFIX = ["|", "++", ";", "\\", "&"] as const;

const OPENERS: ReadonlySet<string> = new Set(["(", "[", "{", "0", "_", "begin"]);

export const CHECKS = ["acyclic", "irreflexive", "empty"] as const;

export function parseExpression(cursor: Cursor): CatExpression {
  return cursor.nested((): CatExpression => {
    const at = cursor.peek();
    if (cursor.accept("let")) {
      const definitions = parseDefinitions(cursor);
      cursor.expect("in");
      return { kind: "let", definitions, body: parseExpression(cursor), at };
    }
    if (cursor.accept("fun")) {
      const pattern = parsePattern(cursor);
      cursor.expect("->");
      return { kind: "function", pattern, body: parseExpression(cursor), at };
    }
    if (cursor.accept("try")) {
      const attempt = parseExpression(cursor);
      cursor.expect("with");
      return { kind: "try", attempt, fallback: parseExpression(cursor), at };
    }
    if (cursor.symbol() === "if") return parseConditional(cursor);
    if (cursor.symbol() === "match") return parseMatch(cursor);
    const parts = cursor.separated(",", () => parseInfix(cursor));
    return parts.length === 1 ? parts[0] : { kind: "tuple", parts, at };
  });
}

/** What follows `let`. */
export function parseDefinitions(cursor: Cursor): Definitions {
  const recursive = cursor.accept("rec");
  return { recursive, bindings: cursor.separated("and", () => parseBinding(cursor)) };
}

function parseBinding(cursor: Cursor): Binding {
  const at = cursor.peek();
  const pattern = cursor.symbol() === "(" ? parsePattern(cursor) : cursor.separated(",", () => parseFormal(cursor));
  const parameters: Pattern[] = [];
  while (cursor.peek().kind === "name" || cursor.symbol() === "(" || cursor.symbol() === "_") {
    parameters.push(parsePattern(cursor));
  }
  cursor.expect("=");
  const value = parameters.reduceRight(
    (body: CatExpression, parameter): CatExpression => ({ kind: "function", pattern: parameter, body, at }),
    parseExpression(cursor),
  );
  return { pattern, value, at };
}

export function parsePattern(cursor: Cursor): Pattern {
  if (!cursor.accept("(")) return [parseFormal(cursor)];
  const names = cursor.symbol() === ")" ? [] : cursor.separated(",", () => parseFormal(cursor));
  cursor.expect(")");
  return names;
}

function parseFormal(cursor: Cursor): string {
  return cursor.accept("_") ? "_" : cursor.take("name", "a name");
}

function parseConditional(cursor: Cursor): CatExpression {
  const at = cursor.next();
  const branches = (): { consequent: CatExpression; alternative: CatExpression } => {
    cursor.expect("then");
    const consequent = parseExpression(cursor);
    cursor.expect("else");
    return { consequent, alternative: parseExpression(cursor) };
  };
  if (startsVariant(cursor)) return parseVariant(cursor) ? branches().consequent : branches().alternative;
  const left = parseExpression(cursor);
  const comparison = COMPARISONS.find((symbol) => cursor.accept(symbol));
  if (!comparison) throw cursor.expected("`=`, `subset` or `in`");
  return { kind: "if", comparison, operands: [left, parseExpression(cursor)], ...branches(), at };
}

function startsVariant(cursor: Cursor): boolean {
  let ahead = 0;
  while (cursor.symbol(ahead) === "(") ahead++;
  return cursor.peek(ahead).kind === "string" || ["variant", "not"].includes(cursor.symbol(ahead));
}

function parseMatch(cursor: Cursor): CatExpression {
  const at = cursor.next();
  const subject = parseSubject(cursor);
  if (cursor.peek().kind === "tag" || cursor.symbol(1) === "->")
    return { kind: "match-tag", subject, cases: parseCases(cursor, parseExpression), at };
  const parseIfEmpty = (): CatExpression => {
    for (const symbol of ["{", "}", "->"]) cursor.expect(symbol);
    return parseExpression(cursor);
  };
  const first = cursor.symbol() === "{" ? parseIfEmpty() : undefined;
  if (first) cursor.expect("||");
  const pattern = [parseFormal(cursor)];
  if (cursor.accept("|")) pattern.push(parseFormal(cursor));
  cursor.expect("++");
  pattern.push(parseFormal(cursor));
  cursor.expect("->");
  const otherwise = parseExpression(cursor);
  if (!first) cursor.expect("||");
  const ifEmpty = first ?? parseIfEmpty();
  cursor.expect("end");
  return { kind: "match-set", subject, ifEmpty, pattern, otherwise, at };
}

/** What follows `match`, up to its first case. */
export function parseSubject(cursor: Cursor): CatExpression {
  const subject = parseExpression(cursor);
  cursor.expect("with");
  cursor.accept("||");
  return subject;
}

export function parseCases<Body>(cursor: Cursor, parseBody: (cursor: Cursor) => Body): TagMatch<Body>["cases"] {
  const cases = cursor.separated("||", () => {
    const tag = cursor.accept("_") ? "_" : cursor.take("tag", "a tag, such as 'once");
    cursor.expect("->");
    return { tag, body: parseBody(cursor) };
  });
  cursor.expect("end");
  return cases;
}

export function parseVariant(cursor: Cursor): boolean {
  const conjunction = (): boolean => cursor.separated("&&", () => parseVariantAtom(cursor)).every(Boolean);
  return cursor.separated("||", conjunction).some(Boolean);
}

function parseVariantAtom(cursor: Cursor): boolean {
  if (cursor.accept("not")) return !cursor.nested(() => parseVariantAtom(cursor));
  if (cursor.accept("(")) {
    const holds = cursor.nested(() => parseVariant(cursor));
    cursor.expect(")");
    return holds;
  }
  cursor.accept("variant");
  return cursor.isSet(cursor.take("string", "a variant's name in quotes"));
}

/** An expression whose infix operators are all at `level` or tighter. */
export function parseInfix(cursor: Cursor, level = 0): CatExpression {
  let left = parseProduct(cursor);
  for (let found = levelAhead(cursor); found >= level; found = levelAhead(cursor)) {
    const operator = INFIX[found];
    const at = cursor.next();
    const rest = cursor.separated(operator, () => parseInfix(cursor, found + 1));
    const operands = [left, ...rest];
    if (operator === "++") left = { kind: "set", members: operands.slice(0, -1), rest: operands.at(-1), at };
    else left = { kind: "infix", operator, operands, at };
  }
  return left;
}

function levelAhead(cursor: Cursor): number {
  return (INFIX as readonly string[]).indexOf(cursor.symbol());
}

function parseProduct(cursor: Cursor): CatExpression {
  const left = parseComplement(cursor);
  const at = cursor.peek();
  if (!cursor.accept("*")) return left;
  return { kind: "infix", operator: "*", operands: [left, parseComplement(cursor)], at };
}

function parseComplement(cursor: Cursor): CatExpression {
  const at = cursor.peek();
  if (!cursor.accept("~")) return parsePostfix(cursor, parseApplication(cursor));
  let operand = cursor.symbol() === "~" ? cursor.nested(() => parseComplement(cursor)) : parseApplication(cursor);
  while (cursor.symbol() === "^") operand = parseInverse(cursor, operand);
  const following = cursor.symbol();
  if (following === "+" || following === "*" || following === "?") {
    throw cursor.error(`neither \`~\` nor \`${following}\` binds tighter than the other; add brackets`);
  }
  return { kind: "affix", operator: "~", operand, at };
}

function parsePostfix(cursor: Cursor, start: CatExpression): CatExpression {
  let operand = start;
  for (;;) {
    const operator = cursor.symbol();
    if (operator === "^") {
      operand = parseInverse(cursor, operand);
    } else if (operator === "+" || operator === "?" || (operator === "*" && !startsFactor(cursor))) {
      operand = { kind: "affix", operator, operand, at: cursor.next() };
    } else {
      return operand;
    }
  }
}

function parseInverse(cursor: Cursor, operand: CatExpression): CatExpression {
  const at = cursor.next();
  cursor.expect("-1");
  return { kind: "affix", operator: "^-1", operand, at };
}

/** Tells the `*` of `W * ~R` from that of `r*` before a statement such as `~empty s`. */
function startsFactor(cursor: Cursor): boolean {
  if (cursor.symbol(1) === "~") return !CHECKS.some((check) => check === cursor.symbol(2));
  return startsAtom(cursor, 1);
}

function startsAtom(cursor: Cursor, ahead: number): boolean {
  const { kind } = cursor.peek(ahead);
  return kind === "name" || kind === "tag" || OPENERS.has(cursor.symbol(ahead));
}

function parseApplication(cursor: Cursor): CatExpression {
  const at = cursor.peek();
  let callee = parseAtom(cursor);
  while (at.kind === "name" && startsAtom(cursor, 0)) {
    callee = { kind: "application", callee, argument: parseAtom(cursor), at };
  }
  return callee;
}

export function parseAtom(cursor: Cursor): CatExpression {
  const at = cursor.peek();
  if (at.kind === "name" || cursor.symbol() === "_") return { kind: "name", name: cursor.next().text, at };
  if (at.kind === "tag") return { kind: "tag", name: cursor.next().text, at };
  if (cursor.accept("0")) return { kind: "nothing", at };
  if (cursor.accept("{")) {
    if (cursor.accept("}")) return { kind: "nothing", at };
    const members = cursor.nested(() => cursor.separated(",", () => parseInfix(cursor)));
    cursor.expect("}");
    return { kind: "set", members, at };
  }
  if (cursor.accept("[")) return { kind: "affix", operator: "[]", operand: parseUpTo(cursor, "]"), at };
  if (cursor.accept("begin")) return parseUpTo(cursor, "end");
  if (cursor.accept("(")) return cursor.accept(")") ? { kind: "tuple", parts: [], at } : parseUpTo(cursor, ")");
  throw cursor.expected("a set or a relation");
}

function parseUpTo(cursor: Cursor, closer: string): CatExpression {
  const inner = parseExpression(cursor);
  cursor.expect(closer);
  return inner;
}
