import type { Axiom, Model } from "../model.js";
import { COMMUNICATION } from "../vocabulary.js";
import { EXTERNAL, INTERNAL } from "./edges.js";
import { LocalOrder } from "./local.js";
import type { LocalEvent } from "./local-event.js";
import { CO, circuitOf, FR, keepsProgramOrder, makePlan, type Plan, RF } from "./plan.js";
import { Reachability } from "./reachability.js";
import { Snapshot } from "./snapshot.js";

/** What the checker reads of an event in an execution graph. */
export interface CheckedEvent {
  /** Events are numbered in the order in which they were added. */
  readonly id: number;
  readonly local: LocalEvent;
  /** The events of its thread, by `LocalEvent.index`. An initial write is alone in its thread. */
  readonly siblings: readonly CheckedEvent[];
  /** Of a read that has chosen its write. */
  readonly source: CheckedEvent | undefined;
  /** Of a write: where it stands in its cell's co. */
  readonly position: number;
  readonly cell: CheckedCell;
}

interface CheckedCell {
  /** The writes that have a place in co, in that order. */
  readonly coherence: readonly CheckedEvent[];
  /** The reads that have chosen their write. */
  readonly readers: readonly CheckedEvent[];
  /** False only if none of its writes is paired with a read. */
  readonly hasPairs: boolean;
}

interface Rule {
  /** An index into `Plan.terms`. */
  readonly term: number;
  readonly scope: number;
  readonly order: Reachability;
}

function scopeOf(from: CheckedEvent, to: CheckedEvent): number {
  return from.siblings === to.siblings ? INTERNAL : EXTERNAL;
}

/**
 * Judges an execution graph as it grows, by the axioms that can be kept up edge by edge. A step that returns false
 * has shown that no completion is allowed, and leaves the checker fit only for `undo`.
 */
export class Checker {
  readonly plan: Plan;
  readonly localOrder: LocalOrder;
  /** For the other axioms. */
  readonly snapshot: Snapshot;
  /** By acyclicity. */
  readonly orders: readonly Reachability[];
  /** False only if no read can take its value from a later instruction of its own core. */
  readonly readsOwnFuture: boolean;
  /** By relation, the plan's terms that it has a part in. */
  private readonly rules: readonly (readonly Rule[])[];
  /** By relation, the terms that must be irreflexive. Only an edge within a thread can close one. */
  private readonly irreflexivities: readonly (readonly number[])[];
  private count = 0;

  constructor(model: Model, plan: Plan) {
    this.plan = plan;
    this.localOrder = new LocalOrder(plan);
    this.snapshot = new Snapshot(model);
    this.orders = plan.acyclicities.map(() => new Reachability());
    this.readsOwnFuture = !keepsProgramOrder(plan, RF);
    this.rules = COMMUNICATION.map((_, relation) =>
      plan.acyclicities.flatMap(({ terms }, i) =>
        terms[relation].map((term) => ({ term, scope: plan.terms[term].scope, order: this.orders[i] })),
      ),
    );
    this.irreflexivities = COMMUNICATION.map((_, relation) =>
      plan.irreflexivities.filter(
        (term) => plan.terms[term].relation === relation && plan.terms[term].scope & INTERNAL,
      ),
    );
  }

  /** Writes what `undo` needs from `at` on, and returns where that ends. */
  mark(marks: number[], at: number): number {
    marks[at] = this.count;
    for (let i = 0; i < this.orders.length; i++) marks[at + 1 + i] = this.orders[i].mark();
    return at + 1 + this.orders.length;
  }

  undo(marks: readonly number[], at: number): void {
    this.count = marks[at];
    for (let i = 0; i < this.orders.length; i++) this.orders[i].undo(marks[at + 1 + i]);
  }

  clear(): void {
    this.count = 0;
    for (const order of this.orders) order.undo(0);
  }

  /** Makes room for an event, and returns its id. */
  add(): number {
    for (let i = 0; i < this.orders.length; i++) this.orders[i].add(this.count);
    return this.count++;
  }

  /** Takes in an event's edges from its own thread. All the events of its access must have been added. */
  orderLocally({ id, local, siblings }: CheckedEvent): boolean {
    for (let i = 0; i < this.orders.length; i++) {
      const parents = local.parents[i];
      for (let p = 0; p < parents.length; p++)
        if (!this.orders[i].link(siblings[parents[p]].id, id, this.count)) return false;
    }
    return true;
  }

  /** Takes in the edges of a read that has just chosen its source. */
  read(read: CheckedEvent, source: CheckedEvent): boolean {
    const { coherence } = read.cell;
    if (!this.relate(RF, source, read)) return false;
    for (let i = source.position + 1; i < coherence.length; i++) if (!this.relate(FR, read, coherence[i])) return false;
    return !read.cell.hasPairs || this.keepsAtomicity(coherence, source.position + 1);
  }

