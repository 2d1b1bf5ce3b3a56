import type { Model } from "../model.js";
import { DEPENDENCIES } from "../vocabulary.js";
import type { Gate } from "./gate.js";
import { circuitOf } from "./plan.js";

/** What becomes of a gate's value, among the events that remain, when reads and fences are taken out of an execution. */
const MAY_GROW = 0;
const MAY_SHRINK = 1;
const STAYS = 2;

interface Shape {
  readonly change: number;
  /** Whether all its edges start, or end, at writes. For a set, both say whether it holds only writes. */
  readonly fromWrites: boolean;
  readonly toWrites: boolean;
}

function isDependency(name: string): boolean {
  return DEPENDENCIES.some((dependency) => name === dependency || name === `pick-${dependency}`);
}

/**
 * True if an allowed execution is still allowed without some of its reads and fences. A spin iteration can then be
 * left out. False means only that the model's shape does not show it.
 */
export function survivesRemoval(model: Model): boolean {
  // Without a turn, later instructions would read their registers from other writes.
  if (model.intrinsics) return false;
  const circuit = circuitOf(model);
  return model.axioms.every(
    ({ role, negated, term }) => role !== "require" || (!negated && cannotGrow(circuit.gateOf(term))),
  );
}

/** True if taking reads and fences out of an execution adds nothing to the gate's value. */
export function cannotGrow(gate: Gate): boolean {
  return shapeOf(gate).change !== MAY_GROW;
}

const shapes = new WeakMap<Gate, Shape>();

function shapeOf(gate: Gate): Shape {
  const known = shapes.get(gate) ?? analyse(gate);
  shapes.set(gate, known);
  return known;
}

function shape(change: number, fromWrites = false, toWrites = fromWrites): Shape {
  return { change, fromWrites, toWrites };
}

/** Whether the two are `pick-addr` and `addr`, say, perhaps both into one set that stays as it is. */
function isMerePick(picked: Gate, plain: Gate): boolean {
  const shareTargets = picked.op === "to" && plain.op === "to" && picked.left === plain.left;
  if (shareTargets) return shapeOf(plain.left).change === STAYS && isMerePick(picked.right, plain.right);
  return picked.name === `pick-${plain.name}`;
}

function analyse(gate: Gate): Shape {
  const { op, name } = gate;
  if (op === "empty") return shape(STAYS, true);
  if (op === "computed") return shape(MAY_GROW);
  if (op === "variable") return shape(MAY_SHRINK);
  if (op === "solution") {
    return shape(Math.min(MAY_SHRINK, ...(gate.recursion?.bodies ?? []).map((body) => shapeOf(body).change)));
  }
  if (op === "base") {
    const writes = name === "W" || name === "IW" || name === "co";
    return shape(isDependency(name) ? MAY_SHRINK : STAYS, writes || name === "rf", writes || name === "fr");
  }
  const left = shapeOf(gate.left);
  const right = shapeOf(gate.right);
  const change = Math.min(left.change, right.change);
  // A path through a removed event is lost, but no write is removed.
  const through = (writes: boolean): number => (writes ? change : Math.min(change, MAY_SHRINK));
  switch (op) {
    case "union":
      return shape(change, left.fromWrites && right.fromWrites, left.toWrites && right.toWrites);
    case "intersection":
      return shape(change, left.fromWrites || right.fromWrites, left.toWrites || right.toWrites);
    case "difference":
      // No turn is left out that could weaken a dependency to a mere pick.
      if (isMerePick(gate.left, gate.right)) return left;
      return { ...left, change: right.change === STAYS ? left.change : MAY_GROW };
    case "complement":
      return shape(change === STAYS ? STAYS : MAY_GROW);
    case "product":
    case "identity":
      return shape(change, left.fromWrites, right.toWrites);
    case "from":
      return shape(change, left.fromWrites || right.fromWrites, right.toWrites);
    case "to":
      return shape(change, right.fromWrites, left.toWrites || right.toWrites);
    case "inverse":
      return shape(change, left.toWrites, left.fromWrites);
    case "sequence":
    case "closure":
      return shape(through(left.toWrites || right.fromWrites), left.fromWrites, right.toWrites);
    case "domain":
      return shape(through(left.toWrites), left.fromWrites);
    case "range":
      return shape(through(left.fromWrites), left.toWrites);
  }
}
