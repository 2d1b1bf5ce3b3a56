import { type Diagnostic, type DiagnosticKind, errorAt, type Position, type Source } from "./diagnostic.js";
import { DEFAULT_LIMITS, type Limits, pastLimit } from "./limits.js";

/** `ml` comments are `(* … *)` and nest; `block` comments are C's; `slashes` and `hash` run to the end of the line. */
type CommentStyle = "ml" | "block" | "slashes" | "hash";

const NAME = /[A-Za-z_]\w*/y;
const INTEGER = /(?:0[xX][\da-fA-F]+|0[bB][01]+|0[oO][0-7]+|\d+)(?!\w)/y;
const TOKEN = /\w{1,40}|./suy;
const ML_BRACKET = /\(\*|\*\)/g;
/** Far more than 128 bits take in any base; converting a longer number would take quadratic time. */
const MAX_DIGITS = 200;
const MAX_WARNINGS = 10;
const TAB = 9;
const NEWLINE = 10;
const SPACE = 32;
/** No space or comment starts with a later character. */
const SLASH = 47;

/**
 * A cursor over a text that has been through `normaliseText`. Every method that reads a token first skips spaces and
 * comments. To look ahead, save `offset` and set it back.
 */
export class Scanner {
  readonly source: Source;
  readonly limits: Limits;
  /** What is scanned: the source's text, or a respelling of it with the same offsets. */
  text: string;
  offset = 0;
  comments: readonly CommentStyle[];
  readonly warnings: Diagnostic[] = [];
  private depth = 0;
  private line = 1;
  private lineStart = 0;
  private lineEnd: number;

  constructor(source: Source, comments: readonly CommentStyle[], limits: Limits = DEFAULT_LIMITS) {
    this.source = source;
    this.text = source.text;
    this.comments = comments;
    this.limits = limits;
    this.lineEnd = this.endOfLine(0);
    if (this.text.length > limits.size) this.fail(pastLimit(limits, "size", "bytes in one file"), 0, "limit");
  }

  /** Skips spaces and comments, and returns the offset of the next token. */
  skip(): number {
    while (this.offset < this.text.length) {
      const code = this.text.charCodeAt(this.offset);
      if (code > SLASH) break;
      const next =
        code === SPACE || code === NEWLINE || code === TAB ? this.offset + 1 : this.endOfComment(this.offset);
      if (next === this.offset) break;
      this.offset = next;
    }
    return this.offset;
  }

  /** Where the comment that starts at `offset` ends, or `offset` if none starts there. */
  endOfComment(offset: number): number {
    const { text, comments } = this;
    const first = text[offset];
    if (first === "#") return comments.includes("hash") ? this.endOfLine(offset) : offset;
    if (first !== "(" && first !== "/") return offset;
    if (text.startsWith("(*", offset) && comments.includes("ml")) return this.endOfMlComment(offset);
    if (text.startsWith("//", offset) && comments.includes("slashes")) return this.endOfLine(offset);
    if (!text.startsWith("/*", offset) || !comments.includes("block")) return offset;
    const close = text.indexOf("*/", offset + 2);
    return close < 0 ? this.fail("this comment is never closed with */", offset) : close + 2;
  }

  /** The offset of the next newline, or of the end of the text. */
  endOfLine(offset: number = this.offset): number {
    const newline = this.text.indexOf("\n", offset);
    return newline < 0 ? this.text.length : newline;
  }

  atEnd(): boolean {
    return this.skip() >= this.text.length;
  }

  /** Whether `token` comes next. A token that ends in a letter or digit must end a word. */
  sees(token: string): boolean {
    const start = this.skip();
    if (start >= this.text.length || this.text.charCodeAt(start) !== token.charCodeAt(0)) return false;
    if (token.length > 1 && !this.text.startsWith(token, start)) return false;
    const end = start + token.length;
    return !(
      end < this.text.length &&
      isWordCharacter(this.text.charCodeAt(end - 1)) &&
      isWordCharacter(this.text.charCodeAt(end))
    );
  }

  accept(token: string): boolean {
    if (!this.sees(token)) return false;
    this.offset += token.length;
    return true;
  }

