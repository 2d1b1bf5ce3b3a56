import type { Execution } from "../../executor/execution.js";
import type { RunOptions, Variant, Watcher } from "../../executor/options.js";
import type { FinalValue, Shortfall, Verdict } from "../../executor/result.js";
import type { Proposition, Test } from "../../litmus/test.js";
import type { Axiom, Model, Term } from "../../model/model.js";
import type { Communication } from "../../model/vocabulary.js";

export interface ExplainOptions extends RunOptions {
  /** What to explain in place of the test's condition, as if it stood under `exists`. */
  readonly outcome?: Proposition;
  /** Examine every candidate and list every cycle, however long it takes. */
  readonly exhaustive?: boolean;
  readonly watcher?: Watcher;
}

/** Two events, by their indices in `Execution.events`, and the model's reason for relating them. */
export interface DerivedEdge {
  readonly from: number;
  readonly to: number;
  /** The leaf clause's name, such as `release`, or a relation that needs no clause, such as `rfe`. */
  readonly label: string;
  /** The model's definitions that hold the pair, the outermost first, such as `ob`, `lob`, `bob`, `release`. */
  readonly clauses: readonly string[];
  /** The alternative of the innermost clause that holds the pair, such as `po; [L]`. */
  readonly term: Term;
  /** The path from `from` to `to` that `term` follows, by way of a barrier, say. Empty if it says nothing more. */
  readonly steps: readonly DerivedEdge[];
}

/** How one execution fails one axiom. */
export interface Violation {
  readonly axiom: Axiom;
  /**
   * `cycle`: each edge starts where the last ended, and the last ends at the first's start.
   * `pair`: a relation that must be empty holds the two `events`; the edges are its paths from one to the other.
   * `event`: a set that must be empty holds the event, or it is related to itself directly; there are no edges.
   * `absence`: a negated check found nothing, so there are no events.
   */
  readonly shape: "cycle" | "pair" | "event" | "absence";
  readonly events: readonly number[];
  readonly edges: readonly DerivedEdge[];
}

/** The candidate executions that share a violation. The indices are those of `execution`, the first of them. */
export interface Group extends Violation {
  readonly execution: Execution;
  readonly candidates: number;
}

/** Parts of the outcome that no candidate execution meets together, whatever the model. */
export interface Obstacle {
  readonly parts: readonly Proposition[];
  /** If the part is about one place: the values that the place can end with. */
  readonly possible?: readonly FinalValue[];
  /** If the place has its value from one of `locations`, and this one is never written there. */
  readonly unwritten?: { readonly value: FinalValue; readonly locations: readonly string[] };
}

/** A clause that would order a pair if one thing were different. */
export interface NearMiss {
  readonly clauses: readonly string[];
  readonly term: Term;
  /** Whether the pair's first event, its second, or a fence between them would have to be in `set`. */
  readonly needs: "from" | "to" | "between";
  readonly set: Term;
}

/** An edge of the cycle that keeps a witness from being an interleaving of the cores' instructions. */
export interface CycleEdge {
  readonly from: number;
  readonly to: number;
  /** `same-instruction` joins two accesses of one instruction, and `same-access` two parts of one access. */
  readonly kind: "po" | "same-instruction" | "same-access" | Communication;
}

/** An edge of that cycle that is missing from the order that an axiom checks. */
export interface UnorderedPair extends CycleEdge {
  readonly axiom: Axiom;
  readonly order: Term;
  readonly nearMisses: readonly NearMiss[];
}

export interface Witness {
  readonly execution: Execution;
  /** Empty if running whole instructions one at a time gives this execution. */
  readonly cycle: readonly CycleEdge[];
  /** Program-order pairs; in a model that no such pair accounts for, such as C's, also edges between cores. */
  readonly unordered: readonly UnorderedPair[];
}

/** An allowed execution that fails an `undefined_unless` check: in C, a data race. */
export interface Race extends Violation {
  readonly execution: Execution;
}

export interface Explanation {
  /** With `outcome`, if one was given, as its condition. */
  readonly test: Test;
  readonly model: Model;
  /** What was looked for: the condition's proposition or, under `forall`, its negation. */
  readonly outcome: Proposition;
  /** Never `forbidden` or `guaranteed` if the search was incomplete. */
  readonly verdict: Verdict;
  readonly incomplete: readonly Shortfall[];
  /** Present if the model allows the outcome. There are then no groups and no obstacles. */
  readonly witness?: Witness;
  /** Why the candidates that give the outcome are forbidden, the most telling group first. */
  readonly groups: readonly Group[];
  /** Axioms that may forbid more candidates than the groups count, as there were too many to go through. */
  readonly cut: readonly Axiom[];
  /** Why no candidate gives the outcome, if none does. */
  readonly obstacles: readonly Obstacle[];
  /** True if groups and obstacles leave out candidates in which a value depends on itself. The model forbids those. */
  readonly thinAir: boolean;
  /** True if time ran out in the search for a plainer witness, or for plainer obstacles. What is given still holds. */
  readonly abridged: boolean;
  readonly race?: Race;
  /** An allowed execution in which some core waits for ever. It is not sought if `outcome` was given. */
  readonly hang?: Execution;
  /** As in `Result`. */
  readonly caveats: readonly Variant[];
}