  /** Takes in the edges of a write that has just been given its place in co. */
  write(write: CheckedEvent): boolean {
    const { position } = write;
    const { coherence, readers } = write.cell;
    if (write.cell.hasPairs && !this.keepsAtomicity(coherence, position)) return false;
    for (let i = position + 1; i < coherence.length; i++) if (!this.relate(CO, write, coherence[i])) return false;
    for (let i = position - 1; i >= 0; i--) if (!this.relate(CO, coherence[i], write)) return false;
    for (let i = readers.length - 1; i >= 0; i--) {
      const read = readers[i];
      if ((read.source as CheckedEvent).position < position && !this.relate(FR, read, write)) return false;
    }
    return true;
  }

  /** The position in co of the latest write that a read cannot miss, or that a new write cannot come before. */
  latestSeen(event: CheckedEvent, relation: number): number {
    const { coherence } = event.cell;
    let position = coherence.length - 1;
    while (position > 0 && !this.wouldCloseCycle(relation, event, coherence[position])) position--;
    return position;
  }

  private wouldCloseCycle(relation: number, from: CheckedEvent, to: CheckedEvent): boolean {
    const rules = this.rules[relation];
    const scope = scopeOf(from, to);
    for (let i = 0; i < rules.length; i++) {
      const rule = rules[i];
      const starts = from.local.starts[rule.term];
      if ((rule.scope & scope) === 0 || starts.length === 0) continue;
      const ends = to.local.ends[rule.term];
      if (ends.length > 0 && rule.order.reaches(to.siblings[ends[0]].id, from.siblings[starts[0]].id)) return true;
    }
    return false;
  }

  private isReflexive(relation: number, { starts }: LocalEvent, { ends }: LocalEvent): boolean {
    const terms = this.irreflexivities[relation];
    for (let i = 0; i < terms.length; i++)
      if (ends[terms[i]].some((end) => starts[terms[i]].includes(end))) return true;
    return false;
  }

  private relate(relation: number, from: CheckedEvent, to: CheckedEvent): boolean {
    const rules = this.rules[relation];
    const scope = scopeOf(from, to);
    if (scope === INTERNAL && this.isReflexive(relation, from.local, to.local)) return false;
    for (let i = 0; i < rules.length; i++) {
      const rule = rules[i];
      if ((rule.scope & scope) === 0) continue;
      const starts = from.local.starts[rule.term];
      const ends = to.local.ends[rule.term];
      for (let s = 0; s < starts.length; s++) {
        for (let e = 0; e < ends.length; e++) {
          if (!rule.order.link(from.siblings[starts[s]].id, to.siblings[ends[e]].id, this.count)) return false;
        }
      }
    }
    return true;
  }

  /** Looks at the read-modify-writes whose writes stand at `first` or later. */
  private keepsAtomicity(coherence: readonly CheckedEvent[], first: number): boolean {
    const { atomicities } = this.plan;
    for (let i = 0; i < atomicities.length; i++) {
      const { frScope, coScope } = atomicities[i];
      for (let position = first; position < coherence.length; position++) {
        const write = coherence[position];
        const paired = write.local.paired[i];
        for (let p = 0; p < paired.length; p++) {
          const read = write.siblings[paired[p]];
          if (read.cell !== write.cell || !read.source) continue;
          for (let between = read.source.position + 1; between < position; between++) {
            if (scopeOf(read, coherence[between]) & frScope && scopeOf(coherence[between], write) & coScope)
              return false;
          }
        }
      }
    }
    return true;
  }
}

/** By list of axioms, the checkers that no search is using. Their arrays and local orders serve test after test. */
const idleCheckers = [true, false].map(() => new WeakMap<readonly Axiom[], Checker[]>());

/** Lends `use` a checker for some of a model's axioms. */
export function withChecker<T>(
  model: Model,
  axioms: readonly Axiom[],
  edgeByEdge: boolean,
  use: (checker: Checker) => T,
): T {
  const byAxioms = idleCheckers[Number(edgeByEdge)];
  const idle = byAxioms.get(axioms) ?? [];
  byAxioms.set(axioms, idle);
  const spare = idle.pop();
  // One list of axioms gives other gates where the model meets tags.
  const fits = spare?.plan.circuit === circuitOf(model);
  const checker = fits ? spare : new Checker(model, makePlan(model, axioms, edgeByEdge));
  try {
    return use(checker);
  } finally {
    idle.push(checker);
  }
}
