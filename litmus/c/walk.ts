import type { CExpression, CLoad, CompareExchange, CStatement, CStore, ReadModifyWrite } from "./syntax.js";

export function isAccess(expression: CExpression): expression is CLoad | ReadModifyWrite | CompareExchange {
  return expression.kind === "load" || expression.kind === "update" || expression.kind === "compare-exchange";
}

/** The expressions directly inside an expression or a statement. */
export function operandsOf(node: CExpression | CStatement): readonly CExpression[] {
  switch (node.kind) {
    case "cast":
    case "unary":
      return [node.operand];
    case "binary":
      return [node.left, node.right];
    case "conditional":
      return [node.condition, node.consequent, node.alternative];
    case "load":
      return [node.pointer];
    case "store":
    case "update":
      return [node.pointer, node.value];
    case "compare-exchange":
      return [node.pointer, node.expected, node.value];
    case "assign":
    case "evaluate":
      return [node.value];
    case "if":
    case "while":
    case "do":
      return [node.condition];
    default:
      return [];
  }
}

/** The expression and all that is inside it. */
export function subexpressions(expression: CExpression): CExpression[] {
  return [expression, ...operandsOf(expression).flatMap(subexpressions)];
}

/** The statements and all those inside them, in the order of the text. */
export function substatements(body: readonly CStatement[]): CStatement[] {
  const all: CStatement[] = [];
  const visit = (statement: CStatement): void => {
    all.push(statement);
    if (statement.kind === "if") [...statement.consequent, ...statement.alternative].forEach(visit);
    else if ("body" in statement) statement.body.forEach(visit);
  };
  body.forEach(visit);
  return all;
}

/** Every expression in the statements, at any depth. */
export function expressionsIn(body: readonly CStatement[]): CExpression[] {
  return substatements(body).flatMap(operandsOf).flatMap(subexpressions);
}

export type CAccess = CLoad | CStore | ReadModifyWrite | CompareExchange;

export function accessesIn(body: readonly CStatement[]): CAccess[] {
  const stores = substatements(body).filter((statement) => statement.kind === "store");
  return [...stores, ...expressionsIn(body).filter(isAccess)];
}

/** The names of the locals that the statements may change. */
export function assignedIn(body: readonly CStatement[]): string[] {
  const assigned = substatements(body).flatMap((statement) => (statement.kind === "assign" ? [statement.local] : []));
  const expected = accessesIn(body).flatMap((access) =>
    access.kind === "compare-exchange" && !access.returns ? [access.expected] : [],
  );
  return [...assigned, ...expected].flatMap((variable) => (variable.kind === "local" ? [variable.name] : []));
}
