// Proves that a gate holds every edge of some pattern, such as `ctrl; [W]`, in every execution. It evaluates the gate
// on the pattern's two or three events in Kleene's logic, where all that the pattern leaves open is unknown.
import type { Gate } from "./gate.js";

const NO = 0;
const MAYBE = 1;
const YES = 2;

/** Some events of one core, each of a later instruction than the one before. */
interface Pattern {
  /** For each event `R`, `W`, or `M` for either. */
  readonly kinds: string;
  /** Base relations that do, or do not, go from the first event to the second. */
  readonly edges?: Readonly<Record<string, boolean>>;
  /** A tag that the last event has. */
  readonly tag?: string;
  readonly roles?: readonly Role[];
}

/** What an access is to: data; a tag, as for LDG or STG; or a tag, for a check. Only such a read is implicit. */
export type Role = "data" | "tag" | "check";

/** All the roles that these events can have together. With `sharesPlace`, the first two touch the same bytes. */
export function rolesOf(kinds: string, sharesPlace: boolean): Role[][] {
  const optionsOf = (kind: string): Role[] => (kind === "W" ? ["data", "tag"] : ["data", "tag", "check"]);
  const all = [...kinds].reduce(
    (lists: Role[][], kind) => lists.flatMap((list) => optionsOf(kind).map((role) => [...list, role])),
    [[]],
  );
  return all.filter(([first, second]) => !sharesPlace || (first === "data") === (second === "data"));
}

/** Whether the gate surely relates the pattern's first event to its last. */
export function covers(gate: Gate, { kinds, edges = {}, tag, roles }: Pattern): boolean {
  const known = new Map<number, number>();
  const certainly = (holds: boolean): number => (holds ? YES : NO);

  /** Never `NO`, since events outside the pattern may supply a path. */
  function chain(first: Gate, second: Gate, from: number, to: number): number {
    for (let middle = from; middle <= to; middle++) {
      if (truth(first, from, middle) === YES && truth(second, middle, to) === YES) return YES;
    }
    return MAYBE;
  }

  function base({ name, sort }: Gate, from: number, to: number): number {
    if (sort === "set") {
      if (name === "R" || name === "W") return kinds[from] === "M" ? MAYBE : certainly(kinds[from] === name);
      if (roles && name === "T") return certainly(roles[from] !== "data");
      if (roles && name === "NExp") return certainly(roles[from] === "check");
      if (name === tag && from === kinds.length - 1) return YES;
      return name === "_" ? YES : name === "F" || name === "IW" ? NO : MAYBE;
    }
    if (from === 0 && to === 1 && name in edges) return certainly(edges[name]);
    if (name === "int" || name === "ext") return certainly(name === "int");
    if (name === "id" || name === "sm" || name === "same-instance") return certainly(from === to);
    return name === "po" ? certainly(from < to) : MAYBE;
  }

  /** For a set, `from` and `to` are the same event. */
  function compute(gate: Gate, from: number, to: number): number {
    const { left, right } = gate;
    switch (gate.op) {
      case "base":
        return base(gate, from, to);
      case "empty":
        return NO;
      case "union":
        return truth(left, from, to) === YES ? YES : Math.max(truth(left, from, to), truth(right, from, to));
      case "intersection":
        return Math.min(truth(left, from, to), truth(right, from, to));
      case "difference":
        return Math.min(truth(left, from, to), YES - truth(right, from, to));
      case "complement":
        return YES - truth(left, from, to);
      case "inverse":
        return truth(left, to, from);
      case "identity":
        return from === to ? truth(left, from, from) : NO;
      case "product":
        return Math.min(truth(left, from, from), truth(right, to, to));
      case "from":
        return Math.min(truth(left, from, from), truth(right, from, to));
      case "to":
        return Math.min(truth(left, to, to), truth(right, from, to));
      case "sequence":
        return chain(left, right, from, to);
      case "closure":
        return truth(left, from, to) === YES ? YES : chain(left, left, from, to);
      default:
        return MAYBE;
    }
  }

  function truth(gate: Gate, from: number, to: number): number {
    const key = (gate.id * kinds.length + from) * kinds.length + to;
    if (!known.has(key)) known.set(key, compute(gate, from, to));
    return known.get(key) as number;
  }

  return truth(gate, 0, kinds.length - 1) === YES;
}

/** A model may order data, tags and checks in separate clauses, so each case is proved by itself. */
export function alwaysCovers(gate: Gate, pattern: Pattern): boolean {
  if (covers(gate, pattern)) return true;
  return rolesOf(pattern.kinds, pattern.edges?.loc === true).every((roles) => covers(gate, { ...pattern, roles }));
}
