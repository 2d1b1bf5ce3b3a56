import { LitmusError } from "../../litmus/diagnostic.js";
import { pastLimit } from "../../litmus/limits.js";
import { EXTERNAL } from "../../model/check/edges.js";
import type { GateCheck } from "../../model/check/plan.js";
import type { Snapshot } from "../../model/check/snapshot.js";
import { NONE } from "../../model/events.js";
import { DEFAULT_UNROLL } from "../options.js";
import { type Findings, START_AGAIN } from "../paths/findings.js";
import { type Code, UNKNOWN } from "../paths/numbers.js";
import type { Path } from "../paths/path.js";
import { UNRESOLVED } from "../paths/recording.js";
import type { ValueTerm } from "../paths/terms.js";
import type { System } from "../prepare.js";
import type { Requirement } from "./finals.js";
import type { ExecutionGraph, GraphEvent, Thread } from "./graph.js";
import { Listing } from "./listing.js";
import { proposeAddresses } from "./proposals.js";
import { Rivals } from "./rivals.js";
import { type Decision, firstOfClass, STOP_WAITING, WAIT } from "./scheduler.js";
import { isOvertaken, spinningReads } from "./spins.js";
import { Values } from "./values.js";

/** Something to check once a value is known. Until then the execution is not known to be real. */
interface Obligation {
  readonly thread: Thread;
  readonly term: ValueTerm;
  readonly holdsFor: (code: Code) => boolean;
}

const ANY = (): boolean => true;
const NON_ZERO = (code: Code): boolean => code !== 0;
const ZERO = (code: Code): boolean => code === 0;

/** An execution graph with what follows from each decision: values, the threads' next stretches, and the checks on them. */
export class GrowingExecution {
  readonly graph: ExecutionGraph;
  readonly values: Values;
  private readonly system: System;
  readonly findings: Findings;
  private readonly requirements: readonly Requirement[];
  /** Those that are checked as soon as their registers are known, which must not hide a fault. */
  private readonly earlyRequirements: readonly Requirement[];
  private readonly obligations: Obligation[] = [];
  /** How many obligations, and how many early requirements, from the first on are known to be met. */
  private discharged = 0;
  private met = 0;
  /** True if every thread has issued all its events from the start, as in most litmus tests. */
  readonly isStraight: boolean;
  /** The acyclicity that holds rf and dependencies, if reads are to wait only for rivals; otherwise `NONE`. */
  readonly causalOrder: number;
  readonly rivals: Rivals | undefined;
  private latest: Listing | undefined;

  constructor(
    system: System,
    graph: ExecutionGraph,
    findings: Findings,
    mayFault: () => boolean,
    requirementsOf?: (execution: GrowingExecution) => readonly Requirement[],
  ) {
    this.system = system;
    this.graph = graph;
    this.findings = findings;
    this.isStraight = graph.threads.every(({ path }) => path.ending.kind === "finished");
    const { plan } = graph.checker;
    const causal = plan.acyclicities.findIndex(
      ({ guarantees }) => guarantees.rf & EXTERNAL && guarantees.branchThenWrite,
    );
    this.causalOrder = system.isExtensible ? causal : NONE;
    this.values = new Values(graph);
    this.rivals = this.causalOrder === NONE ? undefined : new Rivals(graph.checker.orders[causal], this.values);
    this.requirements = requirementsOf?.(this) ?? [];
    this.earlyRequirements =
      this.requirements.length === 0 || mayFault() ? [] : this.requirements.filter(({ readsMemory }) => !readsMemory);
  }

  /** Runs each thread as far as it can go. As with `apply`, false means that no execution lies this way. */
  start(): boolean {
    return this.graph.threads.every((thread) => this.extend(thread, thread.tree.root, undefined)) && this.settle();
  }

  apply(decision: Decision, option: number): boolean {
    const { graph, rivals } = this;
    const { thread, event, options } = decision;
    if (!event) return this.guess(thread, option) && this.settle(thread);
    if (!event.isRead) {
      if (decision.taken === 0) rivals?.noteWrite(event, option);
      return graph.place(event, option) && !this.spinsAreOvertaken(thread);
    }
    if (rivals && !rivals.admits(decision, event)) return false;
    if (option !== WAIT) return this.take(event, option, options);
    graph.wait(event);
    return true;
  }

