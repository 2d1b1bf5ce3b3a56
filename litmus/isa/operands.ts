import { type DiagnosticKind, LitmusError } from "../diagnostic.js";

interface Placed {
  /** From 1, within the instruction's text. */
  readonly column: number;
}

/** A register, number, label or keyword, with the lane (`[1]`) or the modifier (`,LSL #2`) that follows it. */
export interface Word extends Placed {
  readonly kind: "word";
  readonly text: string;
  readonly lane?: number;
  readonly modifier?: { readonly name: string; readonly amount?: number };
}

/** What stands between braces, and the lane after them. */
interface List extends Placed {
  readonly kind: "list";
  readonly text: string;
  readonly lane?: number;
}

/** An address, with its post-index if it has one. */
export interface Brackets extends Placed {
  readonly kind: "brackets";
  readonly base: Word;
  readonly mode: "offset" | "pre" | "post";
  readonly offset?: Word;
}

/** An operand's shape, before any form says what it means. `source` is all of it, as written. */
export type Written = (Word | List | Brackets) & { readonly source: string };

export function faultAt(column: number, message: string, kind: DiagnosticKind = "input"): LitmusError {
  return new LitmusError({ kind, message, column });
}

/** Quotes a user's text in a message, which a runaway line must not swamp. */
export function quoted(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
}

/** Decimal, hexadecimal or binary, with or without `#`. */
export function numberIn(text: string): bigint | undefined {
  const match = /^#?\s*(?:([-+])\s*)?(0x[\da-f]{1,32}|0b[01]{1,128}|\d{1,40})$/i.exec(text);
  if (match === null) return undefined;
  return match[1] === "-" ? -BigInt(match[2]) : BigInt(match[2]);
}

const TOKEN = /\s*(\{[^{}]*\}|\.\s*[-+]\s*\w+|#\s*[^\s,[\]{}!#]*|[^\s,[\]{}!#]+|\S|$)/y;
const MOST_OPERANDS = 8;
const SHIFT = /^(?:LSL|LSR|ASR|ROR|MSL)$/;
const EXTEND = /^[US]XT[BHWX]$/;

/** The operands in `text`, which start at the index `start`. */
export function readOperands(text: string, start: number): Written[] {
  return new OperandReader(text, start).all();
}

class OperandReader {
  private readonly text: string;
  private token = "";
  private start = 0;
  private end: number;
  private previousEnd = 0;

  constructor(text: string, start: number) {
    this.text = text;
    this.end = start;
    this.advance();
  }

  all(): Written[] {
    const operands: Written[] = [];
    if (this.token === "") return operands;
    do {
      const { start } = this;
      if (operands.length === MOST_OPERANDS) throw faultAt(start + 1, "no instruction has so many operands");
      const operand = this.operand();
      operands.push({ ...operand, source: this.text.slice(start, this.previousEnd) });
    } while (this.accept(","));
    if (this.token !== "") throw this.expected("a comma or the end of the instruction");
    return operands;
  }

  private operand(): Word | List | Brackets {
    const column = this.start + 1;
    if (this.accept("[")) return this.brackets(column);
    if (this.token === "{") throw faultAt(column, "this { has no closing }");
    if (this.token[0] !== "{") return this.word("an operand");
    return { kind: "list", column, text: this.advance().slice(1, -1), lane: this.lane() };
  }

  private brackets(column: number): Brackets {
    const base = this.word("a base register");
    const offset = this.accept(",") ? this.word("an offset") : undefined;
    if (!this.accept("]")) throw this.expected("]");
    if (this.accept("!")) return { kind: "brackets", column, base, mode: "pre", offset };
    if (offset !== undefined || !this.accept(",")) return { kind: "brackets", column, base, mode: "offset", offset };
    return { kind: "brackets", column, base, mode: "post", offset: this.word("a post-index") };
  }

  private word(what: string): Word {
    if (/^[,[\]{}!]|^$/.test(this.token)) throw this.expected(what);
    const column = this.start + 1;
    return { kind: "word", column, text: this.advance(), lane: this.lane(), modifier: this.modifier() };
  }

  private lane(): number | undefined {
    if (!this.accept("[")) return undefined;
    const lane = this.number("a lane number, or a comma before the address");
    if (!this.accept("]")) throw this.expected("]");
    return lane;
  }

  private modifier(): Word["modifier"] {
    if (this.token !== ",") return undefined;
    const name = this.tokenAt(this.end).toUpperCase();
    if (!SHIFT.test(name) && !EXTEND.test(name)) return undefined;
    this.advance();
    this.advance();
    if (EXTEND.test(name) && numberIn(this.token) === undefined) return { name };
    return { name, amount: this.number(`an amount after ${name}`) };
  }

  private number(what: string): number {
    const value = numberIn(this.token);
    if (value === undefined) throw this.expected(what);
    this.advance();
    return Number(value);
  }

  private accept(token: string): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  private advance(): string {
    const { token } = this;
    this.previousEnd = this.end;
    this.token = this.tokenAt(this.end);
    this.end = TOKEN.lastIndex;
    this.start = this.end - this.token.length;
    return token;
  }

  private tokenAt(index: number): string {
    TOKEN.lastIndex = index;
    return TOKEN.exec(this.text)?.[1] ?? "";
  }

  private expected(what: string): LitmusError {
    return faultAt(this.start + 1, `expected ${what}, found ${this.token === "" ? "nothing" : quoted(this.token)}`);
  }
}