  /** `context` follows the token in the message, as in `expect(")", "after the arguments")`. */
  expect(token: string, context?: string): void {
    if (!this.accept(token)) this.expected(context === undefined ? `"${token}"` : `"${token}" ${context}`);
  }

  /** Reads what `pattern` matches next. It must be sticky (`/…/y`). */
  match(pattern: RegExp): string | undefined {
    const start = this.skip();
    pattern.lastIndex = start;
    if (!pattern.test(this.text)) return undefined;
    this.offset = pattern.lastIndex;
    return this.text.slice(start, this.offset);
  }

  /** Whether `match` would succeed. */
  seesMatch(pattern: RegExp): boolean {
    pattern.lastIndex = this.skip();
    return pattern.test(this.text);
  }

  /** A C identifier. */
  name(): string | undefined {
    return this.match(NAME);
  }

  /** An unsigned number: decimal, `0x`, `0b` or `0o`. */
  integer(): bigint | undefined {
    const digits = this.match(INTEGER);
    if (digits === undefined) return undefined;
    if (digits.length > MAX_DIGITS) this.fail("this number is too large", this.offset - digits.length);
    return BigInt(digits);
  }

  /** Runs `parse` one level deeper, within the limit on nesting. */
  nested<T>(parse: () => T): T {
    if (this.depth >= this.limits.nesting) {
      this.fail(pastLimit(this.limits, "nesting", "levels of nesting"), this.skip(), "limit");
    }
    this.depth++;
    try {
      return parse();
    } catch (error) {
      // The limit can be raised past what the stack holds.
      if (error instanceof RangeError && this.depth === 1)
        this.fail("this is nested too deeply to read", this.offset, "limit");
      throw error;
    } finally {
      this.depth--;
    }
  }

  /** By default, of the next token. It costs only the distance from the last position asked for. */
  position(offset: number = this.skip()): Position {
    while (offset > this.lineEnd && this.lineEnd < this.text.length) {
      this.line++;
      this.lineStart = this.lineEnd + 1;
      this.lineEnd = this.endOfLine(this.lineStart);
    }
    while (offset < this.lineStart) {
      this.line--;
      this.lineEnd = this.lineStart - 1;
      this.lineStart = this.lineEnd === 0 ? 0 : this.text.lastIndexOf("\n", this.lineEnd - 1) + 1;
    }
    return { line: this.line, column: offset - this.lineStart + 1 };
  }

  /** `where` is an offset or a position; by default, the next token. */
  fail(message: string, where: number | Position = this.skip(), kind: DiagnosticKind = "input"): never {
    throw errorAt(this.source, typeof where === "number" ? this.position(where) : where, message, kind);
  }

  takesWarnings(): boolean {
    return this.warnings.length < MAX_WARNINGS;
  }

  warn(message: string, where: Position): void {
    if (this.takesWarnings()) this.warnings.push(errorAt(this.source, where, message).diagnostic);
  }

  /** Fails with "expected WHAT, found …" at the next token. */
  expected(what: string): never {
    const start = this.skip();
    TOKEN.lastIndex = start;
    const token = TOKEN.exec(this.source.text)?.[0];
    if (token === undefined) this.fail(`expected ${what}, found the end of the file`, this.text.trimEnd().length);
    this.fail(`expected ${what}, found ${describeToken(token)}`, start);
  }

  private endOfMlComment(start: number): number {
    let depth = 0;
    ML_BRACKET.lastIndex = start;
    for (let bracket = ML_BRACKET.exec(this.text); bracket !== null; bracket = ML_BRACKET.exec(this.text)) {
      depth += bracket[0] === "(*" ? 1 : -1;
      if (depth === 0) return ML_BRACKET.lastIndex;
    }
    return this.fail("this comment is never closed with *)", start);
  }
}

function describeToken(token: string): string {
  if (!/\p{C}/u.test(token)) return `"${token}"`;
  return `the character U+${(token.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}

function isWordCharacter(code: number): boolean {
  const lowerCase = code | 32;
  return (lowerCase >= 97 && lowerCase <= 122) || (code >= 48 && code <= 57) || code === 95;
}
