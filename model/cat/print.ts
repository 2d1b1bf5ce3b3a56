import type { BinaryOperator, Term } from "../model.js";

/** The operands of a chain of one operator, such as the three of `a | b | c`. It does not look inside names. */
export function operandsOf(term: Term, op: "union" | "intersection" | "sequence"): Term[] {
  return term.op === op ? [...operandsOf(term.left, op), ...operandsOf(term.right, op)] : [term];
}

/** The term under any names that stand for it. A recursive name is left, as it has no bottom. */
export function unnamed(term: Term): Term {
  return term.op === "named" && !term.recursive ? unnamed(term.body) : term;
}

const INFIX: Readonly<Record<BinaryOperator, readonly [sign: string, tightness: number]>> = {
  union: [" | ", 0],
  sequence: ["; ", 1],
  difference: [" \\ ", 2],
  intersection: [" & ", 3],
  product: [" * ", 4],
};
const AFFIX = 5;
const ATOM = 6;

/** Cat text for a term, in which a defined term appears by its name. */
export function printTerm(term: Term): string {
  return spell(term)[0];
}

function operand(term: Term, least: number): string {
  const [text, tightness] = spell(term);
  return tightness < least ? `(${text})` : text;
}

function spell(term: Term): readonly [text: string, tightness: number] {
  switch (term.op) {
    case "named":
    case "base":
      return [term.name, ATOM];
    case "computed":
      return [term.program.name, ATOM];
    case "empty":
      return ["0", ATOM];
    case "identity":
      return [`[${printTerm(term.operand)}]`, ATOM];
    case "domain":
    case "range":
      return [`${term.op}(${printTerm(term.operand)})`, ATOM];
    case "complement":
      return [`~${operand(term.operand, ATOM)}`, INFIX.product[1]];
    case "inverse":
      return [`${operand(term.operand, ATOM)}^-1`, AFFIX];
    case "closure":
      return [`${operand(term.operand, ATOM)}+`, AFFIX];
    default:
      return spellInfix(term);
  }
}

function spellInfix({ op, left, right }: Extract<Term, { left: Term }>): readonly [string, number] {
  if (op === "union" && right.op === "base" && right.name === "id") {
    return [left.op === "closure" ? `${operand(left.operand, ATOM)}*` : `${operand(left, ATOM)}?`, AFFIX];
  }
  const [sign, tightness] = INFIX[op];
  // Few readers know how `;`, `\`, `&` and `*` bind among themselves, so a mixture gets brackets.
  const inner = (term: Term, chains: boolean): string =>
    operand(term, op === "union" || (chains && term.op === op) ? tightness : AFFIX);
  return [inner(left, true) + sign + inner(right, op !== "difference"), tightness];
}
