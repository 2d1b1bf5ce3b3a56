import { type EventStructure, NONE } from "../events.js";
import { Interpreter } from "../interpreter/interpreter.js";
import { relationValue, setValue } from "../interpreter/values.js";
import type { Axiom, Model, Term } from "../model.js";
import { EMPTY } from "./arena.js";
import { Chooser } from "./chooser.js";
import type { Circuit } from "./circuit.js";
import { Evaluator } from "./evaluator.js";
import { onlyGrows } from "./locality.js";
import { CO, checkOf, circuitOf, FR, type GateCheck, passes, RF } from "./plan.js";

/** An execution as it stands at one moment, on which any term of a model can be evaluated. */
export class Snapshot {
  private readonly circuit: Circuit;
  private readonly evaluator: Evaluator;
  private readonly interpreter: Interpreter;
  private readonly chooser: Chooser | undefined;
  private structure: EventStructure | undefined;
  private contentOf: ((event: number) => number | undefined) | undefined;

  constructor(model: Model) {
    this.circuit = circuitOf(model);
    this.evaluator = new Evaluator(this.circuit, (term) => this.interpreter.rowsOf(term));
    const { arena } = this.evaluator;
    this.interpreter = new Interpreter({
      get size() {
        return arena.size;
      },
      valueOf: (term) => {
        const value = this.evaluator.valueOf(this.circuit.gateOf(term));
        if (term.sort === "set") return setValue(arena.row(value, 0));
        return relationValue(Array.from({ length: arena.size }, (_, from) => arena.row(value, from)));
      },
      contentOf: (event) => (this.structure?.events[event].cell === NONE ? undefined : this.contentOf?.(event)),
    });
    this.chooser = model.choices && new Chooser(model, this.evaluator, this.interpreter);
  }

  /**
   * `sources` gives each read's write by event, or `NONE`; `coherence` lists each cell's writes in order. What
   * depends on neither is computed again only for a new structure. `contentOf` is as in a `World`.
   */
  take(
    structure: EventStructure,
    sources: readonly number[],
    coherence: readonly (readonly number[])[],
    contentOf?: (event: number) => number | undefined,
  ): this {
    const { evaluator } = this;
    const { arena, communication } = evaluator;
    if (structure !== this.structure) evaluator.bind(structure);
    else for (const relation of communication) arena.clear(relation, arena.size);
    this.structure = structure;
    this.contentOf = contentOf;
    evaluator.touch();
    this.interpreter.forget();
    this.chooser?.forget();
    const { words, stride } = arena;
    const copyRow = (relation: number, event: number, write: number): void => {
      for (let i = 0; i < stride; i++)
        words[relation + event * stride + i] = words[communication[CO] + write * stride + i];
    };
    for (const writes of coherence) {
      for (let i = writes.length - 2; i >= 0; i--) {
        copyRow(communication[CO], writes[i], writes[i + 1]);
        arena.add(communication[CO], writes[i], writes[i + 1]);
      }
    }
    for (let read = 0; read < sources.length; read++) {
      if (sources[read] === NONE) continue;
      arena.add(communication[RF], sources[read], read);
      copyRow(communication[FR], read, sources[read]);
    }
    return this;
  }

  edges(term: Term): [from: number, to: number][] {
    this.chooser?.settle();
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
    return this.passesCheck(checkOf(this.circuit, axiom));
  }

  passesCheck(check: GateCheck): boolean {
    return this.chooser && !onlyGrows(check.gate) ? this.chooser.passes(check) : passes(this.evaluator, check);
  }
}
