// What a gate's shape says about an execution that is still growing, by events at the ends of its threads.
import { CORE_RELATIONS, STATIC_RELATIONS } from "../vocabulary.js";
import type { Circuit } from "./circuit.js";
import { FIXED, type Gate } from "./gate.js";

/**
 * Each class includes those above it.
 * `PAIRWISE`: for two events of one thread, the thread's events up to the later one say whether they are related.
 * `LOCAL`: besides, every edge stays in a thread and ends no earlier than the access that it starts at. So when an
 * access is added, all edges into it are known for good. For a set: it is then known whether the access belongs.
 * `IN_ACCESS`: besides, every edge stays in one access.
 */
const GLOBAL = 0;
const PAIRWISE = 1;
const LOCAL = 2;
const IN_ACCESS = 3;

function memoised<T>(compute: (gate: Gate) => T): (gate: Gate) => T {
  const known = new WeakMap<Gate, T>();
  return (gate) => {
    if (!known.has(gate)) known.set(gate, compute(gate));
    return known.get(gate) as T;
  };
}

const localityOf: (gate: Gate) => number = memoised((gate) => {
  const { op, name } = gate;
  if (op === "empty") return IN_ACCESS;
  if (op === "solution" || op === "variable" || op === "domain" || op === "inverse") return GLOBAL;
  if (op === "computed" || STATIC_RELATIONS.includes(name)) return GLOBAL;
  if (op === "base") {
    if (gate.trend !== FIXED) return GLOBAL;
    if (gate.sort === "set" || name === "id" || name === "sm") return IN_ACCESS;
    return name === "po" || (CORE_RELATIONS as readonly string[]).includes(name) ? LOCAL : PAIRWISE;
  }
  const left = localityOf(gate.left);
  const right = localityOf(gate.right);
  const least = Math.min(left, right);
  if (least === GLOBAL) return GLOBAL;
  if (gate.sort === "set") return least >= LOCAL ? IN_ACCESS : GLOBAL;
  if (op === "intersection") return Math.max(left, right);
  if (op === "difference") return left;
  if (op === "complement" || op === "product") return PAIRWISE;
  if (op === "sequence" || op === "closure") return least >= LOCAL ? least : GLOBAL;
  return least;
});

export const isLocal = (gate: Gate): boolean => localityOf(gate) >= LOCAL;
export const staysInAccess = (gate: Gate): boolean => localityOf(gate) === IN_ACCESS;

/** A local gate whose value lies within this one's. It is the gate itself if that is local. */
export function localPartOf(circuit: Circuit, gate: Gate, parts = new Map<Gate, Gate>()): Gate {
  if (isLocal(gate)) return gate;
  const known = parts.get(gate);
  if (known) return known;
  const partOf = (operand: Gate): Gate => localPartOf(circuit, operand, parts);
  const { op, left, right } = gate;
  let part = circuit.empty(gate.sort);
  if (op === "closure" || op === "identity" || op === "range") part = circuit.unary(op, partOf(left));
  else if (op === "union" || op === "intersection" || op === "sequence" || op === "from" || op === "to")
    part = circuit.binary(op, partOf(left), partOf(right));
  parts.set(gate, part);
  return part;
}

/** Among the events that are there already, a gate's value stays as it is, only grows, or may lose members. */
const MAY_SHRINK = 0;
const GROWS = 1;
const STAYS = 2;

const growthOf: (gate: Gate) => number = memoised((gate) => {
  const { op } = gate;
  if (isLocal(gate)) return STAYS;
  if (op === "base") return gate.trend === FIXED ? STAYS : GROWS;
  if (op === "computed") return MAY_SHRINK;
  if (op === "variable") return GROWS;
  if (op === "solution") return Math.min(GROWS, ...(gate.recursion?.bodies ?? []).map(growthOf));
  const left = growthOf(gate.left);
  const right = growthOf(gate.right);
  if (op === "difference") return right === STAYS ? left : MAY_SHRINK;
  if (op === "complement") return left === STAYS ? STAYS : MAY_SHRINK;
  const passesThrough = op === "sequence" || op === "closure" || op === "domain" || op === "range";
  return Math.min(left, right, passesThrough ? GROWS : STAYS);
});

/** True if no later event, and no later choice of rf or co, can take a member from the gate's value. */
export const onlyGrows = (gate: Gate): boolean => growthOf(gate) >= GROWS;
