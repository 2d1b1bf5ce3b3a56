import { COMMUNICATION } from "../vocabulary.js";
import { areEqual, closure, image, isIrreflexive } from "./algebra.js";
import { type Arena, EMPTY, lowestBit } from "./arena.js";
import type { Evaluator } from "./evaluator.js";
import type { Gate } from "./gate.js";
import type { Acyclicity } from "./plan.js";
import type { Trail } from "./trail.js";

const ABSENT = -1;

/** A `LinearTerm` with offsets for gates. */
interface BoundTerm {
  readonly mask: number;
  readonly before: number;
  readonly after: number;
}

/** Keeps the transitive closure of one acyclicity axiom as rf, co and fr gain edges. */
export class Reachability {
  /** False if the fixed edges already form a cycle. */
  readonly acyclic: boolean;
  private readonly arena: Arena;
  private readonly trail: Trail;
  private readonly terms: BoundTerm[][] = COMMUNICATION.map(() => []);
  private readonly reaches: number;
  // Scratch rows.
  private readonly masked: number;
  private readonly widened: number;
  private readonly gained: number;

  constructor(evaluator: Evaluator, trail: Trail, { fixed, terms }: Acyclicity, identity: number) {
    const { arena } = evaluator;
    this.arena = arena;
    this.trail = trail;
    const bind = (gate: Gate | undefined): number => (gate ? evaluator.valueOf(gate) : ABSENT);
    const bindStep = (gate: Gate | undefined): number => {
      const step = bind(gate);
      return step !== ABSENT && areEqual(arena, step, identity, arena.size) ? ABSENT : step;
    };
    for (const term of terms) {
      const bound = { mask: bind(term.mask), before: bindStep(term.before), after: bindStep(term.after) };
      if (bound.mask !== EMPTY && bound.before !== EMPTY && bound.after !== EMPTY)
        this.terms[term.relation].push(bound);
    }
    const edges = evaluator.valueOf(fixed);
    this.reaches = arena.allocate(arena.size);
    this.masked = arena.allocate(1);
    this.widened = arena.allocate(1);
    this.gained = arena.allocate(1);
    closure(arena, this.reaches, edges);
    this.acyclic = isIrreflexive(arena, this.reaches);
  }

  /** Takes in new edges of rf, co or fr, from one event to the row `targets`. False if they close a cycle. */
  add(relation: number, from: number, targets: number): boolean {
    const { arena } = this;
    const { words, stride } = arena;
    const terms = this.terms[relation];
    for (let t = 0; t < terms.length; t++) {
      const { mask, before, after } = terms[t];
      let row = targets;
      if (mask !== ABSENT) {
        for (let i = 0; i < stride; i++) words[this.masked + i] = words[row + i] & words[mask + from * stride + i];
        row = this.masked;
      }
      if (after !== ABSENT) {
        arena.clear(this.widened, 1);
        image(arena, this.widened, row, after);
        row = this.widened;
      }
      if (!(before === ABSENT ? this.link(from, row) : this.linkEach(before + from * stride, row))) return false;
    }
    return true;
  }

  private linkEach(sources: number, targets: number): boolean {
    const { words, stride } = this.arena;
    for (let word = 0; word < stride; word++) {
      for (let rest = words[sources + word]; rest !== 0; rest &= rest - 1) {
        if (!this.link((word << 5) + lowestBit(rest), targets)) return false;
      }
    }
    return true;
  }

  /** `link` for up to 32 events, where a row is one word. Most of a search's time is spent here. */
  private linkWord(from: number, targets: number): boolean {
    const { words, size } = this.arena;
    const { reaches, trail } = this;
    const fromBit = 1 << from;
    let gained = targets & ~words[reaches + from];
    if (gained === 0) return true;
    for (let rest = gained; rest !== 0; rest &= rest - 1) gained |= words[reaches + lowestBit(rest)];
    if (gained & fromBit) return false;
    trail.include(words, reaches + from, gained);
    for (let row = reaches, end = reaches + size; row < end; row++) {
      if (words[row] & fromBit) trail.include(words, row, gained);
    }
    return true;
  }

  private link(from: number, targets: number): boolean {
    const { words, size, stride } = this.arena;
    if (stride === 1) return this.linkWord(from, words[targets]);
    const { reaches, gained, trail } = this;
    const own = reaches + from * stride;
    const fromWord = from >> 5;
    const fromBit = 1 << from;
    let novel = 0;
    for (let i = 0; i < stride; i++) {
      words[gained + i] = words[targets + i];
      novel |= words[targets + i] & ~words[own + i];
    }
    if (novel === 0) return true;
    for (let word = 0; word < stride; word++) {
      for (let rest = words[targets + word] & ~words[own + word]; rest !== 0; rest &= rest - 1) {
        const onward = reaches + ((word << 5) + lowestBit(rest)) * stride;
        for (let i = 0; i < stride; i++) words[gained + i] |= words[onward + i];
        if (words[gained + fromWord] & fromBit) return false;
      }
    }
    for (let row = reaches, end = reaches + size * stride; row < end; row += stride) {
      if ((words[row + fromWord] & fromBit) === 0 && row !== own) continue;
      for (let i = 0; i < stride; i++) trail.include(words, row + i, words[gained + i]);
    }
    return true;
  }
}
