import type { Circuit } from "./circuit.js";
import type { Gate } from "./gate.js";
import type { LinearTerm } from "./linear.js";
import { isLocal, localPartOf, staysInAccess } from "./locality.js";

/** A scope is a union of these: edges within a core, and edges between cores. */
export const INTERNAL = 1;
export const EXTERNAL = 2;
export const EVERYWHERE = INTERNAL | EXTERNAL;

/**
 * `before; relation; after`, for the edges of rf, co or fr in some scope. `before` is local and `after` stays in an
 * access, so all that one new edge of the relation adds is known at once, and later events add nothing to it.
 */
export interface EdgeTerm {
  /** An index into `COMMUNICATION`. */
  readonly relation: number;
  readonly scope: number;
  readonly before: Gate;
  readonly after: Gate;
}

/** The pairs in some scope that go from members of all of some sets to members of all of others. */
interface Block {
  readonly scope: number;
  readonly from: readonly Gate[];
  readonly to: readonly Gate[];
}

const MOST_BLOCKS = 64;

/** The scope that a mask on rf, co or fr amounts to, if it says no more than that. */
export function scopeOf(mask: Gate | undefined): number | undefined {
  if (!mask || mask.name === "loc") return EVERYWHERE;
  if (mask.op === "base") return mask.name === "int" ? INTERNAL : mask.name === "ext" ? EXTERNAL : undefined;
  if (mask.op !== "complement" && mask.op !== "union" && mask.op !== "intersection") return undefined;
  const left = scopeOf(mask.left);
  const right = mask.op === "complement" ? left : scopeOf(mask.right);
  if (left === undefined || right === undefined) return undefined;
  return mask.op === "union" ? left | right : mask.op === "intersection" ? left & right : EVERYWHERE & ~left;
}

function blocksOf(mask: Gate | undefined): Block[] | undefined {
  const scope = scopeOf(mask);
  if (!mask || scope !== undefined) return [{ scope: scope ?? EVERYWHERE, from: [], to: [] }];
  if (mask.op === "product") return [{ scope: EVERYWHERE, from: [mask.left], to: [mask.right] }];
  if (mask.op !== "union" && mask.op !== "intersection") return undefined;
  const left = blocksOf(mask.left);
  const right = left && blocksOf(mask.right);
  if (!left || !right || left.length * right.length > MOST_BLOCKS) return undefined;
  if (mask.op === "union") return [...left, ...right];
  return left.flatMap((a) =>
    right.map((b) => ({ scope: a.scope & b.scope, from: [...a.from, ...b.from], to: [...a.to, ...b.to] })),
  );
}

/** Terms that lie within the given ones, and are all of them if `exact`. */
export function edgeTermsOf(circuit: Circuit, linear: readonly LinearTerm[]): { terms: EdgeTerm[]; exact: boolean } {
  const identity = circuit.base("id");
  const terms: EdgeTerm[] = [];
  let exact = true;
  for (const term of linear) {
    const blocks = blocksOf(term.mask);
    exact &&= blocks !== undefined;
    for (const { scope, from, to } of blocks ?? []) {
      const before = from.reduce((gate, set) => circuit.binary("to", set, gate), term.before ?? identity);
      const after = to.reduce((gate, set) => circuit.binary("from", set, gate), term.after ?? identity);
      exact &&= isLocal(before) && staysInAccess(after);
      if (staysInAccess(after))
        terms.push({ relation: term.relation, scope, before: localPartOf(circuit, before), after });
    }
  }
  return { terms, exact };
}
