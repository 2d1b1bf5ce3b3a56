import { errorAt, type LitmusError, type Position, type Source } from "../../litmus/diagnostic.js";

/** A `symbol` is an operator, a bracket or a keyword. */
export interface Token extends Position {
  readonly kind: "name" | "tag" | "string" | "symbol" | "end";
  readonly text: string;
}

const KEYWORDS: ReadonlySet<string> = new Set([
  ...["let", "rec", "and", "in", "fun", "try", "with", "begin", "end", "if", "then", "else", "variant", "not"],
  ...["acyclic", "irreflexive", "empty", "as", "flag", "undefined_unless", "show", "unshow"],
  ...["include", "procedure", "call", "catdep"],
  ...["when", "subset", "assert", "enum", "debug", "match", "forall", "from", "do", "instructions", "default"],
]);

/** Blanks, then a word or a tag, a comment's opening, a symbol, a string, a comment to the line's end, or any other character. */
const LEXEME =
  /([ \t\n]*)(?:('?_?[A-Za-z][\w.-]*'?)|([(/]\*)|(\|\||&&|\+\+|->|-1|[(){}[\]_0|&*~+^\\?=;,])|"([^"]*)"|(?:\/\/|#)[^\n]*|([^ \t\n]))/y;

/** The text must have `\n` for its line ends. The last token is always the `end`. */
export function tokenise(source: Source): Token[] {
  const { text } = source;
  const tokens: Token[] = [];
  let line = 1;
  let lineStart = 0;
  let lineEnd = text.indexOf("\n");
  LEXEME.lastIndex = 0;
  for (let found = LEXEME.exec(text); found; found = LEXEME.exec(text)) {
    const { 1: blanks, 2: word, 3: comment, 4: symbol, 5: string, 6: stray } = found;
    const offset = found.index + blanks.length;
    while (lineEnd >= 0 && lineEnd < offset) {
      line++;
      lineStart = lineEnd + 1;
      lineEnd = text.indexOf("\n", lineStart);
    }
    const column = offset - lineStart + 1;
    if (word?.startsWith("'")) tokens.push({ kind: "tag", text: word, line, column });
    else if (word) tokens.push({ kind: KEYWORDS.has(word) ? "symbol" : "name", text: word, line, column });
    else if (symbol) tokens.push({ kind: "symbol", text: symbol, line, column });
    else if (string !== undefined) tokens.push({ kind: "string", text: string, line, column });
    else if (stray) throw strayError(source, { line, column }, offset);
    else if (comment) {
      const end = commentEnd(text, offset);
      if (end < 0) throw errorAt(source, { line, column }, "this comment is never closed");
      LEXEME.lastIndex = end;
    }
  }
  const last = tokens.at(-1) ?? { text: "", line: 1, column: 1 };
  tokens.push({ kind: "end", text: "", line: last.line, column: last.column + last.text.length });
  return tokens;
}

function strayError(source: Source, position: Position, offset: number): LitmusError {
  const character = String.fromCodePoint(source.text.codePointAt(offset) ?? 0);
  if (character === '"') return errorAt(source, position, "this string is never closed");
  return errorAt(source, position, `unexpected character ${JSON.stringify(character)}`);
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
