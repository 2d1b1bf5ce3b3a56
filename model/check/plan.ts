import type { Axiom, Model } from "../model.js";
import { COMMUNICATION, TAGGING_SETS } from "../vocabulary.js";
import { isIrreflexive } from "./algebra.js";
import { EMPTY } from "./arena.js";
import { type Atomicity, atomicityOf, unexcusedAtomicityOf } from "./atomicity.js";
import { Circuit } from "./circuit.js";
import { type EdgeTerm, edgeTermsOf, INTERNAL } from "./edges.js";
import type { Evaluator } from "./evaluator.js";
import type { Gate } from "./gate.js";
import { type Guarantees, guaranteesOf, runsForward } from "./guarantees.js";
import { Lineariser } from "./linear.js";
import { isLocal, localPartOf, onlyGrows } from "./locality.js";

export const RF = COMMUNICATION.indexOf("rf");
export const CO = COMMUNICATION.indexOf("co");
export const FR = COMMUNICATION.indexOf("fr");

/** An axiom as a test of one gate: for emptiness, or else for irreflexivity. */
export interface GateCheck {
  readonly axiom: Axiom;
  readonly gate: Gate;
}

/** `acyclic local | terms` */
export interface Acyclicity {
  readonly local: Gate;
  /** By relation, as in `COMMUNICATION`. Each is an index into `Plan.terms`. */
  readonly terms: readonly (readonly number[])[];
  readonly guarantees: Guarantees;
}

/** When each of a model's axioms is checked. */
export interface Plan {
  readonly circuit: Circuit;
  /** Edge by edge. */
  readonly acyclicities: Acyclicity[];
  readonly terms: EdgeTerm[];
  /** Indices into `terms`, of those that must be irreflexive. */
  readonly irreflexivities: number[];
  readonly atomicities: Atomicity[];
  /** Afresh, now and then: once one of these fails, nothing that is added can mend it. */
  readonly monotone: GateCheck[];
  /** On complete executions. */
  readonly final: GateCheck[];
  /** On allowed executions. They forbid nothing. */
  readonly flags: GateCheck[];
}

const circuits = new WeakMap<Model, Circuit>();

export function circuitOf(model: Model): Circuit {
  const circuit = circuits.get(model) ?? new Circuit(model.meetsTags ? [] : TAGGING_SETS);
  circuits.set(model, circuit);
  return circuit;
}

export function checkOf(circuit: Circuit, axiom: Axiom): GateCheck {
  const gate = circuit.gateOf(axiom.term);
  return { axiom, gate: axiom.check === "acyclic" ? circuit.unary("closure", gate) : gate };
}

export function passes(evaluator: Evaluator, { axiom, gate }: GateCheck): boolean {
  const value = evaluator.valueOf(gate);
  const holds = value === EMPTY || (axiom.check !== "empty" && isIrreflexive(evaluator.arena, value));
  return holds !== axiom.negated;
}

/** Whether an execution that fails the check fails it still when it has grown. */
export function isMonotone({ axiom, gate }: GateCheck): boolean {
  return !axiom.negated && onlyGrows(gate);
}

export function makePlan(model: Model, axioms: readonly Axiom[], edgeByEdge: boolean): Plan {
  const circuit = circuitOf(model);
  const lineariser = new Lineariser(circuit);
  const plan: Plan = {
    circuit,
    acyclicities: [],
    terms: [],
    irreflexivities: [],
    atomicities: [],
    monotone: [],
    final: [],
    flags: [],
  };
  for (const axiom of axioms) {
    const check = checkOf(circuit, axiom);
    // It holds, or stays unraised, in every execution.
    if (check.gate.op === "empty" && axiom.negated === (axiom.role === "flag")) continue;
    if (axiom.role !== "require") plan.flags.push(check);
    else if (!edgeByEdge || !planEdgeByEdge(plan, lineariser, check))
      (isMonotone(check) ? plan.monotone : plan.final).push(check);
  }
  if (keepsProgramOrder(plan, CO) && keepsProgramOrder(plan, FR)) {
    for (const { axiom, gate } of plan.final) {
      const part = axiom.check === "empty" && !axiom.negated && unexcusedAtomicityOf(circuit, lineariser, gate);
      if (part) plan.atomicities.push(part);
    }
  }
  return plan;
}

/** Whether the axioms that are kept up edge by edge forbid an edge of rf, co or fr to an earlier instruction of its core. */
export function keepsProgramOrder({ acyclicities, irreflexivities, terms }: Plan, relation: number): boolean {
  const isForbiddenBy = ({ rf, readThenOverwrite, coherence }: Guarantees): boolean =>
    coherence || (relation === RF && (rf & INTERNAL) !== 0 && readThenOverwrite);
  return (
    acyclicities.some(({ guarantees }) => isForbiddenBy(guarantees)) ||
    runsForward(
      irreflexivities.map((index) => terms[index]),
      COMMUNICATION[relation],
    )
  );
}

/** Adds as much of the check as can be kept up edge by edge, and says whether that was all of it. */
function planEdgeByEdge(plan: Plan, lineariser: Lineariser, { axiom, gate }: GateCheck): boolean {
  if (axiom.negated) return false;
  if (axiom.check === "empty") {
    const atomicity = atomicityOf(lineariser, gate);
    if (atomicity) plan.atomicities.push(atomicity);
    return atomicity !== undefined;
  }
  const { circuit } = plan;
  if (gate.op !== "closure") {
    const form = lineariser.formOf(gate);
    const edges = edgeTermsOf(circuit, form.terms);
    for (const term of edges.terms) plan.irreflexivities.push(plan.terms.push(term) - 1);
    return form.exact && edges.exact && form.fixed.every(({ op }) => op === "empty");
  }
  const form = lineariser.cyclesOf(gate);
  const fixed = circuit.unionOf(form.fixed);
  const edges = edgeTermsOf(circuit, form.terms);
  const exact = form.exact && edges.exact && isLocal(fixed);
  if (!exact && edges.terms.length === 0) return false;
  const terms: number[][] = COMMUNICATION.map(() => []);
  for (const term of edges.terms) terms[term.relation].push(plan.terms.push(term) - 1);
  const guarantees = guaranteesOf(circuit.unary("closure", fixed), edges.terms);
  plan.acyclicities.push({ local: localPartOf(circuit, fixed), terms, guarantees });
  return exact;
}
