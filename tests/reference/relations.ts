// The plainest reading of cat that is quick enough: a relation is a list of rows of bits, and a set is a diagonal one.

export const pair = (from, to) => `${from},${to}`;
const bit = (event) => 1n << BigInt(event);
const has = (relation, from, to) => (relation[from] & bit(to)) !== 0n;

export function relationOf(size, related) {
  return Array.from({ length: size }, (_, from) => {
    let row = 0n;
    for (let to = 0; to < size; to++) if (related(from, to)) row |= bit(to);
    return row;
  });
}

export const pairsOf = (relation) =>
  relation.flatMap((_, from) => relation.flatMap((_, to) => (has(relation, from, to) ? [pair(from, to)] : [])));

const areEqual = (first, second) => first.every((row, i) => row === second[i]);

function sequence(first, second) {
  return first.map((row) => {
    let image = 0n;
    for (let rest = row, middle = 0; rest !== 0n; rest >>= 1n, middle++) if (rest & 1n) image |= second[middle];
    return image;
  });
}

function closure(relation) {
  const longer = sequence(relation, relation).map((row, i) => row | relation[i]);
  return areEqual(longer, relation) ? relation : closure(longer);
}

function apply(term, size, operand) {
  if (term.op === "empty") return Array(size).fill(0n);
  const left = operand(term.left ?? term.operand);
  const right = term.right && operand(term.right);
  switch (term.op) {
    case "union":
      return left.map((row, i) => row | right[i]);
    case "intersection":
      return left.map((row, i) => row & right[i]);
    case "difference":
      return left.map((row, i) => row & ~right[i]);
    case "sequence":
      return sequence(left, right);
    case "product":
      return relationOf(size, (a, b) => has(left, a, a) && has(right, b, b));
    case "complement":
      return relationOf(size, (a, b) => (term.sort === "relation" || a === b) && !has(left, a, b));
    case "inverse":
      return relationOf(size, (a, b) => has(left, b, a));
    case "closure":
      return closure(left);
    case "identity":
      return left;
    case "domain":
      return left.map((row, i) => (row === 0n ? row : bit(i)));
    case "range":
      return left.map((_, i) => left.reduce((all, row) => all | row) & bit(i));
  }
}

const choiceFree = new WeakMap();

/** Whether rf, co and fr have no part in the term, so that its value can be kept from one candidate to the next. */
function isChoiceFree(term) {
  if (!choiceFree.has(term)) {
    const parts = [term.left, term.right, term.operand, term.body].filter(Boolean);
    const isChosen = term.op === "base" && ["rf", "co", "fr"].includes(term.name);
    choiceFree.set(term, !isChosen && !term.recursive && parts.every(isChoiceFree));
  }
  return choiceFree.get(term);
}

/** `base` gives the base sets and relations by name; `solving` holds the recursive names met on the way here. */
export function evaluator(size, base, kept = new Map(), solving = new Map()) {
  const varying = new Map(solving);
  const evaluate = (term) => {
    const values = isChoiceFree(term) ? kept : varying;
    if (!values.has(term)) values.set(term, compute(term));
    return values.get(term);
  };
  const compute = (term) => {
    if (term.op === "base") return base(term.name);
    if (term.op !== "named") return apply(term, size, evaluate);
    if (!term.recursive) return evaluate(term.body);
    for (let value = Array(size).fill(0n); ; ) {
      const next = evaluator(size, base, kept, new Map([...solving, [term, value]]))(term.body);
      if (areEqual(next, value)) return value;
      value = next;
    }
  };
  return evaluate;
}

export function passes(axiom, evaluate) {
  const value = evaluate(axiom.term);
  const loops = (relation) => relation.some((_, event) => has(relation, event, event));
  const fails =
    axiom.check === "empty"
      ? value.some((row) => row !== 0n)
      : loops(axiom.check === "acyclic" ? closure(value) : value);
  return fails === axiom.negated;
}
