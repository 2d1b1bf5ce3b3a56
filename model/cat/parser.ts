import type { Source } from "../../litmus/diagnostic.js";
import type { Limits } from "../../litmus/limits.js";
import { didYouMean } from "../../litmus/suggestion.js";
import type { Axiom } from "../model.js";
import { Cursor } from "./cursor.js";
import {
  CHECKS,
  parseAtom,
  parseCases,
  parseDefinitions,
  parseExpression,
  parseInfix,
  parsePattern,
  parseSubject,
  parseVariant,
} from "./expressions.js";
import type { CatExpression, CatFile, CatStatement } from "./syntax.js";

export const STATEMENT_WORDS: readonly string[] = [...CHECKS, "let", "include", "flag", "show", "procedure", "call"];

export function parseCat(source: Source, limits: Limits, isSet: (variant: string) => boolean = () => false): CatFile {
  const cursor = new Cursor(source, limits, isSet);
  const title = parseTitle(cursor);
  const computesDependencies = cursor.accept("catdep");
  const statements = parseBlock(cursor);
  if (cursor.peek().kind !== "end") throw cursor.expected("a statement");
  return { title, computesDependencies, statements };
}

/** An optional architecture, then an optional title; either may be a bare word. */
function parseTitle(cursor: Cursor): string | undefined {
  const first = cursor.peek();
  if (first.kind === "string") return cursor.next().text;
  if (first.kind !== "name") return undefined;
  const second = cursor.peek(1);
  const alone = second.kind === "end" || second.kind === "symbol";
  // Otherwise `inclde "arm.cat"` or `acylic po` would pass for a title, and the model would lose its rules.
  const hint = didYouMean(first.text, STATEMENT_WORDS);
  if (!alone && hint !== "" && first.text === first.text.toLowerCase()) throw cursor.expected("a statement", hint);
  cursor.next();
  return alone ? first.text : cursor.next().text;
}

function parseBlock(cursor: Cursor): CatStatement[] {
  const groups: CatStatement[][] = [];
  while (cursor.peek().kind !== "end" && !["end", "else", "||"].includes(cursor.symbol())) {
    if (cursor.accept("if")) groups.push(parseBranches(cursor));
    else if (cursor.symbol() === "let") groups.push(parseLet(cursor));
    // herd7 prints the value, which changes no answer.
    else if (cursor.accept("debug")) parseExpression(cursor);
    else groups.push([parseStatement(cursor)]);
  }
  return groups.flat();
}

function parseBranches(cursor: Cursor): CatStatement[] {
  const holds = parseVariant(cursor);
  const consequent = cursor.nested(() => parseBlock(cursor));
  const alternative = cursor.accept("else") ? cursor.nested(() => parseBlock(cursor)) : [];
  cursor.expect("end");
  return holds ? consequent : alternative;
}

/** herd7 tries the check after `when` on the way to the fixed point, only to fail sooner. */
function parseLet(cursor: Cursor): CatStatement[] {
  const at = cursor.next();
  const definitions = parseDefinitions(cursor);
  const checks = definitions.recursive && cursor.accept("when") ? [parseCheck(cursor)] : [];
  cursor.accept("in");
  return [{ kind: "let", definitions, at }, ...checks];
}

function parseStatement(cursor: Cursor): CatStatement {
  const at = cursor.peek();
  if (cursor.accept("include")) return { kind: "include", file: cursor.take("string", "a file's name in quotes"), at };
  if (cursor.accept("unshow")) return { kind: "unshow", names: parseNames(cursor), at };
  if (cursor.accept("show")) return parseShow(cursor);
  if (cursor.accept("procedure")) return parseProcedure(cursor);
  if (cursor.accept("call")) {
    const procedure = cursor.take("name", "a procedure's name");
    return { kind: "call", procedure, argument: parseAtom(cursor), name: parseLabel(cursor), at };
  }
  if (cursor.accept("with")) {
    const name = cursor.take("name", "a name");
    cursor.expect("from");
    return { kind: "with", name, options: parseExpression(cursor), at };
  }
  if (cursor.accept("match")) {
    const subject = parseSubject(cursor);
    return { kind: "match", subject, cases: cursor.nested(() => parseCases(cursor, parseBlock)), at };
  }
  if (cursor.symbol() === "forall") return parseForall(cursor);
  return cursor.symbol() === "enum" ? parseEnum(cursor) : parseCheck(cursor);
}

function parseForall(cursor: Cursor): CatStatement {
  const at = cursor.next();
  const name = cursor.take("name", "a name");
  cursor.expect("in");
  const subject = parseExpression(cursor);
  cursor.expect("do");
  const body = cursor.nested(() => parseBlock(cursor));
  cursor.expect("end");
  return { kind: "forall", name, subject, body, at };
}

/** It names the set of its tags. */
function parseEnum(cursor: Cursor): CatStatement {
  const at = cursor.next();
  const pattern = [cursor.take("name", "a name")];
  cursor.expect("=");
  cursor.accept("||");
  const members = cursor.separated("||", (): CatExpression => ({ kind: "tag", name: cursor.take("tag", "a tag"), at }));
  const bindings = [{ pattern, value: { kind: "set", members, at } as const, at }];
  return { kind: "let", definitions: { recursive: false, bindings }, at };
}

function parseNames(cursor: Cursor): string[] {
  return cursor.separated(",", () => cursor.take("name", "a name"));
}

function parseLabel(cursor: Cursor): string | undefined {
  return cursor.accept("as") ? cursor.take("name", "a name after `as`") : undefined;
}

function parseShow(cursor: Cursor): CatStatement {
  const at = cursor.peek();
  if (cursor.symbol(1) === ",") return { kind: "show", names: parseNames(cursor), at };
  const subject = parseInfix(cursor);
  const name = parseLabel(cursor);
  if (name !== undefined) return { kind: "show-as", subject, name, at };
  if (subject.kind !== "name") throw cursor.expected("`as` and a name for what is shown");
  return { kind: "show", names: [subject.name], at };
}

function parseProcedure(cursor: Cursor): CatStatement {
  const at = cursor.peek();
  const recursive = cursor.accept("rec");
  const name = cursor.take("name", "a procedure's name");
  const pattern = parsePattern(cursor);
  cursor.expect("=");
  const body = cursor.nested(() => parseBlock(cursor));
  cursor.expect("end");
  return { kind: "procedure", name, recursive, pattern, body, at };
}

function parseRole(cursor: Cursor): Axiom["role"] {
  if (cursor.accept("flag")) return "flag";
  if (cursor.accept("assert")) return "assert";
  return cursor.accept("undefined_unless") ? "undefined-unless" : "require";
}

function parseCheck(cursor: Cursor): CatStatement {
  const at = cursor.peek();
  const role = parseRole(cursor);
  const negated = cursor.accept("~");
  const check = CHECKS.find((word) => cursor.accept(word));
  if (check === undefined) {
    const found = cursor.peek();
    const what = found === at ? "a statement" : "`acyclic`, `irreflexive` or `empty`";
    throw cursor.expected(what, found.kind === "name" ? didYouMean(found.text, STATEMENT_WORDS) : "");
  }
  return { kind: "check", check, negated, role, subject: parseExpression(cursor), name: parseLabel(cursor), at };
}
