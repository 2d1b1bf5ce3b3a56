import type { Axiom, Model } from "../model.js";
import { atomicityOf } from "./atomicity.js";
import { EXTERNAL, edgeTermsOf, INTERNAL } from "./edges.js";
import type { Gate } from "./gate.js";
import { guaranteesOf } from "./guarantees.js";
import { Lineariser } from "./linear.js";
import { checkOf, circuitOf, type GateCheck, makePlan, RF } from "./plan.js";
import { cannotGrow, survivesRemoval } from "./removal.js";

/** How many spin iterations of each loop must be explored before the rest can be left out. */
export interface KeptSpins {
  /** Of those that write nothing. */
  readonly reading: number;
  /** Of those that write, but only what was there. */
  readonly writing: number;
  /** Whether a failed compare-and-swap's write-back can add a state even though its own core does not read it. */
  readonly writeBacks: boolean;
}

const policies = new WeakMap<Model, KeptSpins>();

/** Infinite where the model's shape does not show that any can be left out. */
export function keptSpinsUnder(model: Model): KeptSpins {
  let kept = policies.get(model);
  if (!kept) {
    const circuit = circuitOf(model);
    const flags = model.axioms.filter(({ role }) => role !== "require");
    const needed = flags.map((axiom) => eventsNeededToRaise(axiom, circuit.gateOf(axiom.term)));
    const reading = survivesRemoval(model) ? Math.max(0, ...needed) : Infinity;
    const writing = Math.max(reading, ordersWriteBacks(model) ? 0 : 1);
    const isCoherent = makePlan(model, model.axioms, true).acyclicities.some(({ guarantees }) => guarantees.coherence);
    kept = { reading, writing, writeBacks: writing > 0 || !isCoherent };
    policies.set(model, kept);
  }
  return kept;
}

/** If an execution raises the flag, it still does with all but this many of each thread's spin iterations removed. */
function eventsNeededToRaise({ role, negated, check }: Axiom, gate: Gate): number {
  const raisedByAnEdge = negated === (role === "flag");
  if (!raisedByAnEdge) return cannotGrow(gate) ? 0 : Infinity;
  if (check === "acyclic") return Infinity;
  const ends = gate.sort === "set" || check === "irreflexive" || isExternal(gate) ? 1 : 2;
  return ends + eventsBetween(gate, new Map());
}

function isExternal({ op, name, left, right }: Gate): boolean {
  if (op === "intersection") return isExternal(left) || isExternal(right);
  return op === "difference" ? isExternal(left) : name === "ext";
}

/** How many events an edge of the gate can need, beside its ends. */
function eventsBetween(gate: Gate, known: Map<Gate, number>): number {
  const { op } = gate;
  if (op === "base" || op === "empty") return 0;
  if (op === "closure" || op === "solution" || op === "computed") return Infinity;
  if (op === "complement") return cannotGrow(gate.left) ? 0 : Infinity;
  let count = known.get(gate);
  if (count !== undefined) return count;
  const left = eventsBetween(gate.left, known);
  if (op === "difference") count = cannotGrow(gate.right) ? left : Infinity;
  else if (op === "inverse" || op === "identity") count = left;
  else if (op === "domain" || op === "range") count = left + 1;
  else if (op === "union") count = Math.max(left, eventsBetween(gate.right, known));
  else count = left + eventsBetween(gate.right, known) + (op === "sequence" ? 1 : 0);
  known.set(gate, count);
  return count;
}

/**
 * True if reading a write-back orders no less than reading the write before it in co, whose value it repeats: each
 * axiom that looks at rf is a plain acyclicity, with a path from the one write to the other and on to the read.
 */
function ordersWriteBacks(model: Model): boolean {
  const circuit = circuitOf(model);
  const lineariser = new Lineariser(circuit);
  const holdsFor = ({ axiom, gate }: GateCheck): boolean => {
    if (axiom.check === "empty" && atomicityOf(lineariser, gate)) return true;
    const form = gate.op === "closure" ? lineariser.cyclesOf(gate) : lineariser.formOf(gate);
    if (!form.exact) return false;
    if (!form.terms.some(({ relation }) => relation === RF)) return true;
    const { terms } = edgeTermsOf(circuit, form.terms);
    const { rf, co, writeThenOverwrite } = guaranteesOf(circuit.unary("closure", circuit.unionOf(form.fixed)), terms);
    if (gate.op !== "closure") return form.terms.length === 1 && !form.terms[0].before && !form.terms[0].after;
    return (rf & co & EXTERNAL) !== 0 && ((co & INTERNAL) !== 0 || writeThenOverwrite);
  };
  return model.axioms.every((axiom) => axiom.role !== "require" || holdsFor(checkOf(circuit, axiom)));
}
