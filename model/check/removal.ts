import type { Axiom, Model } from "../model.js";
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
 * True if an allowed execution is still allowed without some of its reads and fences. A turn of a loop that only
 * waited can then be left out. False means only that the model's shape does not show it.
 */
export function survivesRemoval(model: Model): boolean {
  return axiomsSurvivingRemoval(model) === model.axioms;
}

const survivors = new WeakMap<Model, readonly Axiom[]>();

/** The axioms of which that is true: the model's own list, if it is true of all. */
export function axiomsSurvivingRemoval(model: Model): readonly Axiom[] {
  const known = survivors.get(model);
  if (known) return known;
  const circuit = circuitOf(model);
  const shapes = new Map<Gate, Shape>();
  const shapeOf = (gate: Gate): Shape => {
    const shape = shapes.get(gate) ?? analyse(gate, shapeOf);
    shapes.set(gate, shape);
    return shape;
  };
  const survives = ({ role, negated, term }: Axiom): boolean =>
    role !== "require" || (!negated && shapeOf(circuit.gateOf(term)).change !== MAY_GROW);
  const axioms = model.axioms.every(survives) ? model.axioms : model.axioms.filter(survives);
  survivors.set(model, axioms);
  return axioms;
}

function shape(change: number, fromWrites = false, toWrites = fromWrites): Shape {
  return { change, fromWrites, toWrites };
}

function analyse(gate: Gate, shapeOf: (gate: Gate) => Shape): Shape {
  const { op, name } = gate;
  if (op === "empty") return shape(STAYS, true);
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
      if (gate.left.name === `pick-${gate.right.name}`) return left;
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
