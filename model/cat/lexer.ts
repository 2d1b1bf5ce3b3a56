import { errorAt, type Position, type Source } from "../../litmus/diagnostic.js";

/** A `symbol` is an operator, a bracket or a keyword. */
export interface Token extends Position {
  readonly kind: "name" | "string" | "symbol" | "end";
  readonly text: string;
}

const KEYWORDS: ReadonlySet<string> = new Set([
  ...["let", "rec", "and", "in", "fun", "try", "with", "begin", "end", "if", "then", "else", "variant", "not"],
  ...["acyclic", "irreflexive", "empty", "as", "flag", "undefined_unless", "show", "unshow"],
  ...["include", "procedure", "call", "catdep"],
  ...["when", "subset", "assert", "enum", "debug", "match", "forall", "from", "do", "instructions", "default"],
]);

const BLANK = /[ \t\n]+|(?:\/\/|#)[^\n]*/y;
const WORD = /_?[A-Za-z][\w.-]*'?/y;
const SYMBOL = /\|\||&&|\+\+|->|-1|[(){}[\]_0|&*~+^\\?=;,]/y;
const STRING = /"[^"]*"/y;

/** The text must have `\n` for its line ends. The last token is always the `end`. */
export function tokenise(source: Source): Token[] {
  const { text } = source;
  const tokens: Token[] = [];
  let offset = 0;
  let line = 1;
  let lineStart = 0;
  let lineEnd = text.indexOf("\n");

  function here(): Position {
    while (lineEnd >= 0 && lineEnd < offset) {
      line++;
      lineStart = lineEnd + 1;
      lineEnd = text.indexOf("\n", lineStart);
    }
    return { line, column: offset - lineStart + 1 };
  }

  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = offset;
    if (!pattern.test(text)) return undefined;
    const start = offset;
    offset = pattern.lastIndex;
    return text.slice(start, offset);
  }

  function next(position: Position): Pick<Token, "kind" | "text"> {
    const word = take(WORD);
    if (word) return { kind: KEYWORDS.has(word) ? "symbol" : "name", text: word };
    const symbol = take(SYMBOL);
    if (symbol) return { kind: "symbol", text: symbol };
    const string = take(STRING);
    if (string) return { kind: "string", text: string.slice(1, -1) };
    const character = String.fromCodePoint(text.codePointAt(offset) ?? 0);
    if (character === '"') throw errorAt(source, position, "this string is never closed");
    if (character === "'") throw errorAt(source, position, "tags such as 'once are not supported", "unsupported");
    throw errorAt(source, position, `unexpected character ${JSON.stringify(character)}`);
  }

  while (offset < text.length) {
    if (take(BLANK)) continue;
    const position = here();
    if (text.startsWith("(*", offset) || text.startsWith("/*", offset)) {
      offset = commentEnd(text, offset);
      if (offset < 0) throw errorAt(source, position, "this comment is never closed");
    } else {
      const token = next(position);
      tokens.push({ kind: token.kind, text: token.text, line: position.line, column: position.column });
    }
  }
  const last = tokens.at(-1) ?? { text: "", line: 1, column: 1 };
  tokens.push({ kind: "end", text: "", line: last.line, column: last.column + last.text.length });
  return tokens;
}

/** The offset after the comment that opens at `start`, or -1. Only `(* *)` comments nest. */
function commentEnd(text: string, start: number): number {
  if (text[start] === "/") {
    const close = text.indexOf("*/", start + 2);
    return close < 0 ? -1 : close + 2;
  }
  const bracket = /\(\*|\*\)/g;
  bracket.lastIndex = start;
  let depth = 0;
  for (let found = bracket.exec(text); found; found = bracket.exec(text)) {
    depth += found[0] === "(*" ? 1 : -1;
    if (depth === 0) return bracket.lastIndex;
  }
  return -1;
}
