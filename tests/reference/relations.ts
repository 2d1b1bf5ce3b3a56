// The plainest possible reading of cat: a relation is a set of "from,to" strings, and a set is a diagonal relation.

export const pair = (from, to) => `${from},${to}`;
const ends = (relation) => [...relation].map((edge) => edge.split(",").map(Number));

export function relationOf(size, related) {
  const relation = new Set();
  for (let a = 0; a < size; a++) for (let b = 0; b < size; b++) if (related(a, b)) relation.add(pair(a, b));
  return relation;
}

function sequence(first, second) {
  const onward = new Map();
  for (const [from, to] of ends(second)) onward.set(from, [...(onward.get(from) ?? []), to]);
  return new Set(ends(first).flatMap(([from, middle]) => (onward.get(middle) ?? []).map((to) => pair(from, to))));
}

function closure(relation) {
  const longer = new Set([...relation, ...sequence(relation, relation)]);
  return longer.size === relation.size ? relation : closure(longer);
}

function apply(term, size, operand) {
  switch (term.op) {
    case "empty":
      return new Set();
    case "union":
      return new Set([...operand(term.left), ...operand(term.right)]);
    case "intersection":
    case "difference": {
      const right = operand(term.right);
      return new Set([...operand(term.left)].filter((edge) => right.has(edge) === (term.op === "intersection")));
    }
    case "sequence":
      return sequence(operand(term.left), operand(term.right));
    case "product": {
      const [left, right] = [operand(term.left), operand(term.right)];
      return relationOf(size, (a, b) => left.has(pair(a, a)) && right.has(pair(b, b)));
    }
    case "complement": {
      const inner = operand(term.operand);
      return relationOf(size, (a, b) => (term.sort === "relation" || a === b) && !inner.has(pair(a, b)));
    }
    case "inverse":
      return new Set(ends(operand(term.operand)).map(([from, to]) => pair(to, from)));
    case "closure":
      return closure(operand(term.operand));
    case "identity":
      return operand(term.operand);
    case "domain":
      return new Set(ends(operand(term.operand)).map(([from]) => pair(from, from)));
    case "range":
      return new Set(ends(operand(term.operand)).map(([, to]) => pair(to, to)));
  }
}

/** `base` gives the base sets and relations by name; `solving` holds the recursive names met on the way here. */
export function evaluator(size, base, solving = new Map()) {
  const values = new Map(solving);
  const evaluate = (term) => {
    if (!values.has(term)) values.set(term, compute(term));
    return values.get(term);
  };
  const compute = (term) => {
    if (term.op === "base") return base(term.name);
    if (term.op !== "named") return apply(term, size, evaluate);
    if (!term.recursive) return evaluate(term.body);
    for (let value = new Set(); ; ) {
      const next = evaluator(size, base, new Map([...solving, [term, value]]))(term.body);
      if (next.size === value.size) return value;
      value = next;
    }
  };
  return evaluate;
}

export function passes(axiom, evaluate) {
  const value = evaluate(axiom.term);
  const loops = (relation) => ends(relation).some(([from, to]) => from === to);
  const fails = axiom.check === "empty" ? value.size > 0 : loops(axiom.check === "acyclic" ? closure(value) : value);
  return fails === axiom.negated;
}
