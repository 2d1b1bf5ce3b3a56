import type { Axiom, Model } from "../model.js";
import { COMMUNICATION } from "../vocabulary.js";
import { isIrreflexive } from "./algebra.js";
import { EMPTY } from "./arena.js";
import { Circuit } from "./circuit.js";
import type { Evaluator } from "./evaluator.js";
import { FIXED, type Gate, RISES, reversed } from "./gate.js";
import { Lineariser, type LinearTerm } from "./linear.js";

export const RF = COMMUNICATION.indexOf("rf");
export const CO = COMMUNICATION.indexOf("co");
export const FR = COMMUNICATION.indexOf("fr");

/** An axiom as a test of one gate: for emptiness, or else for irreflexivity. */
export interface Check {
  readonly axiom: Axiom;
  readonly gate: Gate;
}

/** `acyclic fixed | terms`, with each term's `before` already inverted. */
export interface Acyclicity {
  readonly fixed: Gate;
  readonly terms: readonly LinearTerm[];
}

/** `empty pairs & (fr & frMask; co & coMask)`: no write comes between the halves of a read-modify-write. */
export interface Atomicity {
  readonly pairs: Gate;
  readonly frMask?: Gate;
  readonly coMask?: Gate;
}

/** When each of a model's axioms is checked. */
export interface Plan {
  readonly circuit: Circuit;
  /** Once for each choice of traces. */
  readonly fixed: Check[];
  /** Edge by edge. */
  readonly acyclicities: Acyclicity[];
  readonly atomicities: Atomicity[];
  /** Afresh after each choice: once one of these fails, further choices cannot mend it. */
  readonly monotone: Check[];
  /** On complete executions. */
  readonly final: Check[];
  /** On allowed executions. They forbid nothing. */
  readonly flags: Check[];
}

const circuits = new WeakMap<Model, Circuit>();

export function circuitOf(model: Model): Circuit {
  const circuit = circuits.get(model) ?? new Circuit();
  circuits.set(model, circuit);
  return circuit;
}

export function checkOf(circuit: Circuit, axiom: Axiom): Check {
  const gate = circuit.gateOf(axiom.term);
  return { axiom, gate: axiom.check === "acyclic" ? circuit.unary("closure", gate) : gate };
}

export function passes(evaluator: Evaluator, { axiom, gate }: Check): boolean {
  const value = evaluator.valueOf(gate);
  const holds = value === EMPTY || (axiom.check !== "empty" && isIrreflexive(evaluator.arena, value));
  return holds !== axiom.negated;
}

export function makePlan(model: Model, axioms: readonly Axiom[], pruning: boolean): Plan {
  const circuit = circuitOf(model);
  const lineariser = new Lineariser(circuit);
  const plan: Plan = { circuit, fixed: [], acyclicities: [], atomicities: [], monotone: [], final: [], flags: [] };
  for (const axiom of axioms) {
    const check = checkOf(circuit, axiom);
    const trend = axiom.negated ? reversed(check.gate.trend) : check.gate.trend;
    if (axiom.role !== "require") plan.flags.push(check);
    else if (trend === FIXED) plan.fixed.push(check);
    else if (!pruning) plan.final.push(check);
    else if (!planEdgeByEdge(plan, lineariser, check)) (trend === RISES ? plan.monotone : plan.final).push(check);
  }
  return plan;
}

/** Adds as much of the check as can be kept up edge by edge, and says whether that was all of it. */
function planEdgeByEdge(plan: Plan, lineariser: Lineariser, { axiom, gate }: Check): boolean {
  if (axiom.negated) return false;
  if (axiom.check === "empty") {
    const atomicity = atomicityOf(lineariser, gate);
    if (atomicity) plan.atomicities.push(atomicity);
    return atomicity !== undefined;
  }
  if (gate.op !== "closure") return false;
  const { circuit } = plan;
  const { fixed, terms, exact } = lineariser.cyclesOf(gate);
  const inverted = terms.map(({ relation, mask, before, after }) => {
    return { relation, mask, before: before && circuit.unary("inverse", before), after };
  });
  if (exact || terms.length > 0) plan.acyclicities.push({ fixed: circuit.unionOf(fixed), terms: inverted });
  return exact;
}

function atomicityOf(lineariser: Lineariser, { op, left, right }: Gate): Atomicity | undefined {
  if (op !== "intersection" || left.trend !== FIXED || right.op !== "sequence") return undefined;
  const bareTerm = (gate: Gate, relation: number): LinearTerm | undefined => {
    const { fixed, terms, exact } = lineariser.formOf(gate);
    if (!exact || terms.length !== 1 || fixed.some((part) => part.op !== "empty")) return undefined;
    return terms.find((term) => term.relation === relation && !term.before && !term.after);
  };
  const fr = bareTerm(right.left, FR);
  const co = bareTerm(right.right, CO);
  return fr && co && { pairs: left, frMask: fr.mask, coMask: co.mask };
}
