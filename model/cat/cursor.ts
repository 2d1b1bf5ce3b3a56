import { errorAt, type LitmusError, type Source } from "../../litmus/diagnostic.js";
import { type Limits, pastLimit } from "../../litmus/limits.js";
import { type Token, tokenise } from "./lexer.js";

/** herd7's constructs that we lack, by the token that gives each away. */
const LACKING: ReadonlyMap<string, string> = new Map([
  ["instructions", "`instructions`, from bell files, is not supported"],
  ["default", "`default`, from bell files, is not supported"],
]);

/** A place in the tokens of one cat file. */
export class Cursor {
  /** Whether a variant is set. `if` on variants is settled as it is read. */
  readonly isSet: (variant: string) => boolean;
  private readonly source: Source;
  private readonly limits: Limits;
  private readonly tokens: readonly Token[];
  private index = 0;
  private depth = 0;

  constructor(source: Source, limits: Limits, isSet: (variant: string) => boolean) {
    this.isSet = isSet;
    this.source = source;
    this.limits = limits;
    this.tokens = tokenise(source);
  }

  peek(ahead = 0): Token {
    return this.tokens[this.index + ahead] ?? this.tokens[this.tokens.length - 1];
  }

  /** The symbol that lies ahead, or "" if something else does. */
  symbol(ahead = 0): string {
    const token = this.peek(ahead);
    return token.kind === "symbol" ? token.text : "";
  }

  next(): Token {
    const token = this.peek();
    this.index++;
    return token;
  }

  accept(symbol: string): boolean {
    if (this.symbol() !== symbol) return false;
    this.index++;
    return true;
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) throw this.expected(`\`${symbol}\``);
  }

  take(kind: "name" | "tag" | "string", what: string): string {
    if (this.peek().kind !== kind) throw this.expected(what);
    return this.next().text;
  }

  separated<T>(separator: string, item: () => T): T[] {
    const items = [item()];
    while (this.accept(separator)) items.push(item());
    return items;
  }

  nested<T>(parse: () => T): T {
    if (++this.depth > this.limits.nesting) {
      throw errorAt(this.source, this.peek(), pastLimit(this.limits, "nesting", "levels of nesting"), "limit");
    }
    const parsed = parse();
    this.depth--;
    return parsed;
  }

  expected(what: string, hint = ""): LitmusError {
    const lacking = LACKING.get(this.symbol());
    if (lacking) return this.unsupported(lacking);
    const { kind, text } = this.peek();
    const found = kind === "end" ? "the end of the file" : kind === "string" ? "a string" : `\`${text}\``;
    return this.error(`expected ${what}, found ${found}${hint}`);
  }

  error(message: string): LitmusError {
    return errorAt(this.source, this.peek(), message);
  }

  unsupported(message: string): LitmusError {
    return errorAt(this.source, this.peek(), message, "unsupported");
  }
}
