// Recognises the axioms which say that no write comes between the halves of a read-modify-write.
import { COMMUNICATION, type Communication } from "../vocabulary.js";
import type { Circuit } from "./circuit.js";
import { scopeOf } from "./edges.js";
import type { Gate } from "./gate.js";
import type { Lineariser } from "./linear.js";
import { isLocal } from "./locality.js";

/** `empty pairs & (fr; co)`, each in its scope. */
export interface Atomicity {
  readonly pairs: Gate;
  readonly frScope: number;
  readonly coScope: number;
}

export function atomicityOf(lineariser: Lineariser, { op, left, right }: Gate): Atomicity | undefined {
  if (op !== "intersection" || !isLocal(left) || right.op !== "sequence") return undefined;
  const bareScope = (gate: Gate, relation: Communication): number | undefined => {
    const { fixed, terms, exact } = lineariser.formOf(gate);
    if (!exact || terms.length !== 1 || fixed.some((part) => part.op !== "empty")) return undefined;
    const [term] = terms;
    return COMMUNICATION[term.relation] === relation && !term.before && !term.after ? scopeOf(term.mask) : undefined;
  };
  const frScope = bareScope(right.left, "fr");
  const coScope = bareScope(right.right, "co");
  return frScope && coScope ? { pairs: left, frScope, coScope } : undefined;
}

/**
 * A part of `empty (pairs & (fr; co)) \ (… & (fri; coi))`, which excuses a pair if its own core writes in between.
 * Provided that fri and coi agree with po, only a pair with such a write between its halves in po can be excused.
 */
export function unexcusedAtomicityOf(circuit: Circuit, lineariser: Lineariser, gate: Gate): Atomicity | undefined {
  const whole = gate.op === "difference" && isOwnWriteBetween(gate.right) && atomicityOf(lineariser, gate.left);
  if (!whole) return undefined;
  const later = circuit.binary("intersection", circuit.base("po"), circuit.base("loc"));
  const around = circuit.binary("sequence", circuit.binary("to", circuit.base("W", "set"), later), later);
  return { ...whole, pairs: circuit.binary("difference", whole.pairs, around) };
}

/** Whether the gate lies within `fri; coi`. */
function isOwnWriteBetween(gate: Gate): boolean {
  return narrows(gate, ({ op, left, right }) => op === "sequence" && isOwn(left, "fr") && isOwn(right, "co"));
}

function isOwn(gate: Gate, relation: Communication): boolean {
  return narrows(gate, ({ name }) => name === relation) && narrows(gate, ({ name }) => name === "int");
}

/** Whether the gate only takes edges away from one that `isSought`. */
function narrows(gate: Gate, isSought: (gate: Gate) => boolean): boolean {
  const { op, left, right } = gate;
  if (isSought(gate)) return true;
  if (op === "intersection") return narrows(left, isSought) || narrows(right, isSought);
  if (op === "from" || op === "to") return narrows(right, isSought);
  return op === "difference" && narrows(left, isSought);
}
