import type { Execution, ExecutionEvent } from "../../executor/execution.js";
import { operandsOf, unnamed } from "../../model/cat/print.js";
import type { Term } from "../../model/model.js";
import { kindsWithTag } from "./events.js";
import type { CycleEdge, NearMiss } from "./explanation.js";
import { isBase } from "./guards.js";
import type { Relations } from "./relations.js";

/** The clauses of `order`, of the forms `[S]; po; [T]` and `[S]; po; [F]; po; [T]`, that fail the pair by one guard. */
export function nearMissesOf(relations: Relations, order: Term, { from, to }: CycleEdge): NearMiss[] {
  const visited = new Set<Term>();

  function collect(term: Term, clauses: readonly string[]): NearMiss[] {
    if (visited.has(term)) return [];
    visited.add(term);
    switch (term.op) {
      case "named":
        return term.standard ? [] : collect(term.body, [...clauses, term.name]);
      case "closure":
        return collect(term.operand, clauses);
      case "union":
        return [...collect(term.left, clauses), ...collect(term.right, clauses)];
      case "intersection":
        if (relations.holds(term.left, from, to)) return collect(term.right, clauses);
        return relations.holds(term.right, from, to) ? collect(term.left, clauses) : [];
      case "difference":
        return relations.holds(term.right, from, to) ? [] : collect(term.left, clauses);
      case "sequence": {
        const factors = operandsOf(term, "sequence");
        const miss = missOf(relations, factors, from, to);
        if (miss) return [{ clauses, term, ...miss }];
        const first = factors.findIndex((factor) => !relations.holds(factor, from, from));
        const last = factors.findLastIndex((factor) => !relations.holds(factor, to, to));
        return first >= 0 && first === last ? collect(factors[first], clauses) : [];
      }
      default:
        return [];
    }
  }

  return collect(order, []);
}

function missOf(
  relations: Relations,
  factors: readonly Term[],
  from: number,
  to: number,
): Pick<NearMiss, "needs" | "set"> | undefined {
  const stops: Term[][] = [[]];
  for (const factor of factors.map(unnamed)) {
    if (factor.op === "identity") stops[stops.length - 1].push(factor.operand);
    else if (isBase(factor, "po")) stops.push([]);
    else return undefined;
  }
  if (stops.length !== 2 && (stops.length !== 3 || stops[1].length !== 1)) return undefined;
  const failing = (needs: NearMiss["needs"], sets: readonly Term[], event: number): Pick<NearMiss, "needs" | "set">[] =>
    sets.filter((set) => !relations.holds(set, event, event)).map((set) => ({ needs, set }));
  const misses = [...failing("from", stops[0], from), ...failing("to", stops[stops.length - 1], to)];
  if (stops.length === 3) misses.push({ needs: "between", set: stops[1][0] });
  if (misses.length !== 1) return undefined;
  return tagsFor(relations.execution, { from, to }, misses[0]).length > 0 ? misses[0] : undefined;
}

/** The tags, such as `A` or `DMB.SY`, each of which would supply what a near miss needs. */
export function tagsFor(
  { events }: Execution,
  pair: Pick<CycleEdge, "from" | "to">,
  { needs, set }: Pick<NearMiss, "needs" | "set">,
): string[] {
  // No instruction reads or writes a tag with an ordering of its own.
  if (needs !== "between" && events[pair[needs]].tags.includes("T")) return [];
  const kind: ExecutionEvent["kind"] = needs === "between" ? "fence" : events[pair[needs]].kind;
  return tagsIn(set).filter((tag) => kindsWithTag(tag).includes(kind));
}

function tagsIn(set: Term): string[] {
  const sets = new Set([unnamed(set)]);
  for (const each of sets) {
    if (each.op === "union") sets.add(unnamed(each.left)).add(unnamed(each.right));
  }
  return [...sets].flatMap((each) => (each.op === "base" ? [each.name] : []));
}
