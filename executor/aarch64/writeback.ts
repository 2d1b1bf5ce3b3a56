import type { Model, Term } from "../../model/model.js";
import { shippedModel } from "../../model/shipped.js";
import type { RunOptions } from "../options.js";
import type { Code } from "./code.js";

/**
 * In these models, a failing CAS that acquires adds no state by writing the old value back, unless a reservation is
 * held. Take the write away and let its readers read what the CAS did. A reader on another core was ordered after that
 * write already, through the one taken away; a reader on the same core was too, through the acquire.
 * It is not so in every model: reading a write-back may escape a release that reading the original would not.
 */
const PROVEN_MODELS = ["arm", "arm-rcsc", "sc", "tso"];

/** Whether to leave such writes out. A turn of a spin lock's loop then writes nothing, and is seen only to wait. */
export function omitsWriteBacks(code: Code, { model, without }: RunOptions): boolean {
  if (code.loopHeads.size === 0 || without?.includes("waiting")) return false;
  if (!code.statements.some((statement) => statement?.instruction.kind.startsWith("cas"))) return false;
  return model === undefined || PROVEN_MODELS.some((name) => sameAxioms(shippedModel(name), model));
}

/** Names do not matter, so a copy of a shipped model passes. */
function sameAxioms(shipped: Model, { axioms }: Model): boolean {
  if (shipped.axioms.length !== axioms.length) return false;
  return shipped.axioms.every(({ check, negated, role, term }, i) => {
    const other = axioms[i];
    return check === other.check && negated === other.negated && role === other.role && sameTerm(term, other.term);
  });
}

/** `shipped` has no recursion, so this ends. */
function sameTerm(shipped: Term, other: Term): boolean {
  if (shipped.op !== other.op) return false;
  if ("body" in shipped && "body" in other) return sameTerm(shipped.body, other.body);
  if ("operand" in shipped && "operand" in other) return sameTerm(shipped.operand, other.operand);
  if ("left" in shipped && "left" in other)
    return sameTerm(shipped.left, other.left) && sameTerm(shipped.right, other.right);
  return shipped.op === "empty" || ("name" in shipped && "name" in other && shipped.name === other.name);
}