  private take(event: GraphEvent, option: number, options: readonly number[]): boolean {
    const { graph } = this;
    const { coherence } = event.cell;
    const thread = event.thread as Thread;
    const write = coherence[option === STOP_WAITING ? coherence.length - 1 : option];
    if (option === STOP_WAITING) graph.setLastChance(thread, event);
    event.couldWait = options[options.length - 1] === WAIT;
    graph.readFrom(event, write);
    const code = this.values.ofEvent(write);
    if (code === UNKNOWN) this.obligations.push({ thread, term: event.term, holdsFor: ANY });
    else graph.setValue(thread, event.term.slot, code);
    if ((!this.isStraight && this.isKnownToBeInVain(event, thread)) || !graph.checker.read(event, write)) return false;
    if (!this.isStraight && this.feedsLivelock(write, event)) return this.giveUpOnLoops();
    return this.settle(thread, event);
  }

  /**
   * Whether the path is sure to end in a spin iteration that holds the read, when the read could have waited. The branch on
   * which it waits finds any hang too, without exploring the other threads twice.
   */
  private isInVain(read: GraphEvent, path: Path): boolean {
    const from = read.couldWait ? (read.thread as Thread).tree.spinsFrom(path) : Infinity;
    if (from > (read.origin?.accessIndex ?? 0)) return false;
    this.rivals?.noteSpin(read, from);
    return true;
  }

  /** Looks only at paths that have been built, since the model may not allow the read. */
  private isKnownToBeInVain(read: GraphEvent, thread: Thread): boolean {
    const { ending, question, children } = thread.path;
    if (ending.kind !== "condition" || !question || !read.couldWait) return false;
    const code = this.values.of(thread, question);
    const next = code === UNKNOWN ? undefined : children?.get(Number(code !== 0));
    return next !== undefined && this.isInVain(read, next);
  }

  /** Writes what `undo` needs from `at` on, and returns where that ends. */
  mark(marks: number[], at: number): number {
    marks[at] = this.obligations.length;
    marks[at + 1] = this.discharged;
    marks[at + 2] = this.met;
    return this.graph.mark(marks, at + 3);
  }

  undo(marks: readonly number[], at: number): void {
    if (this.obligations.length > marks[at]) this.obligations.length = marks[at];
    this.discharged = marks[at + 1];
    this.met = marks[at + 2];
    this.graph.undo(marks, at + 3);
  }

  /** False while some value, or some guess about one, has nothing to rest on. */
  get isGrounded(): boolean {
    return this.discharged === this.obligations.length;
  }

  /** Whether the filter and the sought outcome can still hold. Memory counts only if every thread `hasFinished`. */
  meetsRequirements(hasFinished: boolean): boolean {
    for (const { readsMemory, isMet } of this.requirements)
      if ((hasFinished || !readsMemory) && isMet() === false) return false;
    return true;
  }

  listing(): Listing {
    if (this.latest?.version !== this.graph.version) this.latest = new Listing(this.graph);
    return this.latest;
  }

  /** It holds only until the next one is taken. */
  snapshot(): Snapshot {
    const listing = this.listing();
    return listing.capture((event) => this.values.ofEvent(listing.members[event]))(this.graph.checker.snapshot);
  }

  passes(checks: readonly GateCheck[]): boolean {
    if (checks.length === 0) return true;
    const snapshot = this.snapshot();
    return checks.every((check) => snapshot.passesCheck(check));
  }

  /** Whether some loop has gone on for longer than it would have if loops were cut. */
  isPastDefaultUnroll(): boolean {
    return this.findings.loopsEnd && this.graph.threads.some(({ path }) => path.turns > DEFAULT_UNROLL);
  }

  /** Answers the thread's question before its value is known, or makes a free choice. */
  private guess(thread: Thread, answer: number): boolean {
    const { path, tree } = thread;
    if (path.ending.kind === "address" && answer === UNRESOLVED) proposeAddresses(thread, this.graph, this.findings);
    if (path.question) {
      const holdsFor = path.ending.kind === "address" ? this.isAddress(thread, answer) : answer === 0 ? ZERO : NON_ZERO;
      this.obligations.push({ thread, term: path.question, holdsFor });
      if (this.keepsLoopGoingByGuesses(thread)) return this.giveUpOnLoops();
    }
    return this.extend(thread, tree.child(path, answer), undefined);
  }

  /** An address that was left unresolved stands for all those that could not be guessed yet. */
  private isAddress(thread: Thread, guess: number): (code: Code) => boolean {
    const { findings } = this;
    const { site } = thread.path;
    const { core } = firstOfClass(thread);
    return (code) => {
      const address = Number(this.graph.numbers.decode(code));
      if (guess !== UNRESOLVED || findings.addressesAt(core, site).includes(address)) return address === guess;
      return this.passes(this.graph.checker.plan.monotone) && findings.addAddress(core, site, address);
    };
  }

