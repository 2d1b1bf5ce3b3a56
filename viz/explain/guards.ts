import { operandsOf, unnamed } from "../../model/cat/print.js";
import type { Term } from "../../model/model.js";

const EQUIVALENCES: ReadonlySet<string> = new Set(["loc", "int", "ext", "id", "sm", "same-instance"]);

/** Whether a relation, such as `loc` or `W * R`, only selects among the pairs of another and gives no path. */
export function isFilter(term: Term): boolean {
  const bare = unnamed(term);
  if (bare.op === "base") return EQUIVALENCES.has(bare.name);
  return bare.op === "product" || bare.op === "complement" || bare.op === "identity";
}

/** Whether a guard, such as `[M]` or `ext`, says so little that a reader needs no word of it. */
export function isSlight(guard: Term): boolean {
  const bare = unnamed(guard);
  if (bare.op === "base") return bare.name === "ext" || bare.name === "int" || bare.name === "id";
  if (bare.op === "identity") return holdsAllAccesses(bare.operand);
  return bare.op === "product" && holdsAllAccesses(bare.left) && holdsAllAccesses(bare.right);
}

function holdsAllAccesses(set: Term): boolean {
  const names = operandsOf(unnamed(set), "union").map((part) => (part.op === "base" ? part.name : ""));
  return names.includes("_") || (names.includes("R") && names.includes("W"));
}

export function isBase(term: Term, name: string): boolean {
  const bare = unnamed(term);
  return bare.op === "base" && bare.name === name;
}
