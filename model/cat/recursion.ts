import type { LitmusError, Position } from "../../litmus/diagnostic.js";
import { termsUnder } from "../check/recursion.js";
import type { NamedTerm, Sort, Term } from "../model.js";
import {
  type Deferred,
  extend,
  extendRecursively,
  isTerm,
  type Meaning,
  NOTHING,
  type Scope,
  type Unit,
} from "./meaning.js";
import type { Binding, CatExpression } from "./syntax.js";

/** What a recursion needs of the elaborator that meets it. */
interface Elaborator {
  readonly unit: Unit;
  openRecursions: number;
  evaluate(expression: CatExpression, scope: Scope): Meaning;
  term(meaning: Meaning, sort: Sort, user: string, expression: CatExpression): Term;
  defer(task: CatExpression, scope: Scope): Deferred;
  setHeight(group: readonly Term[], bodies: readonly Term[]): void;
  error(at: Position, message: string): LitmusError;
}

type Unfinished = { -readonly [Key in keyof NamedTerm]: NamedTerm[Key] };

/** `let rec`, of functions or else of sets and relations. */
export function defineRecursively(elaborator: Elaborator, bindings: readonly Binding[], scope: Scope): Scope {
  const tuple = bindings.find(({ pattern }) => pattern.length !== 1);
  if (tuple) throw elaborator.error(tuple.at, "`let rec` defines one name at a time; join them with `and`");
  const { unit } = elaborator;
  const functions = bindings.flatMap(({ pattern: [name], value }) =>
    value.kind === "function"
      ? { op: "function" as const, name, pattern: value.pattern, body: value.body, scope, unit }
      : [],
  );
  if (functions.length === bindings.length) return extendRecursively(scope, functions);
  if (functions.length > 0)
    throw elaborator.error(bindings[0].at, "one `let rec` cannot define both functions and values");
  const names = bindings.map(({ pattern }) => pattern[0]);
  elaborator.openRecursions++;
  let group: readonly Meaning[] | undefined;
  try {
    group = fixedPoint(elaborator, bindings, names, scope);
  } finally {
    elaborator.openRecursions--;
  }
  const definitions = { recursive: true, bindings };
  group ??= bindings.map(({ pattern: [name], at }) => ({
    ...elaborator.defer({ kind: "let", definitions, body: { kind: "name", name, at }, at }, scope),
    name,
  }));
  return extend(scope, names, group);
}

/** Nothing if the names feed what only an execution can work out. */
function fixedPoint(
  elaborator: Elaborator,
  bindings: readonly Binding[],
  names: readonly string[],
  scope: Scope,
): NamedTerm[] | undefined {
  const group = inferSorts(elaborator, bindings, names, scope).map(
    (sort, i): Unfinished => ({
      op: "named",
      sort,
      name: names[i],
      recursive: true,
      standard: false,
      body: NOTHING[sort],
    }),
  );
  const inner = extend(scope, names, group);
  const meanings = bindings.map(({ value }) => elaborator.evaluate(value, inner));
  if (meanings.some(({ op }) => op === "deferred")) return undefined;
  const bodies = meanings.map((meaning, i) => elaborator.term(meaning, group[i].sort, names[i], bindings[i].value));
  const computed = [...termsUnder(bodies)].filter(({ op }) => op === "computed");
  const inputs = termsUnder(computed);
  if (group.some((member) => inputs.has(member))) return undefined;
  for (const [i, member] of group.entries()) {
    const negated = negatedMember(bodies[i], group);
    if (negated) {
      const cause = `${negated.name} is under \`~\` or to the right of \`\\\``;
      throw elaborator.error(bindings[i].at, `the recursion in ${member.name} is not monotone: ${cause}`);
    }
    member.body = bodies[i];
  }
  elaborator.setHeight(group, bodies);
  return group;
}

/** Starts each name as `0`, and goes round until no more of them take a sort. */
function inferSorts(
  elaborator: Elaborator,
  bindings: readonly Binding[],
  names: readonly string[],
  scope: Scope,
): Sort[] {
  const guesses: Meaning[] = bindings.map(() => NOTHING);
  for (let changed = true; changed; ) {
    changed = false;
    for (const [i, { value }] of bindings.entries()) {
      if (guesses[i] !== NOTHING) continue;
      const meaning = elaborator.evaluate(value, extend(scope, names, guesses));
      if (!isTerm(meaning)) continue;
      guesses[i] = NOTHING[meaning.sort];
      changed = true;
    }
  }
  return guesses.map((guess) => (isTerm(guess) ? guess.sort : "relation"));
}

/** How a term moves when one of its parts grows. */
type Direction = "grows" | "shrinks" | "unsure";

const OPPOSITE: Readonly<Record<Direction, Direction>> = { grows: "shrinks", shrinks: "grows", unsure: "unsure" };

/** A member of a `let rec` group whose growth may shrink `body`, so that there need be no least fixed point. */
function negatedMember(body: Term, group: readonly NamedTerm[]): NamedTerm | undefined {
  const seen = { grows: new Set<Term>(), shrinks: new Set<Term>(), unsure: new Set<Term>() };

  function search(term: Term, direction: Direction): NamedTerm | undefined {
    if (term.op === "named" && group.includes(term)) return direction === "grows" ? undefined : term;
    if (seen[direction].has(term)) return undefined;
    seen[direction].add(term);
    if (term.op === "named") {
      // A negated inner fixed point cannot be found together with the outer one.
      return search(term.body, term.recursive && direction === "shrinks" ? "unsure" : direction);
    }
    if ("operand" in term) return search(term.operand, term.op === "complement" ? OPPOSITE[direction] : direction);
    if (!("left" in term)) return undefined;
    return (
      search(term.left, direction) ?? search(term.right, term.op === "difference" ? OPPOSITE[direction] : direction)
    );
  }

  return search(body, "grows");
}