  /** Draws the consequences of new values. `read` is the one that has just taken a write, if any has. */
  private settle(mover?: Thread, read?: GraphEvent): boolean {
    const { threads, numbers } = this.graph;
    if (!this.dischargeObligations()) return false;
    for (let i = 0; i < threads.length && !this.isStraight; i++) {
      const thread = threads[i];
      for (let { path } = thread; path.question; path = thread.path) {
        const code = this.values.of(thread, path.question);
        if (code === UNKNOWN) break;
        const answer = path.ending.kind === "address" ? Number(numbers.decode(code)) : Number(code !== 0);
        if (!this.extend(thread, thread.tree.child(path, answer), read) || !this.dischargeObligations()) return false;
      }
    }
    const { earlyRequirements } = this;
    for (let i = this.met; i < earlyRequirements.length; i++) {
      const isMet = earlyRequirements[i].isMet();
      if (isMet === false) return false;
      if (isMet && i === this.met) this.met++;
    }
    return !this.spinsAreOvertaken(mover);
  }

  private dischargeObligations(): boolean {
    const { obligations } = this;
    for (let i = this.discharged; i < obligations.length; i++) {
      const { thread, term, holdsFor } = obligations[i];
      const code = this.values.of(thread, term);
      if (code === UNKNOWN) continue;
      if (!holdsFor(code)) return false;
      if (i === this.discharged) this.discharged++;
    }
    return true;
  }

  private extend(thread: Thread, path: Path, read: GraphEvent | undefined): boolean {
    const { graph, findings } = this;
    const { ending } = path;
    if (thread.lastChance && path.idleFrom > (thread.lastChance.origin?.accessIndex ?? 0)) return false;
    if (path.isRedundant || (ending.kind === "spin" && ending.spurious)) return false;
    const { limits, source } = this.system;
    if (graph.size + path.events.length > limits.events && ending.kind !== "limit") {
      if (this.isPastDefaultUnroll()) return this.giveUpOnLoops();
      const message = pastLimit(limits, "events", "events in one execution");
      throw new LitmusError({ kind: "limit", file: source.name, message });
    }
    if (read?.thread === thread && this.isInVain(read, path)) return false;
    if (!graph.extend(thread, path)) return false;
    for (const term of path.assumptions) this.obligations.push({ thread, term, holdsFor: NON_ZERO });
    const isRunaway =
      (ending.kind === "cut" && !ending.isForeseen) ||
      ending.kind === "limit" ||
      (ending.kind === "fault" && !this.system.keepsLateFaults);
    return !(isRunaway && findings.loopsEnd && path.turns > DEFAULT_UNROLL) || this.giveUpOnLoops();
  }

  /** A spin iteration matters only as part of a hang, so it must read the last writes. */
  private spinsAreOvertaken(mover: Thread | undefined): boolean {
    const { threads } = this.graph;
    for (let i = 0; i < threads.length && !this.isStraight; i++) {
      if (threads[i].path.ending.kind !== "spin") continue;
      const reads = spinningReads(threads[i]);
      if (!reads.some((read) => isOvertaken(read, this.values))) continue;
      // The mover may have been on its way to a rival of any of these.
      if (threads[i] !== mover) for (const read of reads) read.hasRival = true;
      return true;
    }
    return false;
  }

  /** Under a model that lets writes pass branches, a loop can go on for ever on the hope of its own later writes. */
  private keepsLoopGoingByGuesses(thread: Thread): boolean {
    if (!this.findings.loopsEnd || thread.path.turns <= DEFAULT_UNROLL) return false;
    const open = this.obligations
      .slice(this.discharged)
      .filter((each) => each.thread === thread && each.holdsFor !== ANY);
    return open.filter(({ term }) => this.values.of(thread, term) === UNKNOWN).length > DEFAULT_UNROLL;
  }

  private feedsLivelock(write: GraphEvent, read: GraphEvent): boolean {
    if (!this.findings.loopsEnd || write.thread === read.thread) return false;
    const most = this.system.livelockTurns;
    return (read.origin?.turns ?? 0) > most && (write.origin?.turns ?? 0) > most;
  }

  /** Starts again with loops cut, unless the model forbids the execution that led here. */
  private giveUpOnLoops(): false {
    if (!this.passes(this.graph.checker.plan.monotone)) return false;
    const { runaways } = this.system;
    if (!runaways) return this.findings.cutLoops();
    const longest = this.graph.threads.map(({ path }) => path).reduce((a, b) => (b.turns > a.turns ? b : a));
    runaways.add(longest.busiestLoop);
    throw START_AGAIN;
  }
}
