import { errorAt, type LitmusError } from "../../litmus/diagnostic.js";
import { checkOf, type GateCheck, isMonotone } from "../../model/check/plan.js";
import type { Axiom } from "../../model/model.js";
import type { System } from "../prepare.js";
import type { Shortfall } from "../result.js";
import type { Thread } from "./graph.js";
import type { GrowingExecution } from "./growth.js";
import { firstOfClass, type Leaf } from "./scheduler.js";
import { spinsForEver } from "./spins.js";

/** Called while the graph holds an allowed execution. Each may throw a `Stop`. */
export interface Visitor {
  /** Every core has finished. The execution stands for `weight` of them. */
  finished(weight: bigint): void;
  /** Each core has finished, or spins for ever. */
  hung?(): void;
  /** Some core has been cut. */
  cut?(): void;
  /** The thread has faulted, or met a limit. Without this, that is an error. */
  faulted?(thread: Thread): void;
}

/** Says what kind of execution a leaf of the search holds, and whether the model allows it. */
export class Leaves {
  readonly shortfalls = new Set<Shortfall>();

  constructor(
    private readonly system: System,
    private readonly axioms: readonly Axiom[],
    private readonly execution: GrowingExecution,
    private readonly visitor: Visitor,
  ) {}

  visit(leaf: Leaf, weight: bigint): void {
    const { threads } = this.execution.graph;
    if (this.execution.isStraight || threads.every(({ path }) => path.ending.kind === "finished"))
      this.visitFinished(weight);
    else if (leaf === "beyond-cut") this.visitCut(false);
    else {
      const faulting = threads.find(({ path }) => "cause" in path.ending);
      if (faulting) this.visitFault(faulting);
      else if (threads.some(({ path }) => path.ending.kind === "cut")) this.visitCut(true);
      else this.visitHang();
    }
  }

  private visitFinished(weight: bigint): void {
    const { execution } = this;
    const { monotone, final } = execution.graph.checker.plan;
    if (!execution.meetsRequirements(true) || !execution.passes(monotone) || !execution.passes(final)) return;
    if (execution.isGrounded) this.visitor.finished(weight);
    else this.shortfalls.add("thin-air");
  }

  private visitFault(thread: Thread): void {
    if (!this.execution.passes(this.checksOnUnfinished())) return;
    if (!this.execution.isGrounded) this.shortfalls.add("thin-air");
    else if (this.visitor.faulted) this.visitor.faulted(thread);
    else throw faultError(this.system, thread);
  }

  private visitCut(isComplete: boolean): void {
    const { execution, visitor, shortfalls } = this;
    if (shortfalls.has("unroll") && !visitor.cut) return;
    if (!execution.meetsRequirements(false) || !execution.passes(this.checksOnUnfinished())) return;
    shortfalls.add("unroll");
    if (isComplete && execution.isGrounded) visitor.cut?.();
  }

  private visitHang(): void {
    const { execution, visitor } = this;
    const { threads, checker } = execution.graph;
    if (!visitor.hung || !threads.every(spinsForEver) || !execution.meetsRequirements(false)) return;
    if (!execution.passes(checker.plan.monotone) || !execution.passes(checker.plan.final)) return;
    if (execution.isGrounded) visitor.hung();
    else this.shortfalls.add("thin-air");
  }

  /**
   * Whether a fault or a cut can be reached is for the model to say, whichever axioms the caller enforces. An axiom
   * that can fail for want of events says nothing of an execution that stops short.
   */
  private checksOnUnfinished(): readonly GateCheck[] {
    const { plan } = this.execution.graph.checker;
    const { axioms } = this.system.model;
    if (this.axioms === axioms) return plan.monotone;
    const required = axioms.filter(({ role }) => role === "require");
    return required.map((axiom) => checkOf(plan.circuit, axiom)).filter(isMonotone);
  }
}

function faultError({ source, programs }: System, thread: Thread): LitmusError {
  // The first core in the class can fault just as the others can.
  const { core } = firstOfClass(thread);
  const { site, ending } = thread.path;
  const { text, position } = programs[core].describe(site);
  const cause = "cause" in ending ? ending.cause : "";
  if (ending.kind === "limit") return errorAt(source, position, cause, "limit");
  return errorAt(source, position, `P${core} faults at ${text}: ${cause}`);
}
