import type { BinaryOperator, Sort, Term, UnaryOperator } from "../model.js";
import type { AffixOperator, InfixOperator } from "./syntax.js";

const IDENTITY: Term = { op: "base", sort: "relation", name: "id" };

/** The sort that an operator's operands must have. The others take either, and keep it. */
export const OPERAND_SORTS: Readonly<Record<"affix" | "infix", Readonly<Record<string, Sort | undefined>>>> = {
  affix: { "+": "relation", "*": "relation", "?": "relation", "^-1": "relation", "[]": "set" },
  infix: { ";": "relation", "*": "set" },
};

const BINARY: Readonly<Record<InfixOperator, BinaryOperator>> = {
  "|": "union",
  "&": "intersection",
  "\\": "difference",
  ";": "sequence",
  "*": "product",
};

function relation(op: UnaryOperator, operand: Term): Term {
  return { op, sort: "relation", operand };
}

export function affixTerm(operator: AffixOperator, operand: Term): Term {
  switch (operator) {
    case "~":
      return { op: "complement", sort: operand.sort, operand };
    case "+":
      return relation("closure", operand);
    case "*":
      return infixTerm("|", [relation("closure", operand), IDENTITY]);
    case "?":
      return infixTerm("|", [operand, IDENTITY]);
    case "^-1":
      return relation("inverse", operand);
    case "[]":
      return relation("identity", operand);
  }
}

/** Builds a balanced tree, so that a long chain is not a deep term. */
export function infixTerm(operator: InfixOperator, operands: readonly Term[]): Term {
  if (operands.length === 1) return operands[0];
  const half = Math.ceil(operands.length / 2);
  const left = infixTerm(operator, operands.slice(0, half));
  // a \ b \ c \ d is (a \ b) \ (c | d).
  const right = infixTerm(operator === "\\" ? "|" : operator, operands.slice(half));
  return { op: BINARY[operator], sort: operator === "*" ? "relation" : left.sort, left, right };
}
