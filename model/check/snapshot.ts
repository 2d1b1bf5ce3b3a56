import type { EventStructure } from "../events.js";
import type { Axiom, Model, Term } from "../model.js";
import { EMPTY } from "./arena.js";
import type { Circuit } from "./circuit.js";
import { Evaluator } from "./evaluator.js";
import { CO, checkOf, circuitOf, FR, passes, RF } from "./plan.js";

/** A complete execution, on which any term of a model can be evaluated. */
export class Snapshot {
  private readonly circuit: Circuit;
  private readonly evaluator: Evaluator;

  /** `sources` gives each read's write, by event; `coherence` lists each cell's writes in order. */
  constructor(
    model: Model,
    structure: EventStructure,
    sources: readonly number[],
    coherence: readonly (readonly number[])[],
  ) {
    this.circuit = circuitOf(model);
    this.evaluator = new Evaluator(this.circuit);
    this.evaluator.bind(structure);
    const { arena, communication } = this.evaluator;
    for (const [event, { kind, cell }] of structure.events.entries()) {
      if (kind === "fence") continue;
      const write = kind === "read" ? sources[event] : event;
      if (kind === "read") arena.add(communication[RF], write, event);
      for (const later of coherence[cell].slice(coherence[cell].indexOf(write) + 1)) {
        arena.add(communication[kind === "read" ? FR : CO], event, later);
      }
    }
  }

  edges(term: Term): [from: number, to: number][] {
    const value = this.evaluator.valueOf(this.circuit.gateOf(term));
    const { arena } = this.evaluator;
    const edges: [number, number][] = [];
    if (value === EMPTY) return edges;
    for (let from = 0; from < (term.sort === "set" ? 1 : arena.size); from++) {
      for (let to = 0; to < arena.size; to++) {
        if (arena.has(value, from, to)) edges.push([term.sort === "set" ? to : from, to]);
      }
    }
    return edges;
  }

  passes(axiom: Axiom): boolean {
    return passes(this.evaluator, checkOf(this.circuit, axiom));
  }
}
