import { plainError } from "../../litmus/diagnostic.js";

/** What an assembler computes: an address, a distance between two labels, or a plain number. */
export type AssemblerExpression =
  | { readonly kind: "number"; readonly value: bigint }
  | { readonly kind: "symbol"; readonly name: string }
  | {
      readonly kind: "binary";
      readonly operator: string;
      readonly left: AssemblerExpression;
      readonly right: AssemblerExpression;
    };

const TOKEN = /[\w.$\u0080-\uffff]+|"(?:[^"\\]|\\.)*"|<<|>>|\S/g;
const NUMBER = /^(?:0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)$/i;
const SYMBOL = /^(?:[A-Za-z_.$\u0080-\uffff]|".|\d+[bf]$)/;
const MOST_TOKENS = 200;
const MOST_SHIFT = 64n;

/** The GNU assembler's, from the loosest. They are not C's. */
const LEVELS = [
  ["+", "-"],
  ["|", "&", "^"],
  ["*", "/", "%", "<<", ">>"],
];

/** `nameOf` gives the symbol that a word stands for. */
export function parseExpression(text: string, nameOf: (word: string) => string): AssemblerExpression {
  const tokens = text.match(TOKEN) ?? [];
  let next = 0;
  const fail = (): never => {
    throw plainError(text.trim() === "" ? "expected a value" : `cannot read the value ${text.trim()}`);
  };

  function operand(): AssemblerExpression {
    const token = tokens[next++] ?? fail();
    if (NUMBER.test(token)) return number(BigInt(token.replace(/^0(?=\d)/, "0o")));
    if (SYMBOL.test(token)) return { kind: "symbol", name: nameOf(token) };
    if (token === "+") return operand();
    if (token === "-") return combined("-", number(0n), operand());
    if (token === "~") return combined("^", number(-1n), operand());
    const inner = token === "(" ? level(0) : fail();
    return tokens[next++] === ")" ? inner : fail();
  }

  function level(depth: number): AssemblerExpression {
    if (depth === LEVELS.length) return operand();
    let left = level(depth + 1);
    while (LEVELS[depth].includes(tokens[next])) left = combined(tokens[next++], left, level(depth + 1));
    return left;
  }

  const whole = tokens.length <= MOST_TOKENS ? level(0) : fail();
  return next === tokens.length ? whole : fail();
}

function number(value: bigint): AssemblerExpression {
  return { kind: "number", value };
}

function combined(operator: string, left: AssemblerExpression, right: AssemblerExpression): AssemblerExpression {
  if (left.kind === "number" && right.kind === "number") return number(apply(operator, left.value, right.value));
  return { kind: "binary", operator, left, right };
}

export function evaluate(expression: AssemblerExpression, lookUp: (symbol: string) => bigint): bigint {
  if (expression.kind === "number") return expression.value;
  if (expression.kind === "symbol") return lookUp(expression.name);
  return apply(expression.operator, evaluate(expression.left, lookUp), evaluate(expression.right, lookUp));
}

function apply(operator: string, left: bigint, right: bigint): bigint {
  switch (operator) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "|":
      return left | right;
    case "&":
      return left & right;
    case "^":
      return left ^ right;
    case "*":
      return left * right;
    case "<<":
    case ">>":
      if (right < 0n || right > MOST_SHIFT) throw plainError(`cannot shift by ${right}`);
      return operator === "<<" ? left << right : left >> right;
    default:
      if (right === 0n) throw plainError("division by zero");
      return operator === "/" ? left / right : left % right;
  }
}

/** The parts of `x` or `x+8`, and nothing for any other form. */
export function asSymbolAndOffset(
  expression: AssemblerExpression,
): { readonly symbol: string; readonly offset: number } | undefined {
  if (expression.kind === "symbol") return { symbol: expression.name, offset: 0 };
  if (expression.kind === "number") return undefined;
  const { operator, left, right } = expression;
  const base = asSymbolAndOffset(left);
  if (base === undefined || right.kind !== "number" || (operator !== "+" && operator !== "-")) return undefined;
  return { symbol: base.symbol, offset: base.offset + Number(operator === "+" ? right.value : -right.value) };
}
